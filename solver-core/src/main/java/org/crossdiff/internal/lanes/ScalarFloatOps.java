package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.FLOAT_HEAD;

/** {@link FloatOps} in plain loops, operation for operation as in the vector twin, so both give the same bits. */
final class ScalarFloatOps implements FloatOps {
    @Override
    public void combine(float[] out, int outAt, float p, float[] x, int xAt, float q, float[] y, int yAt, int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            out[outAt + k] = Math.fma(x[xAt + k], p, q * y[yAt + k]);
        }
    }

    @Override
    public void multiplyAdd(
            float[] out,
            int outAt,
            float s,
            float[] x,
            int xAt,
            float[] y,
            int yAt,
            float[] base,
            int baseAt,
            int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            out[outAt + k] = Math.fma(s * x[xAt + k], y[yAt + k], base[baseAt + k]);
        }
    }

    @Override
    public void reciprocal(float[] out, int outAt, float[] x, int xAt, int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            out[outAt + k] = 1 / x[xAt + k];
        }
    }

    @Override
    public void addBoth(float[] out, int outAt, float[] x, int xAt, float[] y, int yAt, int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            out[outAt + k] = out[outAt + k] + (x[xAt + k] + y[yAt + k]);
        }
    }

    @Override
    public void addProducts(
            float[] out,
            int outAt,
            float[] base,
            int baseAt,
            float[] p,
            int pAt,
            float[] x,
            int xAt,
            float[] q,
            int qAt,
            float[] y,
            int yAt,
            int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            out[outAt + k] = Math.fma(q[qAt + k], y[yAt + k], Math.fma(p[pAt + k], x[xAt + k], base[baseAt + k]));
        }
    }

    @Override
    public void addInflow(
            float[] out,
            float[] base,
            int baseAt,
            float[] p,
            float[] q,
            int belowAt,
            int aboveAt,
            float[] x,
            int lowerAt,
            int at,
            int upperAt,
            int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            float here = x[at + k];
            float below = p[belowAt + k] * x[lowerAt + k] - q[belowAt + k] * here;
            float above = p[aboveAt + k] * here - q[aboveAt + k] * x[upperAt + k];
            out[k] = base[baseAt + k] + (below - above);
        }
    }

    @Override
    public void addBlockProducts2(
            float[][] out,
            float[][] base,
            int baseAt,
            float[][] p,
            int pAt,
            float[][] x,
            int xAt,
            float[][] q,
            int qAt,
            float[][] y,
            int yAt,
            int count) {
        float[] out0 = out[0];
        float[] out1 = out[1];
        float[] base0 = base[0];
        float[] base1 = base[1];
        float[] p00 = p[0];
        float[] p01 = p[1];
        float[] p10 = p[2];
        float[] p11 = p[3];
        float[] x0 = x[0];
        float[] x1 = x[1];
        float[] q00 = q[0];
        float[] q01 = q[1];
        float[] q10 = q[2];
        float[] q11 = q[3];
        float[] y0 = y[0];
        float[] y1 = y[1];
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            float first0 = x0[xAt + k];
            float first1 = x1[xAt + k];
            float second0 = y0[yAt + k];
            float second1 = y1[yAt + k];
            out0[k] = Math.fma(
                    q01[qAt + k],
                    second1,
                    Math.fma(
                            q00[qAt + k],
                            second0,
                            Math.fma(p01[pAt + k], first1, Math.fma(p00[pAt + k], first0, base0[baseAt + k]))));
            out1[k] = Math.fma(
                    q11[qAt + k],
                    second1,
                    Math.fma(
                            q10[qAt + k],
                            second0,
                            Math.fma(p11[pAt + k], first1, Math.fma(p10[pAt + k], first0, base1[baseAt + k]))));
        }
    }

    @Override
    public void blockProduct2(
            float[][] out, int outAt, float keep, float s, float[][] p, int pAt, float[][] x, int xAt, int count) {
        float[] out0 = out[0];
        float[] out1 = out[1];
        float[] p00 = p[0];
        float[] p01 = p[1];
        float[] p10 = p[2];
        float[] p11 = p[3];
        float[] x0 = x[0];
        float[] x1 = x[1];
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            float first = s * x0[xAt + k];
            float second = s * x1[xAt + k];
            out0[outAt + k] = Math.fma(p01[pAt + k], second, Math.fma(p00[pAt + k], first, keep * out0[outAt + k]));
            out1[outAt + k] = Math.fma(p11[pAt + k], second, Math.fma(p10[pAt + k], first, keep * out1[outAt + k]));
        }
    }

    @Override
    public float largest(float[] x, int xAt, int count) {
        float most = 0;
        float poison = 0;
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k++) {
            float size = Math.abs(x[xAt + k]);
            most = size > most ? size : most;
            poison += size * 0;
        }
        return most + poison;
    }

    @Override
    public void unzip(float[] out, int evenAt, int oddAt, float[] x, int count) {
        for (int k = 0; k < count; k++) {
            out[FLOAT_HEAD + evenAt + k] = x[FLOAT_HEAD + 2 * k];
            out[FLOAT_HEAD + oddAt + k] = x[FLOAT_HEAD + 2 * k + 1];
        }
    }

    @Override
    public void zip(float[] out, int outAt, float[] x, int evenAt, int oddAt, int count) {
        for (int k = 0; k < count; k++) {
            out[FLOAT_HEAD + outAt + 2 * k] = x[FLOAT_HEAD + evenAt + k];
            out[FLOAT_HEAD + outAt + 2 * k + 1] = x[FLOAT_HEAD + oddAt + k];
        }
    }

    @Override
    public void pack(double[] out, float[] low, float[] high, int at, int count) {
        for (int k = at; k < at + count; k++) {
            long upper = Float.floatToRawIntBits(high[FLOAT_HEAD + k]);
            long lower = Integer.toUnsignedLong(Float.floatToRawIntBits(low[FLOAT_HEAD + k]));
            out[DOUBLE_HEAD + k] = Double.longBitsToDouble(upper << Integer.SIZE | lower);
        }
    }

    @Override
    public void unpack(float[] low, float[] high, double[] words, int count) {
        for (int k = 0; k < count; k++) {
            long bits = Double.doubleToRawLongBits(words[DOUBLE_HEAD + k]);
            low[FLOAT_HEAD + k] = Float.intBitsToFloat((int) bits);
            high[FLOAT_HEAD + k] = Float.intBitsToFloat((int) (bits >> Integer.SIZE));
        }
    }
}
