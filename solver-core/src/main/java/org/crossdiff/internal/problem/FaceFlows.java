package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.FaceLaw;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MixtureLaws;
import org.jspecify.annotations.Nullable;

/** The {@link FaceLaw}, its derivatives and its dissipation on blocks of faces, for one thread. */
final class FaceFlows implements FaceTerms {
    private static final int DERIVATIVES = 1;
    private static final int DISSIPATION = 2;

    /** The first port of each phase, and the first of the numbers that stay for a whole pass. */
    private static final int BLOCK_PORTS = 7;

    private static final int DISSIPATION_PORTS = 9;
    private static final int TRAITS_PORT = 5;
    private static final int PASS_NUMBERS = 1;

    private final int species;
    private final Unknowns unknowns;
    private final FaceValues values;
    private final @Nullable VaryingFaces varying;
    private final Call call;
    private final double[][] dissipation = Aligned.doubles(1, BLOCK);

    private double[][] from = new double[0][];
    private double[][] to = new double[0][];
    private int fromAt;
    private int toAt;
    private int count;

    /** Without excess friction the means play no part in the flux, and are left to the dissipation. */
    private boolean hasExcess;

    FaceFlows(Unknowns unknowns, MixtureLaws laws, Kernels kernels) {
        this.unknowns = unknowns;
        species = unknowns.species();
        values = new FaceValues(species, kernels);
        call = kernels.call(routine(unknowns, laws.form()));
        varying = laws.isEmpty() ? null : new VaryingFaces(laws, unknowns, kernels);
        if (varying != null) {
            call.from(TRAITS_PORT + 1, 0).with(varying.rows, 0);
        }
    }

    static Routine routine(Unknowns unknowns, MixtureLaws.Form form) {
        return Routine.inDoubles(
                List.of("face", unknowns.species(), unknowns.carrier(), form), sketch -> trace(sketch, unknowns, form));
    }

    private static void trace(Sketch sketch, Unknowns unknowns, MixtureLaws.Form form) {
        sketch.allowLoopsOf(105);
        int species = unknowns.species();
        Expr factor = sketch.number();
        Expr spread = sketch.number();
        Expr rowFactor = sketch.number();
        Expr leastFriction = sketch.number();
        Expr alpha = sketch.number();
        Expr[] units = sketch.numbers(unknowns.blockSize());
        Expr[][] excess = Friction.symmetric(species, sketch.numbers(species * (species - 1) / 2), sketch.constant(0));

        Carrier carrier = unknowns.carrier();
        Expr[] coefficients = sketch.numbers(carrier.numbers(species));
        Expr totalFactor = unknowns.hasPressure() ? sketch.number() : rowFactor;
        Expr[] a = sketch.doubles().first(unknowns.stateRows());
        Expr[] b = sketch.doubles().first(unknowns.stateRows());
        Expr tau = sketch.doubles().get().times(factor);
        Port means = sketch.doubles();
        Port flow = sketch.doubles();
        Expr[] w = Expr.each(species, i -> FaceValues.read(means, i).between(a[i], b[i]));
        Expr[] traits = sketch.doubles().first(carrier.traits());
        Carrier.Side from = unknowns.side(a);
        Carrier.Side to = unknowns.side(b);
        Port lawRows = sketch.doubles();
        VaryingFaces.Traced local = form.varies()
                ? VaryingFaces.Traced.from(lawRows, form, unknowns, from, to, excess, sketch.constant(1))
                : null;
        Expr[] pull = local != null && form.hasActivity()
                ? FaceLaw.activityForces(local.fall(), w)
                : Expr.each(species, i -> sketch.constant(0));
        Expr[] force = Expr.each(species, i -> a[i].minus(b[i]).plus(w[i].times(pull[i])));
        Carrier.Motion motion = carrier.flows()
                ? carrier.between(
                        from, to, local == null ? coefficients : local.carrying(coefficients, sketch.number()), traits)
                : null;
        Expr[][] drags = local == null ? excess : local.friction().excess();
        Expr[] diffusion = motion != null && carrier.isCompressible()
                ? FaceLaw.flux(motion.own(), drags, w, force)
                : FaceLaw.flux(
                        local == null ? sketch.constant(1) : local.friction().least(), drags, w, force);
        Expr[] j = motion == null ? diffusion : carrier.withConvection(diffusion, motion, from, to);
        Expr weight = tau.times(spread);
        for (int i = 0; i < unknowns.booked(); i++) {
            flow.set(i, weight.times(j[i]));
        }
        Expr speciesWeight = tau.times(spread.times(rowFactor));
        Expr totalWeight = tau.times(spread.times(totalFactor));

        sketch.nextPhase();
        Port byFrom = sketch.floats();
        Port byTo = sketch.floats();
        for (int i = 0; i < unknowns.blockSize(); i++) {
            sketch.stage();
            Gradient flux = new Gradient(j[i]);
            Expr rowWeight = i < unknowns.balanced() ? speciesWeight : totalWeight;
            for (int shift = 0; shift < unknowns.blockSize(); shift++) {
                int k = (i + shift) % unknowns.blockSize();
                // The ratio comes last: it may be huge, but only where the derivative is as tiny.
                Expr ratio = i == k ? sketch.constant(1) : units[k].over(units[i]);
                int entry = i * unknowns.blockSize() + k;
                byFrom.set(entry, unknowns.slope(flux, a, k).times(rowWeight).times(ratio));
                byTo.set(entry, unknowns.slope(flux, b, k).times(rowWeight).times(ratio.negated()));
                sketch.cut();
            }
        }

        sketch.nextPhase();
        Expr once = sketch.doubles().get().times(factor);
        Port sum = sketch.doubles();
        Expr[] gaps = Expr.each(species, i -> FaceValues.read(means, i).rootGap());
        Expr rate = local == null && !carrier.isCompressible()
                ? FaceLaw.dissipation(diffusion, gaps, alpha.times(leastFriction))
                : motion == null
                        ? FaceLaw.production(j, force, w)
                        : FaceLaw.production(
                                bySpecies(j),
                                local == null
                                        ? force
                                        : Expr.each(
                                                species,
                                                i -> a[i].minus(b[i])
                                                        .plus(w[i].times(local.fall()[i].plus(local.fallOfLast())))),
                                w);
        sum.set(sum.get().plus(once.times(leastFriction.times(2).reciprocal()).times(rate)));
    }

