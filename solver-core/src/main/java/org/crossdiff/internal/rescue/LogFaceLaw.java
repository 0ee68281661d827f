package org.crossdiff.internal.rescue;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.formula.LinearLaw;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.Convection;
import org.crossdiff.internal.physics.FaceLaw;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MixtureLaws;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.VaryingFaces;

/** The routine of {@link LogFaceFlux}, which supplies its numbers and ports in this order. */
final class LogFaceLaw {
    private final Sketch sketch;
    private final Carrier carrier;
    private final int n;
    private final int m;

    private final Expr gapWeight;
    private final Expr[][] excess;
    private final Expr[] coefficients;

    private final Port about;
    private final Port solution;
    private final Port flux;
    private final Port slopes;
    private final Port diffusion;
    private final Port drift;
    private final Port dissipation;
    private final Port motion;
    private final Port carried;
    private final Port laws;
    private final Expr share;
    private final Expr pecletFactor;
    private final Unknowns unknowns;
    private final MixtureLaws.Form form;
    private final ScaledMeans.Traced[] u;

    /** By side, each species' scaled value as a function of its logarithm. */
    private final Expr[][] values = new Expr[2][];

    LogFaceLaw(Sketch sketch, Unknowns unknowns, MixtureLaws.Form form) {
        this.unknowns = unknowns;
        this.form = form;
        this.sketch = sketch;
        carrier = unknowns.carrier();
        n = unknowns.species();
        m = unknowns.stateRows();
        sketch.allowLoopsOf(140);
        gapWeight = sketch.number();
        excess = Friction.symmetric(n, sketch.numbers(n * (n - 1) / 2), sketch.constant(0));
        coefficients = sketch.numbers(carrier.numbers(n));
        share = sketch.number();
        pecletFactor = sketch.number();
        about = sketch.doubles();
        solution = sketch.doubles();
        flux = sketch.doubles();
        slopes = sketch.doubles();
        diffusion = sketch.doubles();
        drift = sketch.doubles();
        dissipation = sketch.doubles();
        motion = sketch.doubles();
        carried = sketch.doubles();
        laws = sketch.doubles();
        u = new ScaledMeans.Traced[n];
        Arrays.setAll(u, i -> ScaledMeans.Traced.from(sketch.doubles()));
        values[0] = Expr.each(n, i -> u[i].a().withSlopes(() -> List.of(new Slope(u[i].logA(), u[i].a()))));
        values[1] = Expr.each(n, i -> u[i].b().withSlopes(() -> List.of(new Slope(u[i].logB(), u[i].b()))));
    }

    void trace() {
        VaryingFaces.Traced local =
                form.varies() ? VaryingFaces.Traced.from(laws, form, unknowns, side(0), side(1), excess, share) : null;
        Carrier.Motion flow = carrier.flows()
                ? carrier.between(
                        side(0),
                        side(1),
                        local == null ? coefficients : local.carrying(coefficients, pecletFactor),
                        Expr.each(carrier.traits(), trait -> motion.get(2 + trait)))
                : null;
        Expr[] means = Expr.each(n, i -> u[i].mean());
        Expr[] units = Expr.each(n, i -> u[i].unit());
        Expr least = local == null ? sketch.constant(1) : local.friction().least();
        Expr[][] drags = local == null ? excess : local.friction().excess();
        Expr[] pull = local != null && form.hasActivity()
                ? FaceLaw.activityForces(local.fall(), Expr.each(n, i -> units[i].times(means[i])))
                : Expr.each(n, i -> sketch.constant(0));
        LinearLaw law = new LinearLaw(
                means[0].trace(),
                n,
                (i, f) -> FaceLaw.friction(
                                i,
                                flow == null ? least : least.times(flow.own()[i]),
                                Expr.each(n, k -> drags[i][k].times(units[k])),
                                means,
                                f)
                        .minus(u[i].drop().plus(means[i].times(pull[i]))));
        Expr[] f = law.solution(about.first(n));
        // Rounding leaves a net flow, which meets no friction but the walls', and so would swamp the slowest fluxes.
        Expr noise = carrier.isCompressible()
                ? sketch.constant(0)
                : Expr.dot(units, f).over(Expr.dot(units, means)).rounded();
        Expr[] convected = flow == null ? Expr.each(n, i -> sketch.constant(0)) : convected(flow);
        Expr[] rows = Expr.each(
                m,
                i -> i < n
                        ? f[i].plus(convected[i])
                        : convected[n]
                                .plus(carrier.isCompressible() ? Expr.dot(units, f) : sketch.constant(0))
                                .negated());
        for (int i = 0; i < m; i++) {
            sketch.cut();
            if (i < n) {
                solution.set(i, f[i]);
            }
            flux.set(i, i < n ? rows[i].minus(noise.times(means[i])) : rows[i]);
        }
        sketch.nextPhase();
        for (int i = 0; i < m; i++) {
            differentiate(i, rows[i], means);
        }
        for (int i = 0; carrier.flows() && i < n; i++) {
            differentiateConvection(i, convected[i]);
        }
        sketch.nextPhase();
        dissipation.set(FaceLaw.dissipation(
                Expr.each(n, i -> units[i].times(f[i])), Expr.each(n, i -> u[i].rootGap()), gapWeight));
    }

    private Carrier.Side side(int side) {
        return new Carrier.Side(
                Expr.each(n, i -> u[i].unit().times(values[side][i])), m > n ? motion.get(side) : sketch.constant(0));
    }

    /** Returns that of each species, and then of all. */
    private Expr[] convected(Carrier.Motion flow) {
        Convection convection = flow.convection();
        return Expr.each(
                n + 1,
                i -> i < n
                        ? convection.carried(values[0][i], values[1][i])
                        : carrier.carriedInAll(flow, convection, side(0), side(1)));
    }

    private void differentiate(int i, Expr row, Expr[] means) {
        sketch.cut();
        Gradient gradient = new Gradient(row);
        for (int shift = 0; shift < m; shift++) {
            int k = (i + shift) % m;
            sketch.cut();
            slopes.set(i * m + k, gradient.by(k < n ? u[k].logA() : motion.get(0)));
            slopes.set((m + i) * m + k, gradient.by(k < n ? u[k].logB() : motion.get(1)));
        }
        if (i < n) {
            sketch.cut();
            diffusion.set(
                    i, gradient.by(u[i].drop()).plus(gradient.by(values[0][i])).times(u[i].a()));
            diffusion.set(
                    n + i,
                    gradient.by(u[i].drop()).minus(gradient.by(values[1][i])).times(u[i].b()));
            drift.set(i, gradient.by(means[i]).apply(Op.ABS).times(means[i]));
        }
    }

    private void differentiateConvection(int i, Expr convected) {
        sketch.cut();
        Gradient gradient = new Gradient(convected);
        int first = LogFaceFlux.PARTS_CARRIED * i;
        carried.set(first, convected);
        carried.set(first + 1, gradient.by(u[i].logA()));
        carried.set(first + 2, gradient.by(u[i].logB()));
        for (int side = 0; side < 2 && m > n; side++) {
            carried.set(first + 3 + side, gradient.by(motion.get(side)));
        }
    }
}
