package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.LogMean;

/** One thread's {@link LogMean}s on a block of faces. The logarithm is taken only in blocks where the series may fail. */
final class FaceValues {
    private static final int PARTS = 4;
    private static final int MEANS_PORT = 2;

    /** Species after species, the parts of its mean. */
    final double[][] rows;

    private final Calls withSlopes;
    private final Calls plain;
    private Calls inUse;

    /** By species. */
    private record Calls(Call[] near, Call[] far) {}

    FaceValues(int species, Kernels kernels) {
        rows = Aligned.doubles(PARTS * species, BLOCK);
        withSlopes = calls(species, true, kernels);
        plain = calls(species, false, kernels);
        inUse = withSlopes;
    }

    private Calls calls(int species, boolean slopes, Kernels kernels) {
        Calls calls = new Calls(new Call[species], new Call[species]);
        for (int i = 0; i < species; i++) {
            calls.near[i] = kernels.call(near(i, slopes)).from(MEANS_PORT, 0).with(rows, 0);
            calls.far[i] = kernels.call(far(i, slopes)).from(MEANS_PORT, 0).with(rows, 0);
        }
        return calls;
    }

    /** Returns a species' mean from a port that has {@link #rows}. */
    static LogMean read(Port means, int species) {
        int first = PARTS * species;
        return new LogMean(means.get(first), means.get(first + 1), means.get(first + 2), means.get(first + 3));
    }

    static Routine near(int species, boolean slopes) {
        return Routine.inDoubles(List.of("near mean", species, slopes), sketch -> {
            Expr a = sketch.doubles().get(species);
            Expr b = sketch.doubles().get(species);
            Port means = sketch.doubles();
            // What lies beyond a wall must not call for the logarithm.
            Expr beyond = sketch.doubles().get().ifPositive(b, a);
            write(means, species, LogMean.ofNear(a, beyond), slopes);
            sketch.reduce(LogMean.doubt(a, beyond));
        });
    }

    static Routine far(int species, boolean slopes) {
        return Routine.inDoubles(List.of("far mean", species, slopes), sketch -> {
            Expr a = sketch.doubles().get(species);
            Expr b = sketch.doubles().get(species);
            Port means = sketch.doubles();
            write(means, species, read(means, species).mended(a, b, sketch.number()), slopes);
        });
    }

    /** See {@link LogMean#mended}; a species' {@code negligible} is in its unit. */
    void setNegligible(double negligible, double[] units) {
        for (int i = 0; i < withSlopes.far.length; i++) {
            withSlopes.far[i].from(0, 0).with(negligible * units[i]);
        }
    }

    void clear() {
        for (double[] row : rows) {
            Arrays.fill(row, 0);
        }
    }

    void wantSlopes(boolean wanted) {
        inUse = wanted ? withSlopes : plain;
    }

    /** The means are of no use on faces whose {@code tau} is zero. */
    void across(double[] tau, int at) {
        for (Call call : inUse.near) {
            call.from(MEANS_PORT + 1, 0).with(tau, at);
        }
    }

    void compute(double[][] a, int aAt, double[][] b, int bAt, int count) {
        Call[] near = inUse.near;
        for (int i = 0; i < near.length; i++) {
            if (!(near[i].from(0, 0).with(a, aAt).with(b, bAt).run(count) < LogMean.MOST_DOUBT)) {
                inUse.far[i].from(0, 0).with(a, aAt).with(b, bAt).run(count);
            }
        }
    }

    private static void write(Port port, int species, LogMean mean, boolean slopes) {
        int first = PARTS * species;
        port.set(first, mean.value());
        if (slopes) {
            port.set(first + 1, mean.byA());
            port.set(first + 2, mean.byB());
        }
        port.set(first + 3, mean.rootGap());
    }
}
