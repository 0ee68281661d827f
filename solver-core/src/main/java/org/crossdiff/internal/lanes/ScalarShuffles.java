package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.FLOAT_HEAD;

/** {@link Shuffles} in plain loops. */
final class ScalarShuffles implements Shuffles {
    @Override
    public void unzip(float[] out, int evenAt, int oddAt, float[] x, int xAt, int count) {
        for (int k = 0; k < count; k++) {
            out[FLOAT_HEAD + evenAt + k] = x[FLOAT_HEAD + xAt + 2 * k];
            out[FLOAT_HEAD + oddAt + k] = x[FLOAT_HEAD + xAt + 2 * k + 1];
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
