package org.crossdiff.internal.rescue;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.formula.LinearLaw;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.physics.FaceLaw;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.rescue.ScaledMeans.Traced;
import org.crossdiff.internal.rescue.TiledNetwork.FaceVisitor;
import org.crossdiff.internal.sparse.Groups;
import org.jspecify.annotations.Nullable;

/**
 * The {@link FaceLaw} in log u, for one thread. With j_i = s_i f_i and w_i = s_i m_i in the units of {@link
 * ScaledMeans}, row i over s_i is the same law for f and m, with e_ik s_k for the excess. All n rows are solved, since
 * a trace's flux cannot be had as the others' sum.
 *
 * <p>Faces are evaluated a block at a time and then visited; the readings are those of the face being visited.
 */
final class LogFaceFlux {
    private static final int DERIVATIVES = 1;
    private static final int DISSIPATION = 2;

    private final Network network;
    private final double[] logs;
    private final int n;
    private final Call call;
    private final ScaledMeans[] means;
    /** The law's solution, and the same without a net flow. */
    private final double[][] solution;

    private final double[][] flux;
    private final double[][] forecastFlux;

    /** This and the next hold side 0, then side 1. */
    private final double[][] slopes;

    private final double[][] diffusion;
    private final double[][] drift;
    private final double[] dissipation = Aligned.doubles(BLOCK);
    private int lane;

    LogFaceFlux(Network network, double[] logs, int species, Kernels kernels) {
        this.network = network;
        this.logs = logs;
        n = species;
        means = new ScaledMeans[n];
        solution = Aligned.doubles(n, BLOCK);
        flux = Aligned.doubles(n, BLOCK);
        forecastFlux = Aligned.doubles(n, BLOCK);
        slopes = Aligned.doubles(2 * n * n, BLOCK);
        diffusion = Aligned.doubles(2 * n, BLOCK);
        drift = Aligned.doubles(n, BLOCK);
        call = kernels.call(Routine.inDoubles(List.of("log face", n), sketch -> trace(sketch, species)));
        // The first port, the flux to linearise about, is bound for each pass.
        call.from(1, 0)
                .with(solution, 0)
                .with(flux, 0)
                .with(slopes, 0)
                .with(diffusion, 0)
                .with(drift, 0)
                .with(dissipation, 0);
        for (int i = 0; i < n; i++) {
            means[i] = new ScaledMeans(kernels);
            call.with(means[i].rows, 0);
        }
    }

    private static void trace(Sketch sketch, int n) {
        sketch.allowLoopsOf(140);
        Expr gapWeight = sketch.number();
        Expr[][] excess = Friction.symmetric(n, sketch.numbers(n * (n - 1) / 2), sketch.constant(0));
        Port about = sketch.doubles();
        Port solution = sketch.doubles();
        Port flux = sketch.doubles();
        Port slopes = sketch.doubles();
        Port diffusion = sketch.doubles();
        Port drift = sketch.doubles();
        Port dissipation = sketch.doubles();
        Traced[] u = new Traced[n];
        Arrays.setAll(u, i -> Traced.from(sketch.doubles()));

        Expr[] m = Expr.each(n, i -> u[i].mean());
        LinearLaw law = new LinearLaw(m[0].trace(), n, (i, f) -> {
            Expr[] scaledExcess = Expr.each(n, k -> excess[i][k].times(u[k].unit()));
            return FaceLaw.friction(i, scaledExcess, m, f).minus(u[i].drop());
        });
        Expr[] f = law.solution(about.first(n));
        // Rounding leaves a net flow, which meets no friction and so would swamp the slowest fluxes.
        Expr[] units = Expr.each(n, i -> u[i].unit());
        Expr velocity = Expr.dot(units, f).over(Expr.dot(units, m)).rounded();
        for (int i = 0; i < n; i++) {
            sketch.cut();
            solution.set(i, f[i]);
            flux.set(i, f[i].minus(velocity.times(m[i])));
        }

        sketch.nextPhase();
        for (int i = 0; i < n; i++) {
            sketch.cut();
            Gradient gradient = new Gradient(f[i]);
            for (int shift = 0; shift < n; shift++) {
                int k = (i + shift) % n;
                sketch.cut();
                slopes.set(i * n + k, gradient.by(u[k].logA()));
                slopes.set((n + i) * n + k, gradient.by(u[k].logB()));
            }
            sketch.cut();
            diffusion.set(i, gradient.by(u[i].drop()).times(u[i].a()));
            diffusion.set(n + i, gradient.by(u[i].drop()).times(u[i].b()));
            drift.set(i, gradient.by(m[i]).apply(Op.ABS).times(m[i]));
        }

        sketch.nextPhase();
        Expr[] j = Expr.each(n, i -> u[i].unit().times(f[i]));
        dissipation.set(FaceLaw.dissipation(j, Expr.each(n, i -> u[i].rootGap()), gapWeight));
    }

