package org.crossdiff.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;

/** Evaluates one boundary condition in the solver's order of species, refusing values that the model cannot take. */
final class BoundaryValues {
    private static final double FLUX_SLACK = 1e-9;
    private static final double LEAST_ROOM = 1e-12;
    /** Fluxes and a velocity are averaged apart. */
    private static final double VELOCITY_SLACK = 1e-6;

    /** The species that have a field of their own. The others are the rest, or have no flux. */
    final List<Given> given = new ArrayList<>();

    private final Boundary boundary;
    private final SpeciesOrder species;
    private final int dimension;
    private final boolean ofFractions;
    private final boolean mustCancel;
    private int rest = -1;

    record Given(int species, Field field, Course course, StepMeans means) {}

    /** Takes a condition's fractions, or else its fluxes. Of a mixed one's fractions, the rest is the room for all that have a flux. */
    BoundaryValues(
            Boundary boundary,
            boolean ofFractions,
            SpeciesOrder species,
            Places places,
            int dimension,
            Caveats caveats) {
        this.boundary = boundary;
        this.ofFractions = ofFractions;
        this.species = species;
        this.dimension = dimension;
        mustCancel = !boundary.isMixed() && !species.unknowns().carrier().flows();
        Map<String, Field> fields = ofFractions ? boundary.fixedFractions() : boundary.values();
        Stream.concat(fields.keySet().stream(), boundary.rest().stream())
                .forEach(name -> SpeciesOrder.require(species.mixture(), name, setting()));
        for (int i = 0; i < species.count(); i++) {
            Field field = fields.get(species.name(i));
            if (field instanceof Law && !ofFractions) {
                continue;
            }
            if (field != null) {
                Course course = new Course(field, places);
                String key = setting() + (ofFractions ? ".fractions." : ".flux.") + species.name(i);
                given.add(new Given(i, field, course, new StepMeans(course, caveats.about(key))));
            } else if (ofFractions || (!boundary.isMixed() && boundary.rest().equals(Optional.of(species.name(i))))) {
                if (rest >= 0 && !boundary.isMixed()) {
                    throw new InvalidInputException(
                            setting(),
                            "neither " + species.name(rest) + " nor " + species.name(i)
                                    + " has a fraction; give all species but at most one");
                }
                rest = i;
            }
        }
    }

    List<Course> courses() {
        return given.stream().map(Given::course).toList();
    }

    private boolean isEstimated() {
        return given.stream().anyMatch(each -> each.means().isEstimated());
    }

    int speciesCount() {
        return species.count();
    }

    boolean hasRest() {
        return rest >= 0;
    }

    /** Returns the means of the fields in {@link #given}. */
    Means[] means(Interval span) {
        Means[] means = new Means[given.size()];
        for (int k = 0; k < means.length; k++) {
            means[k] = given.get(k).means().over(span);
        }
        return means;
    }

    /** Returns the values at a point and an instant. */
    double[] evaluate(Point point, double time) {
        double[] values = new double[species.count()];
        for (Given each : given) {
            values[each.species()] = point.value(each.field(), time);
        }
        complete(values, point, Interval.of(time), 0);
        return values;
    }

    /** Returns the means over a place. Fluxes may miss a sum of zero by {@code slack}, for their quadrature. */
    double[] read(Means[] means, int place, Point point, Interval span, double slack) {
        return read(k -> means[k].get(place), point, span, slack);
    }

    /** Returns the values of all species from the mean of each field in {@link #given}. */
    double[] read(IntToDoubleFunction means, Point point, Interval span, double slack) {
        double[] values = new double[species.count()];
        for (int k = 0; k < given.size(); k++) {
            values[given.get(k).species()] = means.applyAsDouble(k);
        }
        if (ofFractions) {
            Estimates.reconcile(values, rest, isEstimated() ? Estimates.SAMPLED : Estimates.INTEGRATED);
        }
        complete(values, point, span, slack);
        return values;
    }

    private void complete(double[] values, Point point, Interval span, double slack) {
        double sum = 0;
        double size = 0;
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw refusal(species.name(i) + " is " + values[i], point, span, "keep it finite");
            }
            sum += values[i];
            size += Math.abs(values[i]);
        }
        if (ofFractions && boundary.isMixed() && sum > 1 - LEAST_ROOM) {
            throw refusal(
                    "the fixed fractions sum to " + (float) sum,
                    point,
                    span,
                    "that leaves no room for " + String.join(" and ", crowdedOut())
                            + ", so lower them, or fix the fractions of all species");
        }
        if (ofFractions) {
            int fault = Composition.complete(values, rest);
            if (fault != Composition.SOUND) {
                String name = fault < values.length ? species.name(fault) : "";
                throw refusal(Composition.describe(values, fault, name), point, span, Composition.REMEDY);
            }
        } else if (hasRest() || !mustCancel || Math.abs(sum) <= FLUX_SLACK * size + slack) {
            balance(values);
        } else {
            throw refusal(
                    "the fluxes sum to " + sum,
                    point,
                    span,
                    "make them sum to zero, or allow a net molar flow by a [flow] table");
        }
    }

    /** Brings the sum of fluxes to zero where it must be, by the rest if there is one, or else by each in proportion. */
    void balance(double[] fluxes) {
        double sum = 0;
        double size = 0;
        for (Given each : given) {
            sum += fluxes[each.species()];
            size += Math.abs(fluxes[each.species()]);
        }
        if (hasRest()) {
            fluxes[rest] = 0 - sum;
        } else if (mustCancel && sum != 0) {
            for (int i = 0; i < fluxes.length; i++) {
                fluxes[i] -= sum * (Math.abs(fluxes[i]) / size);
            }
        }
    }

    /** Brings the sum of fluxes to a given flow's outward velocity. */
    void match(double[] fluxes, double velocity, Point point, Interval span) {
        double sum = Arrays.stream(fluxes).sum();
        double size = Arrays.stream(fluxes).map(Math::abs).sum();
        if (hasRest()) {
            fluxes[rest] += velocity - sum;
        } else if (Math.abs(velocity - sum) > VELOCITY_SLACK * size) {
            throw refusal(
                    "the fluxes sum to " + sum + ", but the outward velocity is " + velocity,
                    point,
                    span,
                    "a flux includes what the flow carries, so let one species take the \"rest\", or use outflow = true");
        } else if (size > 0) {
            Arrays.setAll(fluxes, i -> fluxes[i] + (velocity - sum) * Math.abs(fluxes[i]) / size);
        }
    }

    private List<String> crowdedOut() {
        return species.mixture().species().stream()
                .filter(name -> !boundary.fixedFractions().containsKey(name))
                .toList();
    }

    private InvalidInputException refusal(String fault, Point point, Interval span, String remedy) {
        return new InvalidInputException(
                setting(), fault + " at " + point.describe(dimension) + ", " + Span.describe(span) + "; " + remedy);
    }

    private String setting() {
        return "boundary." + boundary.name();
    }
}
