package org.crossdiff.internal.rescue;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.physics.FaceLaw;
import org.crossdiff.internal.physics.MixtureLaws;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.VaryingFaces;
import org.crossdiff.internal.rescue.TiledNetwork.FaceVisitor;
import org.crossdiff.internal.sparse.Groups;
import org.jspecify.annotations.Nullable;

/**
 * The {@link FaceLaw} in log u, for one thread. With j_i = s_i f_i and w_i = s_i m_i in the units of {@link
 * ScaledMeans}, row i over s_i is the same law for f and m, with e_ik s_k for the excess. All n rows are solved, since
 * a trace's flux cannot be had as the others' sum. A flow adds its convection to f, and a pressure adds
 * the row of minus the total, whose s is 1.
 *
 * <p>Faces are evaluated a block at a time and then visited; the readings are those of the face being visited.
 */
final class LogFaceFlux {
    private static final int DERIVATIVES = 1;
    private static final int DISSIPATION = 2;
    static final int PARTS_CARRIED = 5;

    private final Network network;
    private final double[] logs;
    private final int n;
    private final int m;
    private final Passage passage;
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
    /** Each side's pressure, then the traits. */
    private final double[][] motion;
    /** By species, its convection, and then the derivatives by its own logarithm and by the pressure, on either side. */
    private final double[][] carried;

    /** The fractions on either side, for the laws that need them. */
    private final double[][][] sides;

    private final @Nullable VaryingFaces varying;
    private final int[] fromRows = new int[BLOCK];
    private final int[] toRows = new int[BLOCK];
    private int lane;

    LogFaceFlux(Network network, double[] logs, Passage passage, Kernels kernels) {
        this.network = network;
        this.logs = logs;
        this.passage = passage;
        Unknowns unknowns = passage.unknowns();
        n = unknowns.species();
        m = unknowns.stateRows();
        means = new ScaledMeans[n];
        solution = Aligned.doubles(n, BLOCK);
        flux = Aligned.doubles(m, BLOCK);
        forecastFlux = Aligned.doubles(n, BLOCK);
        slopes = Aligned.doubles(2 * m * m, BLOCK);
        diffusion = Aligned.doubles(2 * n, BLOCK);
        drift = Aligned.doubles(n, BLOCK);
        motion = Aligned.doubles(2 + passage.traits().length, BLOCK);
        carried = Aligned.doubles(unknowns.carrier().flows() ? PARTS_CARRIED * n : 0, BLOCK);
        MixtureLaws laws = passage.friction().laws();
        varying = laws.isEmpty() ? null : new VaryingFaces(laws, unknowns, kernels);
        sides = new double[][][] {Aligned.doubles(n, BLOCK), Aligned.doubles(n, BLOCK)};
        call = kernels.call(Routine.inDoubles(
                List.of("log face", n, unknowns.carrier(), laws.form()),
                sketch -> new LogFaceLaw(sketch, unknowns, laws.form()).trace()));
        // The first port, the flux to linearise about, is bound for each pass.
        call.from(1, 0)
                .with(solution, 0)
                .with(flux, 0)
                .with(slopes, 0)
                .with(diffusion, 0)
                .with(drift, 0)
                .with(dissipation, 0)
                .with(motion, 0)
                .with(carried, 0)
                .with(varying == null ? new double[0][] : varying.rows, 0);
        for (int i = 0; i < n; i++) {
            means[i] = new ScaledMeans(kernels);
            call.with(means[i].rows, 0);
        }
    }

    /** Takes the coefficients for a pass. */
    LogFaceFlux of(Stage stage) {
        call.from(0, 0).with(stage.gapWeight).withEach(stage.excess, stage.excess.length);
        double[] numbers = passage.flow().numbers(stage.friction, stage.share);
        call.withEach(numbers, numbers.length)
                .with(stage.share)
                .with(stage.friction.laws().pecletFactor());
        return this;
    }

    /**
     * Visits a group of faces, with their fluxes and derivatives.
     *
     * @param forecast where the products of flux and mean are linearised; without one the derivatives are exact
     */
    void linearise(Groups faces, int group, @Nullable FluxForecast forecast, FaceVisitor visitor) {
        lineariseBlocks(faces, group, forecast, (listed, first, count) -> {
            for (lane = 0; lane < count; lane++) {
                int face = listed[first + lane];
                visitor.visit(face, network.from()[face], network.to()[face]);
            }
        });
    }