    /** Takes the coefficients for a pass. */
    LogFaceFlux of(Stage stage) {
        call.from(0, 0).with(stage.gapWeight).withEach(stage.excess, stage.excess.length);
        return this;
    }

    /**
     * Visits a group of faces, with their fluxes and derivatives.
     *
     * @param forecast where the products of flux and mean are linearised; without one the derivatives are exact
     */
    void linearise(Groups faces, int group, @Nullable FluxForecast forecast, FaceVisitor visitor) {
        boolean exact = forecast == null || !forecast.isValid();
        call.from(0, 0).with(exact ? solution : forecastFlux, 0);
        for (int first = faces.start[group]; first < faces.start[group + 1]; first += BLOCK) {
            int count = Math.min(BLOCK, faces.start[group + 1] - first);
            evaluate(faces.members, first, count);
            if (forecast != null && !exact) {
                recall(forecast, faces.members, first, count);
            }
            call.run(DERIVATIVES, Aligned.padded(count));
            for (lane = 0; lane < count; lane++) {
                int face = faces.members[first + lane];
                visitor.visit(face, network.from()[face], network.to()[face]);
            }
        }
    }

    /** Returns the sum of τ times {@link FaceLaw#dissipation} over a group of faces. */
    double dissipation(Groups faces, int group) {
        double sum = 0;
        for (int first = faces.start[group]; first < faces.start[group + 1]; first += BLOCK) {
            int count = Math.min(BLOCK, faces.start[group + 1] - first);
            evaluate(faces.members, first, count);
            call.run(DISSIPATION, Aligned.padded(count));
            for (int at = 0; at < count; at++) {
                sum += network.transmissibility()[faces.members[first + at]] * Aligned.get(dissipation, at);
            }
        }
        return sum;
    }

    private void evaluate(int[] faces, int first, int count) {
        for (int at = 0; at < count; at++) {
            int from = network.from()[faces[first + at]] * n;
            int to = network.to()[faces[first + at]] * n;
            for (int i = 0; i < n; i++) {
                means[i].set(at, logs[from + i], logs[to + i]);
            }
        }
        for (ScaledMeans mean : means) {
            mean.compute(Aligned.padded(count));
        }
        call.run(Aligned.padded(count));
    }

    private void recall(FluxForecast forecast, int[] faces, int first, int count) {
        for (int i = 0; i < n; i++) {
            for (int at = 0; at < count; at++) {
                Aligned.set(forecastFlux[i], at, forecast.flux(faces[first + at], i, means[i].logUnit(at)));
            }
        }
    }

    double logUnit(int i) {
        return means[i].logUnit(lane);
    }

    /** Returns s_i divided by 2 to the given power. */
    double unitOver(int i, int exponent) {
        return means[i].unitOver(lane, exponent);
    }

    /** Returns f_i, from side 0 to side 1. */
    double flux(int i) {
        return Aligned.get(flux[i], lane);
    }

    /** Returns the derivative of j_i by log u_k on a side, over s_i. */
    double slope(int side, int i, int k) {
        return Aligned.get(slopes[(side * n + i) * n + k], lane);
    }

    /** Returns f_i with its linear response to changes of log u, which are zero beyond the array's end. */
    double extrapolated(int i, double[] change, int from, int to) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
            double atTo = to * n < change.length ? change[to * n + k] : 0;
            sum += slope(0, i, k) * change[from * n + k] + slope(1, i, k) * atTo;
        }
        return flux(i) + sum;
    }

    /** Returns the part of a species' outward derivative by its own logarithm that does not come through its mean. */
    double diffusion(int side, int i) {
        return Aligned.get(diffusion[side * n + i], lane);
    }

    /** Returns how much of a species' flux is the drag of the others. */
    double drift(int i) {
        return Aligned.get(drift[i], lane);
    }

    /** Returns Σ |j_i|. */
    double traffic() {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += means[i].unit(lane) * Math.abs(flux(i));
        }
        return sum;
    }
}
