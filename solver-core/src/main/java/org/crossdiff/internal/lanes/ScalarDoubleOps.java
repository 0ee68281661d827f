package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.TO_FLOAT;

/** {@link DoubleOps} in plain loops, operation for operation as in the vector twin, so both give the same bits. */
final class ScalarDoubleOps implements DoubleOps {
    @Override
    public void combine(
            double[] out, int outAt, double p, double[] x, int xAt, double q, double[] y, int yAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[outAt + k] = Math.fma(x[xAt + k], p, q * y[yAt + k]);
        }
    }

    @Override
    public void multiplyAdd(
            double[] out,
            int outAt,
            double s,
            double[] x,
            int xAt,
            double[] y,
            int yAt,
            double[] base,
            int baseAt,
            int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[outAt + k] = Math.fma(s * x[xAt + k], y[yAt + k], base[baseAt + k]);
        }
    }

    @Override
    public void reciprocal(double[] out, int outAt, double[] x, int xAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[outAt + k] = 1 / x[xAt + k];
        }
    }

    @Override
    public void addDifference(double[] out, double[] base, double[] x, int xAt, double[] y, int yAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[k] = base[k] + (x[xAt + k] - y[yAt + k]);
        }
    }

    @Override
    public void widen(double[] out, double[] base, double s, float[] x, int xAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[k] = Math.fma(x[xAt + k + TO_FLOAT], s, base[k]);
        }
    }

    @Override
    public void narrowDifference(float[] out, double s, double[] x, double[] y, double[] volume, int at, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[at + k + TO_FLOAT] = (float) (volume[at + k] > 0 ? s * (x[at + k] - y[at + k]) : 0);
        }
    }

    @Override
    public void tilt(double[] u, int at, double a, double[] mean, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double value = u[at + k];
            u[at + k] = Math.fma(value, a - mean[k], value);
        }
    }

    @Override
    public void narrowProduct(float[] out, int outAt, double s, double[] x, int xAt, double[] y, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[outAt + k + TO_FLOAT] = (float) (x[xAt + k] * y[k] * s);
        }
    }

    @Override
    public void imbalance(
            float[] out,
            double s,
            double[] volume,
            double[] u,
            double[] previous,
            int at,
            double[] outflow,
            int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[at + k + TO_FLOAT] = (float) (s * Math.fma(volume[at + k], u[at + k] - previous[at + k], outflow[k]));
        }
    }

    @Override
    public void move(double[] change, double[] u, int uAt, double[] sum, double[] base, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double start = u[uAt + k];
            double wanted = start + change[k];
            double lowest = 0.1 * start;
            double moved = wanted < lowest ? lowest : wanted;
            change[k] = moved;
            sum[k] = base[k] + moved;
        }
    }

    @Override
    public void extremes(double[] least, double[] most, double[] x, int xAt, double[] volume, int volumeAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double low = least[k];
            double high = most[k];
            double value = x[xAt + k];
            double weight = volume[volumeAt + k];
            least[k] = weight > 0 ? value < low ? value : low : low;
            most[k] = weight > 0 ? value > high ? value : high : high;
        }
    }

    @Override
    public void addEntropy(
            double[] sum,
            double[] mass,
            double[] volume,
            double[] u,
            int at,
            double[] logRatio,
            double mean,
            int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double weight = volume[at + k];
            double value = u[at + k];
            sum[k] = Math.fma(weight, Math.fma(value, logRatio[k], mean - value), sum[k]);
            mass[k] = Math.fma(weight, value, mass[k]);
        }
    }

    @Override
    public void logRatio(double[] out, double[] a, int aAt, double[] b, int bAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double x = Math.fma(a[aAt + k], NORMALISER, ABOVE_ZERO);
            double y = b[bAt + k] * NORMALISER;
            long bits = Double.doubleToRawLongBits(y);
            long shift = (Double.doubleToRawLongBits(x) - bits + HALF_BINADE) & EXPONENT;
            double near = Double.longBitsToDouble(bits + shift);
            double e = (double) (shift >> 52);
            double s = (x - near) / (x + near);
            double z = s * s;
            double series = Math.fma(z, 2.0 / 21, 2.0 / 19);
            series = Math.fma(series, z, 2.0 / 17);
            series = Math.fma(series, z, 2.0 / 15);
            series = Math.fma(series, z, 2.0 / 13);
            series = Math.fma(series, z, 2.0 / 11);
            series = Math.fma(series, z, 2.0 / 9);
            series = Math.fma(series, z, 2.0 / 7);
            series = Math.fma(series, z, 2.0 / 5);
            series = Math.fma(series, z, 2.0 / 3);
            out[k] = Math.fma(e, LOG_2, Math.fma(s * z, series, s + s));
        }
    }

    @Override
    public void addFourTerms(double[] out, double[] base, double[] weights, double[][] terms, int first, int count) {
        double p0 = weights[first];
        double p1 = weights[first + 1];
        double p2 = weights[first + 2];
        double p3 = weights[first + 3];
        double[] x0 = terms[first];
        double[] x1 = terms[first + 1];
        double[] x2 = terms[first + 2];
        double[] x3 = terms[first + 3];
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            out[k] = Math.fma(x3[k], p3, Math.fma(x2[k], p2, Math.fma(x1[k], p1, Math.fma(x0[k], p0, base[k]))));
        }
    }
}