    /** Takes so many listed faces, whose readings are rows. */
    @FunctionalInterface
    interface BlockVisitor {
        void visit(int[] faces, int first, int count);
    }

    /** Like {@link #linearise}, a block at a time. */
    void lineariseBlocks(Groups faces, int group, @Nullable FluxForecast forecast, BlockVisitor visitor) {
        boolean exact = forecast == null || !forecast.isValid();
        call.from(0, 0).with(exact ? solution : forecastFlux, 0);
        for (int first = faces.start[group]; first < faces.start[group + 1]; first += BLOCK) {
            int count = Math.min(BLOCK, faces.start[group + 1] - first);
            evaluate(faces.members, first, count);
            if (forecast != null && !exact) {
                recall(forecast, faces.members, first, count);
            }
            if (varying != null) {
                varying.differentiate();
            }
            call.run(DERIVATIVES, Aligned.padded(count));
            visitor.visit(faces.members, first, count);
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
            fromRows[at] = network.from()[faces[first + at]] * m;
            toRows[at] = network.to()[faces[first + at]] * m;
        }
        for (int i = 0; i < m; i++) {
            gather(i < n ? means[i].logs : motion, i, count);
        }
        for (int trait = 2; trait < motion.length; trait++) {
            for (int at = 0; at < count; at++) {
                Aligned.set(motion[trait], at, passage.traits()[trait - 2][faces[first + at]]);
            }
        }
        for (ScaledMeans mean : means) {
            mean.compute(Aligned.padded(count));
        }
        if (varying != null) {
            for (int at = 0; at < Aligned.padded(count); at++) {
                for (int k = 0; k < 2 * n; k++) {
                    Aligned.set(sides[k / n][k % n], at, means[k % n].fraction(k / n, Math.min(at, count - 1)));
                }
            }
            varying.compute(sides[0], 0, sides[1], 0, Aligned.padded(count));
        }
        call.run(Aligned.padded(count));
    }

    private void gather(double[][] bySide, int row, int count) {
        for (int at = 0; at < count; at++) {
            Aligned.set(bySide[0], at, logs[fromRows[at] + row]);
            Aligned.set(bySide[1], at, logs[toRows[at] + row]);
        }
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

    ScaledMeans means(int i) {
        return means[i];
    }

    double[] fluxes(int i) {
        return flux[i];
    }

    double[] slopes(int side, int i, int k) {
        return slopes[(side * m + i) * m + k];
    }

    /** Returns f_i, from side 0 to side 1. */
    double flux(int i) {
        return Aligned.get(flux[i], lane);
    }

    /** Returns the derivative of j_i by log u_k on a side, over s_i. */
    double slope(int side, int i, int k) {
        return Aligned.get(slopes(side, i, k), lane);
    }

    /** Returns f_i with its linear response to changes of log u, which are zero beyond the array's end. */
    double extrapolated(int i, double[] change, int from, int to) {
        double sum = 0;
        for (int k = 0; k < m; k++) {
            sum += slope(0, i, k) * change[from * m + k] + slope(1, i, k) * changeAt(change, to, k);
        }
        return flux(i) + sum;
    }

    /** The same without convection. */
    double extrapolatedDiffusion(int i, double[] change, int from, int to) {
        double sum = extrapolated(i, change, from, to);
        for (int part = 0; carried.length > 0 && part < (m > n ? PARTS_CARRIED : 3); part++) {
            sum -= Aligned.get(carried[PARTS_CARRIED * i + part], lane)
                    * (part == 0 ? 1 : changeAt(change, part % 2 == 1 ? from : to, part < 3 ? i : n));
        }
        return sum;
    }

    private double changeAt(double[] change, int node, int k) {
        return node * m < change.length ? change[node * m + k] : 0;
    }

    /** Returns the part of a species' outward derivative by its own logarithm that does not come through its mean. */
    double[] diffusion(int side, int i) {
        return diffusion[side * n + i];
    }

    /** Returns how much of a species' flux is the drag of the others. */
    double[] drift(int i) {
        return drift[i];
    }

    /** Writes Σ |j_i| of each face. */
    void traffic(double[] into, int count) {
        Arrays.fill(into, 0, count, 0);
        for (int i = 0; i < n; i++) {
            for (int at = 0; at < count; at++) {
                into[at] += means[i].unit(at) * Math.abs(Aligned.get(flux[i], at));
            }
        }
    }
}
