package org.crossdiff.cli.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/** What the residuals and their slopes say of a fitted point: whether it is a minimum, and how well the data fix it. */
final class Uncertainty {
    private static final double HIGH_CORRELATION = 0.99;
    /** The share of its standard error by which an unknown may still want to move. */
    private static final double SETTLED = 0.05;

    /** By unknown, in its key's units; NaN where there is none. */
    final double[] errors;

    final double[][] correlations;
    final List<String> notes = new ArrayList<>();
    private boolean isMinimum = true;
    private boolean isDetermined = true;
    private final List<Unknown> unknowns;

    /**
     * @param size the norm of the data, weighted as the residuals are
     * @param noise the relative error of a slope
     */
    Uncertainty(List<Unknown> unknowns, Descent descent, double[] point, double size, double noise) {
        this.unknowns = unknowns;
        errors = new double[point.length];
        correlations = new double[point.length][point.length];
        Arrays.fill(errors, Double.NaN);
        Arrays.stream(correlations).forEach(row -> Arrays.fill(row, Double.NaN));
        double[][] slopes = descent.slopes(point);
        int[] free = descent.free(point);
        List<Integer> active = new ArrayList<>();
        for (int k = 0; k < point.length; k++) {
            Unknown unknown = unknowns.get(k);
            double value = unknown.value(point[k]);
            boolean isHeld = Arrays.binarySearch(free, k) < 0;
            if (isHeld && (value == unknown.low() || value == unknown.high())) {
                notes.add(unknown.key() + " has stopped at its bound, " + value
                        + ", so it has no standard error, and the others' take it as fixed");
            } else if (isHeld || new ArrayRealVector(slopes[k]).getNorm() <= 1e-2 * noise * size) {
                isDetermined = false;
                notes.add("the data cannot tell the value of " + unknown.key() + ", which has no effect on them near "
                        + (float) value + "; start it elsewhere, or add data that depend on it");
            } else {
                active.add(k);
            }
        }
        if (!active.isEmpty()) {
            analyse(active, slopes, new ArrayRealVector(descent.residuals(point).orElseThrow()), point, noise);
        }
        if (!isMinimum) {
            notes.add(
                    "the fit did not converge: these are the best values found, and no minimum; start nearer, give --bounds, or use fixed time steps");
        }
    }

    String status() {
        return !isMinimum ? "not converged" : isDetermined ? "converged" : "undetermined";
    }

    private void analyse(List<Integer> active, double[][] slopes, RealVector residuals, double[] point, double noise) {
        int count = active.size();
        double[] norms = active.stream()
                .mapToDouble(k -> new ArrayRealVector(slopes[k]).getNorm())
                .toArray();
        RealMatrix scaled = new Array2DRowRealMatrix(active.stream()
                        .map(k -> new ArrayRealVector(slopes[k]).unitVector().toArray())
                        .toArray(double[][]::new))
                .transpose();
        SingularValueDecomposition parts = new SingularValueDecomposition(scaled);
        double[] singular = parts.getSingularValues();
        int rank = (int) Arrays.stream(singular)
                .filter(value -> value > noise * singular[0])
                .count();
        RealMatrix spread = parts.getV().getSubMatrix(0, count - 1, 0, rank - 1);
        for (int mode = 0; mode < rank; mode++) {
            spread.setColumnVector(mode, spread.getColumnVector(mode).mapDivide(singular[mode]));
        }
        RealMatrix inverse = spread.multiplyTransposed(spread);
        RealVector step = inverse.operate(scaled.preMultiply(residuals));
        int spare = residuals.getDimension() - rank;
        double deviation = spare == 0 ? Double.NaN : residuals.getNorm() / Math.sqrt(spare);
        List<String> entangled = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int k = active.get(i);
            int row = i;
            double error = deviation * Math.sqrt(inverse.getEntry(i, i)) / norms[i];
            isMinimum &= Math.abs(step.getEntry(i)) / norms[i] <= Math.max(noise, spare == 0 ? 0 : SETTLED * error);
            if (IntStream.range(rank, count)
                    .anyMatch(mode -> Math.abs(parts.getV().getEntry(row, mode)) > Math.sqrt(noise))) {
                entangled.add(unknowns.get(k).key());
            } else {
                errors[k] = error * unknowns.get(k).slope(point[k]);
            }
            if (errors[k] > Math.abs(unknowns.get(k).value(point[k]))
                    && unknowns.get(k).isPositive()) {
                notes.add("the data hardly fix " + unknowns.get(k).key()
                        + ": its standard error is over its value, and only a rough guide");
            }
        }
        if (!entangled.isEmpty()) {
            isDetermined = false;
            notes.add("the data cannot tell " + String.join(" and ", entangled)
                    + " apart, as only a combination of them has an effect; fix one, or add other data");
        }
        if (spare == 0) {
            notes.add("there are no more values than parameters, so there are no standard errors");
        }
        correlate(active, inverse);
    }

    private void correlate(List<Integer> active, RealMatrix inverse) {
        for (int i = 0; i < active.size(); i++) {
            for (int j = 0; j < active.size(); j++) {
                int a = active.get(i);
                int b = active.get(j);
                correlations[a][b] = Double.isNaN(errors[a] + errors[b])
                        ? Double.NaN
                        : i == j
                                ? 1
                                : inverse.getEntry(i, j) / Math.sqrt(inverse.getEntry(i, i) * inverse.getEntry(j, j));
                if (i < j && Math.abs(correlations[a][b]) > HIGH_CORRELATION) {
                    notes.add(String.format(
                            Locale.ROOT,
                            "the data can hardly tell %s and %s apart: their correlation is %.4f",
                            unknowns.get(a).key(),
                            unknowns.get(b).key(),
                            correlations[a][b]));
                }
            }
        }
    }
}
