package org.crossdiff.internal.problem;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.physics.ActivityLaw;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Whether the free energy is convex, for one thread. The thermodynamic factor has the eigenvalues of the symmetric matrix
 * δ_ik + √(u_i u_k) (e_i - u)ᵀ H (e_k - u), where H holds the second derivatives of the excess.
 */
public final class Stability {
    private static final int SAMPLES = 2048;
    private static final int REFINEMENTS = 12;
    private static final int BISECTIONS = 24;
    private static final double LOWEST = -1;

    private final ActivityRows activity;
    private final int species;
    private final double[][] matrix;
    private final double[] u;
    private final double[] pulled;
    private double[][] states = new double[0][];

    public Stability(ActivityLaw law, Kernels kernels) {
        activity = new ActivityRows(law, kernels);
        species = law.inMixture().size();
        matrix = new double[species][species];
        u = new double[species];
        pulled = new double[species];
    }

    /** Searches all compositions for the least eigenvalue. It is -1 for anything lower, or undefined. */
    static double leastFactor(ActivityLaw law) {
        Stability stability = new Stability(law, Kernels.scalar());
        int species = stability.species;
        List<double[]> samples = Compositions.of(species, SAMPLES);
        double[][] block = Aligned.doubles(species, 1);
        SplittableRandom random = new SplittableRandom(1);
        double least = 1;
        double[] worst = samples.get(0);
        for (int index = 0; index < samples.size() + REFINEMENTS * Aligned.STEP && least > LOWEST; index++) {
            int round = (index - samples.size()) / Aligned.STEP;
            double[] sample = index < samples.size()
                    ? samples.get(index)
                    : Compositions.towards(
                            worst,
                            Compositions.random(species, 1 + random.nextInt(species), random),
                            StrictMath.pow(0.6, 2 + round));
            IntStream.range(0, species).forEach(i -> Aligned.set(block[i], 0, sample[i]));
            stability.compute(block, 1);
            if (!stability.isDefined(0)) {
                return LOWEST;
            }
            if (!stability.exceeds(least - 0x1p-20, 0)) {
                least = stability.eigenvalue(least);
                worst = sample;
            }
        }
        return least;
    }

    /** Takes a block of states. */
    public void compute(double[][] block, int count) {
        states = block;
        activity.compute(block, 0, count);
        activity.differentiate();
    }

    public boolean isDefined(int lane) {
        return activity.isDefined(lane);
    }

    /** Returns whether every eigenvalue lies above a bound, by trying Cholesky's factors. */
    public boolean exceeds(double bound, int lane) {
        double whole = 0;
        for (int i = 0; i < species; i++) {
            u[i] = Aligned.get(states[i], lane);
        }
        for (int i = 0; i < species; i++) {
            pulled[i] = 0;
            for (int k = 0; k < species; k++) {
                pulled[i] += activity.slope(i, k, lane) * u[k];
            }
            whole += u[i] * pulled[i];
        }
        for (int i = 0; i < species; i++) {
            for (int k = 0; k <= i; k++) {
                double entry = (i == k ? 1 - bound : 0)
                        + Math.sqrt(u[i] * u[k]) * (activity.slope(i, k, lane) - pulled[i] - pulled[k] + whole)
                        - SmallMatrix.dot(matrix[i], 0, matrix[k], 0, k);
                if (i == k && !(entry > 0)) {
                    return false;
                }
                matrix[i][k] = i == k ? Math.sqrt(entry) : entry / matrix[k][k];
            }
        }
        return true;
    }

    private double eigenvalue(double above) {
        double low = LOWEST;
        double high = above;
        for (int round = 0; round < BISECTIONS; round++) {
            double middle = (low + high) / 2;
            if (exceeds(middle, 0)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
