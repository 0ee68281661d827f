package org.crossdiff.internal.linear;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Repeats cycles, each from the mix of the last few results whose steps come nearest to cancelling (Anderson
 * acceleration). That removes the odd slow mode that a medium leaves. It watches the cycles' steps, which are as large as
 * the error in every material; a residual would show only the most conductive.
 */
public final class AndersonSolver implements CorrectionSolver {
    /** A cycle may take as little as a third off the slowest mode of the error. */
    public static final double ERROR_OVER_STEP = 3;

    /** The results that are mixed. Each takes two vectors. */
    private static final int DEPTH = 3;

    /** Single precision supports no deeper reduction; Newton's next iteration goes on from a fresh residual. */
    private static final double DEEPEST_REDUCTION = 8e-6;

    /** At high contrast, the rounding of a rough right side stalls the cycles early. Newton's next one is smoother. */
    private static final double USEFUL_REDUCTION = 0.5;

    /** The cycles without halving the least step after which they have stalled. */
    private static final int PATIENCE = 5;

    /** What a cycle is taken to leave of its step. A cycle too few would cost a whole iteration of Newton's method. */
    private static final double LEFT_OF_STEP = 0.8;

    private static final double[] WHOLE = {1};

    private final BlockSystem system;
    private final FloatSpace space;
    private final float[][][] results;
    private final float[][][] steps;
    private final double[][] products = new double[DEPTH][DEPTH];
    private double estimate;

    public AndersonSolver(BlockSystem system, Kernels kernels, Workers workers) {
        this.system = system;
        space = new FloatSpace(system, kernels, workers);
        int[] lengths = new int[2 * DEPTH];
        Arrays.fill(lengths, system.length());
        float[][][] vectors = Fields.floats(system.blockSize(), lengths, workers);
        results = Arrays.copyOf(vectors, DEPTH);
        steps = Arrays.copyOfRange(vectors, DEPTH, 2 * DEPTH);
    }

    @Override
    public void prepare(double reach) {
        system.prepare(reach);
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        estimate = system.begin(rhs);
        return estimate;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        double goal = Math.max(target.error(), DEEPEST_REDUCTION * estimate);
        system.cycle(rhs, x, true, BlockSystem.Then.STOP);
        if (estimate <= goal / 10) {
            return new Result(true, 1, estimate);
        }
        space.mix(steps[0], WHOLE, List.<float[][]>of(x));
        space.mix(results[0], WHOLE, List.<float[][]>of(x));
        products[0][0] = space.dot(x, x);

        double least = estimate;
        for (int cycles = 2, sinceLeast = 0; ; cycles++) {
            double size = advance(rhs, x, cycles - 1);
            double left = LEFT_OF_STEP * size;
            sinceLeast = size < least / 2 ? 0 : sinceLeast + 1;
            least = sinceLeast == 0 ? size : least;
            if (left <= goal || sinceLeast >= PATIENCE || !Double.isFinite(size)) {
                boolean useful = left <= Math.max(goal, USEFUL_REDUCTION * estimate);
                return new Result(
                        useful, cycles, left, space.largest(x) / (ERROR_OVER_STEP * estimate), Evidence.HABIT);
            }
        }
    }

    /** Takes a cycle from x, mixes the results into x, and returns the size of the cycle's step. */
    private double advance(float[][] rhs, float[][] x, int turn) {
        int newest = turn % DEPTH;
        int known = Math.min(DEPTH, turn + 1);
        float[][] step = steps[newest];
        float[][] result = results[newest];
        system.residual(rhs, x, result);
        system.precondition(result, step);
        space.mix(result, new double[] {1, 1}, List.of(x, step));
        for (int other = 0; other < known; other++) {
            products[newest][other] = space.dot(step, steps[other]);
            products[other][newest] = products[newest][other];
        }
        space.mix(x, weights(known), List.of(results));
        return space.largest(step);
    }

    /** Returns the weights that sum to 1 and make the steps' sum least. */
    private double[] weights(int known) {
        double[] inverse = new double[known * known];
        Arrays.setAll(
                inverse, entry -> products[entry / known][entry % known] * (entry % (known + 1) == 0 ? 1 + 1e-5 : 1));
        SmallMatrix.invertEquilibrated(known, inverse);
        double[] weights = new double[known];
        Arrays.setAll(
                weights,
                row -> Arrays.stream(inverse, row * known, (row + 1) * known).sum());
        double sum = Arrays.stream(weights).sum();
        Arrays.setAll(weights, row -> Double.isFinite(sum) && sum > 0 ? weights[row] / sum : 1.0 / known);
        return weights;
    }
}
