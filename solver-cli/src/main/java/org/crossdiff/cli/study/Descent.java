package org.crossdiff.cli.study;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.crossdiff.cli.run.Batch;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ValueAndJacobianFunction;
import org.hipparchus.util.Pair;

/** Minimises a sum of squares within bounds: Levenberg-Marquardt on the unknowns that no bound holds, in rounds of limited reach. */
final class Descent {
    private static final int MOST_ROUNDS = 40;
    private static final int MOST_ITERATIONS = 40;

    /** How far a round may move a coordinate. A leap can end where nothing has any effect, and never come back. */
    private static final double REACH = 1;

    /** What a run that fails counts as, over the residuals at the start. */
    private static final double PENALTY = 1e3;

    private final List<Unknown> unknowns;
    private final Function<double[], CompletableFuture<Optional<double[]>>> model;
    private final double increment;
    private final Map<List<Double>, CompletableFuture<Optional<double[]>>> known = new HashMap<>();
    private final int count;
    private double[] best;

    /**
     * @param model gives the residuals at a point, unless its run fails; it must not at the start
     * @param increment that of a coordinate in a derivative
     */
    Descent(List<Unknown> unknowns, Function<double[], CompletableFuture<Optional<double[]>>> model, double increment) {
        this.unknowns = unknowns;
        this.model = model;
        this.increment = increment;
        best = new double[unknowns.size()];
        count = residuals(best).orElseThrow().length;
    }

    /** Returns the best point that it found. Whether that is a minimum is for the caller to judge. */
    double[] minimise() {
        for (int round = 0; round < MOST_ROUNDS && norm(best) > 0; round++) {
            int[] free = free(best);
            double before = norm(best);
            boolean wasHemmedIn = free.length > 0 && descend(free);
            if (norm(best) == before || (!wasHemmedIn && Arrays.equals(free, free(best)))) {
                break;
            }
        }
        return best;
    }

    /** Returns the unknowns that are not pressed against a bound. */
    int[] free(double[] point) {
        double[][] slopes = slopes(point);
        RealVector residuals = new ArrayRealVector(residuals(point).orElseThrow());
        return IntStream.range(0, point.length)
                .filter(k -> {
                    double rise = residuals.dotProduct(new ArrayRealVector(slopes[k]));
                    return !(point[k] == unknowns.get(k).least() && rise >= 0)
                            && !(point[k] == unknowns.get(k).most() && rise <= 0);
                })
                .toArray();
    }

    /** Returns the derivatives as {@code [unknown][residual]}: central ones, but beside a bound or a run that fails. */
    double[][] slopes(double[] point) {
        double[][] sides = new double[2 * point.length][];
        for (int side = 0; side < sides.length; side++) {
            int k = side / 2;
            sides[side] = point.clone();
            sides[side][k] = unknowns.get(k)
                    .clamp(point[k]
                            + (side % 2 == 0 ? -1 : 1)
                                    * increment
                                    * unknowns.get(k).scaleAt(point[k]));
            CompletableFuture<?> unused = start(sides[side]);
        }
        double[][] slopes = new double[point.length][count];
        for (int k = 0; k < point.length; k++) {
            double[] low = residuals(sides[2 * k]).isPresent() ? sides[2 * k] : point;
            double[] high = residuals(sides[2 * k + 1]).isPresent() ? sides[2 * k + 1] : point;
            if (high[k] > low[k] && residuals(point).isPresent()) {
                slopes[k] = new ArrayRealVector(residuals(high).orElseThrow())
                        .subtract(new ArrayRealVector(residuals(low).orElseThrow()))
                        .mapDivide(high[k] - low[k])
                        .toArray();
            }
        }
        return slopes;
    }

    Optional<double[]> residuals(double[] point) {
        return Batch.await(start(point));
    }

    private CompletableFuture<Optional<double[]>> start(double[] point) {
        return known.computeIfAbsent(Arrays.stream(point).boxed().toList(), key -> model.apply(point));
    }

    private double norm(double[] point) {
        return residuals(point)
                .map(values -> new ArrayRealVector(values).getNorm())
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns whether it has ended at the edge of its reach, or at a bound. */
    private boolean descend(int[] free) {
        Subspace subspace = new Subspace(best, free, norm(best));
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(1)
                    .withCostRelativeTolerance(1e-9)
                    .withParameterRelativeTolerance(1e-9)
                    .optimize(new LeastSquaresBuilder()
                            .model(subspace)
                            .target(new double[count])
                            .start(new double[free.length])
                            .lazyEvaluation(true)
                            .checker((iteration, previous, current) -> subspace.isHemmedIn
                                    || previous.getPoint().getLInfDistance(current.getPoint()) < 1e-9)
                            .maxIterations(MOST_ITERATIONS)
                            .maxEvaluations(10 * MOST_ITERATIONS)
                            .build());
        } catch (MathRuntimeException stalled) {
            // The best point so far stands.
        }
        return subspace.isHemmedIn;
    }

    /** The problem in some of the coordinates, measured from an origin at which the residuals' norm is 1. */
    private final class Subspace implements ValueAndJacobianFunction {
        private final double[] origin;
        private final int[] free;
        private final double scale;

        /** Whether the best point is a step that was cut short. */
        private boolean isHemmedIn;

        Subspace(double[] origin, int[] free, double scale) {
            this.origin = origin;
            this.free = free;
            this.scale = scale;
        }

        @Override
        public RealVector computeValue(double[] offset) {
            double[] point = point(offset);
            if (norm(point) < norm(best)) {
                best = point;
                isHemmedIn =
                        IntStream.range(0, free.length).anyMatch(k -> point[free[k]] != origin[free[k]] + offset[k]);
            }
            return residuals(point)
                    .map(values -> new ArrayRealVector(values).mapDivide(scale))
                    .orElseGet(() -> new ArrayRealVector(count, PENALTY));
        }

        @Override
        public RealMatrix computeJacobian(double[] offset) {
            double[][] slopes = slopes(point(offset));
            return new Array2DRowRealMatrix(
                            Arrays.stream(free).mapToObj(k -> slopes[k]).toArray(double[][]::new))
                    .transpose()
                    .scalarMultiply(1 / scale);
        }

        @Override
        public Pair<RealVector, RealMatrix> value(RealVector offset) {
            return new Pair<>(computeValue(offset.toArray()), computeJacobian(offset.toArray()));
        }

        private double[] point(double[] offset) {
            double[] point = origin.clone();
            for (int k = 0; k < free.length; k++) {
                Unknown unknown = unknowns.get(free[k]);
                double reach = REACH * unknown.scaleAt(origin[free[k]]);
                point[free[k]] = unknown.clamp(origin[free[k]] + Math.max(-reach, Math.min(reach, offset[k])));
            }
            return point;
        }
    }
}
