package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;

/**
 * Measures a state. The entropy E = Σ m u log u is summed as Σ m (u log(u/r) - u + r) about a uniform state r near the
 * mean. Those terms are all positive, so the relative entropy keeps its digits long after E has stopped changing.
 */
final class CensusTaker {
    private static final double[] ZERO = Aligned.constant(0);
    private static final double SMALLEST_REFERENCE = 1e-305;

    final double totalVolume;

    private final DoubleOps ops;
    private final double[] volume;
    private final int species;
    private final CellPass pass;
    private final double[][] reference;

    CensusTaker(Layout layout, int species, DoubleOps ops, Workers workers) {
        this.ops = ops;
        this.species = species;
        volume = layout.volume;
        pass = new CellPass(workers, layout, 2, species + 1, species + 1);
        reference = Aligned.doubles(species, Aligned.BLOCK);
        pass.run((at, count, scratch) ->
                ops.addDifference(scratch.sums[0], scratch.sums[0], volume, at, ZERO, 0, count));
        totalVolume = pass.sum(0);
    }

    /** Measures u, whose masses are roughly known, after {@code first} has had each block while it is in cache. */
    Census take(double[][] u, double[] roughMass, CellPass.Visit first) {
        for (int i = 0; i < species; i++) {
            Arrays.fill(reference[i], Math.max(SMALLEST_REFERENCE, roughMass[i] / totalVolume));
        }
        pass.run((at, count, scratch) -> {
            first.block(at, count, scratch);
            measure(u, at, count, scratch);
        });
        double[] mass = new double[species];
        double[] peak = new double[species];
        double relative = pass.sum(species);
        double uniform = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < species; i++) {
            mass[i] = pass.sum(i);
            peak[i] = pass.most(i);
            least = Math.min(least, pass.least(i));
            double assumed = Aligned.get(reference[i], 0) * totalVolume;
            relative += mass[i] - assumed;
            if (mass[i] > 0) {
                double excess = (mass[i] - assumed) / assumed;
                relative -= mass[i]
                        * (excess > -0.5
                                ? StrictMath.log1p(excess)
                                : StrictMath.log(mass[i]) - StrictMath.log(assumed));
                uniform += mass[i] * (StrictMath.log(mass[i]) - StrictMath.log(totalVolume));
            }
        }
        double sumError = Math.max(pass.most(species) - 1, 1 - pass.least(species));
        return new Census(mass, peak, relative + uniform, Math.max(0, relative), least, sumError);
    }

    private void measure(double[][] u, int at, int count, CellPass.Scratch scratch) {
        double[] log = scratch.work[0];
        double[] sum = scratch.work[1];
        for (int i = 0; i < species; i++) {
            ops.logRatio(log, u[i], at, reference[i], 0, count);
            ops.addEntropy(
                    scratch.sums[species], scratch.sums[i], volume, u[i], at, log, Aligned.get(reference[i], 0), count);
            ops.extremes(scratch.least[i], scratch.most[i], u[i], at, volume, at, count);
            ops.addDifference(sum, i == 0 ? ZERO : sum, u[i], at, ZERO, 0, count);
        }
        ops.extremes(scratch.least[species], scratch.most[species], sum, 0, volume, at, count);
    }
}
