package org.crossdiff.internal.average;

import java.util.Arrays;
import org.crossdiff.model.Field;
import org.jspecify.annotations.Nullable;

/**
 * A tensor polynomial that matches a smooth field on a box to round-off. A few hundred samples then stand for thousands
 * of cells, whose averages cost a few multiplications each.
 */
final class ChebyshevFit {
    static final int POINTS = 16;

    private static final double TOLERANCE = 1e-13;
    private static final double NEGLIGIBLE_TERM = 2e-15;

    /** Where a field fades, the error must stay this far below its smallest value, so that traces keep their sign. */
    private static final double TRACE_TOLERANCE = 1e-3;

    private static final double[] POSITIONS = new double[POINTS];
    private static final double[][] TRANSFORM = new double[POINTS][POINTS];

    static {
        int last = POINTS - 1;
        for (int point = 0; point < POINTS; point++) {
            POSITIONS[point] = (1 + StrictMath.cos(Math.PI * point / last)) / 2;
            for (int term = 0; term < POINTS; term++) {
                double halves = (point % last == 0 ? 0.5 : 1) * (term % last == 0 ? 0.5 : 1);
                TRANSFORM[term][point] =
                        halves * 2 / last * StrictMath.cos(Math.PI * (term * point % (2 * last)) / last);
            }
        }
    }

    private final Interval[] box;
    private final Interval sampled;
    private final double[] coefficients;
    private final int[] sizes;
    private final int[] terms = {1, 1, 1};

    /** Receives values along x, for each row of a block in turn. Returns false to stop. */
    interface Rows {
        boolean accept(int row, double[] values);
    }

    private ChebyshevFit(Interval[] box, double[] samples, int[] sizes, Interval sampled) {
        this.box = box;
        this.sizes = sizes;
        this.sampled = sampled;
        // Transforming differences keeps a constant exact.
        double[] data = samples;
        for (int index = 0; index < data.length; index++) {
            data[index] -= sampled.low();
        }
        for (int axis = 0; axis < 3; axis++) {
            data = sizes[axis] > 1 ? contract(data, sizes, axis, TRANSFORM) : data;
        }
        data[0] += sampled.low();
        this.coefficients = data;
    }

    /** Returns the fit along the given axes, or null if the polynomial does not resolve the field. */
    static @Nullable ChebyshevFit of(Field field, Interval[] box, int axes, double scale) {
        int[] sizes = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            sizes[axis] = Chart.has(axes, axis) ? POINTS : 1;
        }
        double[] samples = new double[sizes[0] * sizes[1] * sizes[2]];
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < samples.length; index++) {
            double x = box[0].at(POSITIONS[index % sizes[0]]);
            double y = box[1].at(POSITIONS[index / sizes[0] % sizes[1]]);
            samples[index] = field.at(x, y, box[2].at(POSITIONS[index / (sizes[0] * sizes[1])]), 0);
            if (!Double.isFinite(samples[index])) {
                return null;
            }
            least = Math.min(least, samples[index]);
            most = Math.max(most, samples[index]);
        }
        ChebyshevFit fit = new ChebyshevFit(box, samples, sizes, new Interval(least, most));
        return fit.truncate(scale) ? fit : null;
    }

    Interval sampled() {
        return sampled;
    }

    int terms(int axis) {
        return terms[axis];
    }

    /** Adds {@code weight} times each of an axis's polynomials at a position to {@code sums}. */
    void addBasis(int axis, double position, double weight, double[] sums) {
        double s = terms[axis] == 1 ? 0 : 2 * (position - box[axis].middle()) / box[axis].width();
        double previous = s;
        double current = 1;
        for (int term = 0; term < sums.length; term++) {
            sums[term] += weight * current;
            double next = 2 * s * current - previous;
            previous = current;
            current = next;
        }
    }

    /** Applies a linear functional per cell and axis, {@code [axis][cell][term]}. Returns false if it was stopped. */
    boolean apply(double[][][] functionals, Rows rows) {
        int[] shape = sizes.clone();
        double[] planes = contract(coefficients, shape, 2, functionals[2]);
        shape[2] = functionals[2].length;
        double[] lines = contract(planes, shape, 0, functionals[0]);
        double[] values = new double[functionals[0].length];
        double[][] basis = new double[terms[1]][values.length];
        int row = 0;
        for (int plane = 0; plane < shape[2]; plane++) {
            for (int term = 0; term < basis.length; term++) {
                System.arraycopy(lines, (plane * shape[1] + term) * values.length, basis[term], 0, values.length);
            }
            for (double[] factors : functionals[1]) {
                Arrays.fill(values, 0);
                for (int term = basis.length - 1; term >= 0; term--) {
                    addScaled(factors[term], basis[term], values);
                }
                if (!rows.accept(row++, values)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Drops the terms that are round-off; returns whether the last ones were small enough. */
    private boolean truncate(double scale) {
        double tail = 0;
        int[] degrees = new int[3];
        for (int index = 0; index < coefficients.length; index++) {
            double size = Math.abs(coefficients[index]);
            degrees[0] = index % sizes[0];
            degrees[1] = index / sizes[0] % sizes[1];
            degrees[2] = index / (sizes[0] * sizes[1]);
            if (size > NEGLIGIBLE_TERM * sampled.magnitude()) {
                for (int axis = 0; axis < 3; axis++) {
                    terms[axis] = Math.max(terms[axis], degrees[axis] + 1);
                    tail = degrees[axis] >= POINTS - 2 ? Math.max(tail, size) : tail;
                }
            }
        }
        return tail <= TOLERANCE * Math.max(scale, sampled.magnitude())
                && (sampled.low() < 0 || tail <= TRACE_TOLERANCE * sampled.low());
    }

    private static void addScaled(double factor, double[] source, double[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * source[i];
        }
    }

    /** Multiplies one axis of an array by a matrix, whose rows may be shorter than that axis. */
    private static double[] contract(double[] data, int[] shape, int axis, double[][] matrix) {
        int inner = axis == 0 ? 1 : axis == 1 ? shape[0] : shape[0] * shape[1];
        int outer = data.length / (inner * shape[axis]);
        double[] result = new double[outer * matrix.length * inner];
        int next = 0;
        for (int slab = 0; slab < outer; slab++) {
            for (double[] row : matrix) {
                for (int offset = 0; offset < inner; offset++) {
                    result[next++] = dot(row, data, slab * shape[axis] * inner + offset, inner);
                }
            }
        }
        return result;
    }

    private static double dot(double[] row, double[] data, int start, int stride) {
        double sum = 0;
        for (int i = row.length - 1; i >= 0; i--) {
            sum += row[i] * data[start + i * stride];
        }
        return sum;
    }
}