    private static Expr[] bySpecies(Expr[] rows) {
        int last = rows.length - 1;
        return Expr.each(rows.length, i -> i < last ? rows[i] : rows[last].minus(Expr.sum(last, k -> rows[k])));
    }

    /** Takes the coefficients for a pass. */
    FaceFlows of(Equations equations) {
        Friction friction = equations.friction();
        hasExcess = friction.hasExcess();
        values.wantSlopes(hasExcess);
        if (!hasExcess) {
            // A state that was given up may have left NaN.
            values.clear();
        }
        values.setNegligible(equations.negligible(), equations.units());
        call.from(0, PASS_NUMBERS)
                .with(equations.spread())
                .with(equations.rowFactor())
                .with(friction.least())
                .with(friction.alpha())
                .withEach(unknowns.ofBlock(equations.units()), unknowns.blockSize());
        friction.forEachPair(call::with);
        if (unknowns.carrier().flows()) {
            double[] coefficients = equations.laws().flow.numbers(friction, hasExcess ? 1 : 0);
            call.withEach(coefficients, coefficients.length);
        }
        if (unknowns.hasPressure()) {
            call.with(equations.totalFactor());
        }
        if (varying != null && unknowns.carrier().flows()) {
            call.with(friction.laws().pecletFactor());
        }
        return this;
    }

    @Override
    public FaceTerms withoutDerivatives() {
        values.wantSlopes(false);
        return this;
    }

    @Override
    public FaceTerms from(double[][] u, int at) {
        from = u;
        fromAt = at;
        return this;
    }

    @Override
    public FaceTerms to(double[][] u, int at) {
        to = u;
        toAt = at;
        return this;
    }

    @Override
    public FaceTerms across(double[] tau, int at, double factor) {
        values.across(tau, at);
        call.from(2, 0).with(tau, at).with(factor);
        return this;
    }

    @Override
    public FaceTerms traits(double[][] rows, int at) {
        if (rows.length > 0) {
            call.from(TRAITS_PORT, 0).with(rows, at);
        }
        return this;
    }

    @Override
    public void flow(double[][] out, int at, int count) {
        this.count = count;
        if (hasExcess) {
            values.compute(from, fromAt, to, toAt, count);
        }
        if (varying != null) {
            varying.compute(from, fromAt, to, toAt, count);
        }
        call.from(0, 0).with(from, fromAt).with(to, toAt);
        call.from(3, 0).with(values.rows, 0).with(out, at).run(count);
    }

    @Override
    public void derivatives(float[][] byFrom, int fromAt, float[][] byTo, int toAt) {
        if (varying != null) {
            varying.differentiate();
        }
        call.from(BLOCK_PORTS, 0).with(byFrom, fromAt).with(byTo, toAt).run(DERIVATIVES, count);
    }

    @Override
    public void addDissipation(double[] tau, int at) {
        if (!hasExcess) {
            values.compute(from, fromAt, to, toAt, count);
        }
        call.from(DISSIPATION_PORTS, 0).with(tau, at).with(dissipation, 0).run(DISSIPATION, count);
    }

    @Override
    public double takeDissipation() {
        return Aligned.drain(dissipation[0]);
    }

    @Override
    public void takeDissipation(DoubleConsumer parts) {
        Arrays.stream(dissipation[0]).forEach(parts);
        Arrays.fill(dissipation[0], 0);
    }
}
