package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.flow.GivenVelocity;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Reduction;
import org.jspecify.annotations.Nullable;

/** One boundary's fluxes, as means over each face and the step. */
final class GivenFluxes implements Drive {
    /** Means that should cancel may miss by this share of the largest mean, and by the next of the fluxes' size. */
    private static final double QUADRATURE_ERROR = 1e-3;

    private static final double ROUND_OFF = 1e-8;

    private final BoundaryValues values;
    private final List<Point> midpoints;
    private final double[][] fluxes;

    private final List<Contact> contacts;
    private final Ranks ranks;
    /** The given flow, if its normal velocity is what the fluxes sum to. */
    private final @Nullable GivenVelocity velocity;

    /** Fills {@code fluxes}, as {@code [face][species]}. */
    GivenFluxes(
            BoundaryValues values,
            List<Contact> contacts,
            double[][] fluxes,
            @Nullable GivenVelocity velocity,
            Ranks ranks) {
        this.ranks = ranks;
        this.values = values;
        this.contacts = contacts;
        midpoints = contacts.stream().map(Contact::point).toList();
        this.fluxes = fluxes;
        this.velocity = velocity;
    }

    @Override
    public boolean variesInTime() {
        return Drive.super.variesInTime() || (velocity != null && velocity.variesInTime());
    }

    @Override
    public List<Course> courses() {
        return values.courses();
    }

    @Override
    public void moveTo(double time) {
        take(Interval.of(time));
        matchVelocity(Interval.of(time));
    }

    @Override
    public boolean moveOver(Span span) {
        if (span.lead() == 0) {
            take(span.own());
            matchVelocity(span.own());
            return true;
        }
        double[][] before = means(span.previous());
        take(span.own());
        double[] leads = new double[values.speciesCount()];
        for (BoundaryValues.Given given : values.given) {
            Overshoot overshoot = overshoot(given, before, span);
            if (!overshoot.occurred() || overshoot.isSlight(given.course(), span)) {
                leads[given.species()] = span.lead();
            } else if (!overshoot.isNegligible(given.course(), span)) {
                return false;
            }
        }
        for (int face = 0; face < fluxes.length; face++) {
            for (int i = 0; i < leads.length; i++) {
                fluxes[face][i] += leads[i] * (fluxes[face][i] - before[face][i]);
            }
            values.balance(fluxes[face]);
        }
        matchVelocity(span.own());
        return true;
    }

    private void matchVelocity(Interval span) {
        for (int face = 0; velocity != null && face < fluxes.length; face++) {
            values.match(fluxes[face], velocity.outwardVelocity(contacts.get(face)), midpoints.get(face), span);
        }
    }

    /** A flux that is turned round, unless it truly turns, would draw a species that may not be there. */
    private Overshoot overshoot(BoundaryValues.Given given, double[][] before, Span span) {
        Reduction byFace = new Reduction(Overshoot.QUANTITIES, fluxes.length, ranks);
        double last = Span.moments(span.own()).high();
        for (int face = 0; face < fluxes.length; face++) {
            double mean = fluxes[face][given.species()];
            double extrapolation = span.lead() * (mean - before[face][given.species()]);
            double sign = Math.signum(mean + extrapolation);
            boolean turned = sign != Math.signum(mean)
                    && sign != Math.signum(midpoints.get(face).value(given.field(), last));
            Overshoot own = new Overshoot();
            own.see(extrapolation, turned ? Math.abs(mean + extrapolation) : 0);
            own.putInto(byFace, face);
        }
        return Overshoot.total(byFace);
    }

    private void take(Interval span) {
        // Only values at a point can show that the sum is zero to the last digits.
        if (!values.hasRest()) {
            for (Point midpoint : midpoints) {
                values.evaluate(midpoint, span.high());
            }
        }
        double[][] means = means(span);
        for (int face = 0; face < fluxes.length; face++) {
            System.arraycopy(means[face], 0, fluxes[face], 0, means[face].length);
        }
    }

    private double[][] means(Interval span) {
        Means[] means = values.means(span);
        double slack = values.hasRest() ? 0 : slack(means, span);
        double[][] byFace = new double[fluxes.length][];
        for (int face = 0; face < fluxes.length; face++) {
            byFace[face] = values.read(means, face, midpoints.get(face), span, slack);
        }
        return byFace;
    }

    private double slack(Means[] means, Interval span) {
        double slack = 0;
        for (int k = 0; k < means.length; k++) {
            slack = Math.max(slack, ROUND_OFF * values.given.get(k).course().size(span));
            for (int face = 0; face < fluxes.length; face++) {
                slack = Math.max(slack, QUADRATURE_ERROR * Math.abs(means[k].get(face)));
            }
        }
        return ranks.max(slack);
    }
}
