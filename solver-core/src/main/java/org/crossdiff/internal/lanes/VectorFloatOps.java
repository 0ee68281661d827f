package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.FLOAT_HEAD;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** {@link FloatOps} on SIMD lanes. No vector leaves its method: one passed to a call that is not inlined is boxed. */
final class VectorFloatOps implements FloatOps {
    private static final VectorSpecies<Float> LANES = Species.FLOATS;
    private static final VectorSpecies<Double> WORDS = Species.DOUBLES;
    private static final VectorShuffle<Float> EVENS = Species.shuffle(4, 0);
    private static final VectorShuffle<Float> ODDS = Species.shuffle(4, 2);
    private static final VectorShuffle<Float> LOWER_TWICE = Species.shuffle(1, 0);
    private static final VectorShuffle<Float> UPPER_TWICE = Species.shuffle(1, LANES.length());
    private static final VectorMask<Float> UPPER_HALF = VectorMask.fromLong(LANES, -1L << (LANES.length() / 2));
    private static final VectorMask<Float> ODD_LANES = VectorMask.fromLong(LANES, 0xAAAA);

    @Override
    public void combine(float[] out, int outAt, float p, float[] x, int xAt, float q, float[] y, int yAt, int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector.fromArray(LANES, x, xAt + k)
                    .fma(
                            FloatVector.broadcast(LANES, p),
                            FloatVector.fromArray(LANES, y, yAt + k).mul(q))
                    .intoArray(out, outAt + k);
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
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector.fromArray(LANES, x, xAt + k)
                    .mul(s)
                    .fma(FloatVector.fromArray(LANES, y, yAt + k), FloatVector.fromArray(LANES, base, baseAt + k))
                    .intoArray(out, outAt + k);
        }
    }

    @Override
    public void reciprocal(float[] out, int outAt, float[] x, int xAt, int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector.broadcast(LANES, 1)
                    .div(FloatVector.fromArray(LANES, x, xAt + k))
                    .intoArray(out, outAt + k);
        }
    }

    @Override
    public void addBoth(float[] out, int outAt, float[] x, int xAt, float[] y, int yAt, int count) {
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector.fromArray(LANES, out, outAt + k)
                    .add(FloatVector.fromArray(LANES, x, xAt + k).add(FloatVector.fromArray(LANES, y, yAt + k)))
                    .intoArray(out, outAt + k);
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
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector.fromArray(LANES, q, qAt + k)
                    .fma(
                            FloatVector.fromArray(LANES, y, yAt + k),
                            FloatVector.fromArray(LANES, p, pAt + k)
                                    .fma(
                                            FloatVector.fromArray(LANES, x, xAt + k),
                                            FloatVector.fromArray(LANES, base, baseAt + k)))
                    .intoArray(out, outAt + k);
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
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector here = FloatVector.fromArray(LANES, x, at + k);
            FloatVector below = FloatVector.fromArray(LANES, p, belowAt + k)
                    .mul(FloatVector.fromArray(LANES, x, lowerAt + k))
                    .sub(FloatVector.fromArray(LANES, q, belowAt + k).mul(here));
            FloatVector above = FloatVector.fromArray(LANES, p, aboveAt + k)
                    .mul(here)
                    .sub(FloatVector.fromArray(LANES, q, aboveAt + k)
                            .mul(FloatVector.fromArray(LANES, x, upperAt + k)));
            FloatVector.fromArray(LANES, base, baseAt + k).add(below.sub(above)).intoArray(out, k);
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
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector first0 = FloatVector.fromArray(LANES, x0, xAt + k);
            FloatVector first1 = FloatVector.fromArray(LANES, x1, xAt + k);
            FloatVector second0 = FloatVector.fromArray(LANES, y0, yAt + k);
            FloatVector second1 = FloatVector.fromArray(LANES, y1, yAt + k);
            FloatVector.fromArray(LANES, q01, qAt + k)
                    .fma(
                            second1,
                            FloatVector.fromArray(LANES, q00, qAt + k)
                                    .fma(
                                            second0,
                                            FloatVector.fromArray(LANES, p01, pAt + k)
                                                    .fma(
                                                            first1,
                                                            FloatVector.fromArray(LANES, p00, pAt + k)
                                                                    .fma(
                                                                            first0,
                                                                            FloatVector.fromArray(
                                                                                    LANES, base0, baseAt + k)))))
                    .intoArray(out0, k);
            FloatVector.fromArray(LANES, q11, qAt + k)
                    .fma(
                            second1,
                            FloatVector.fromArray(LANES, q10, qAt + k)
                                    .fma(
                                            second0,
                                            FloatVector.fromArray(LANES, p11, pAt + k)
                                                    .fma(
                                                            first1,
                                                            FloatVector.fromArray(LANES, p10, pAt + k)
                                                                    .fma(
                                                                            first0,
                                                                            FloatVector.fromArray(
                                                                                    LANES, base1, baseAt + k)))))
                    .intoArray(out1, k);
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
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector first = FloatVector.fromArray(LANES, x0, xAt + k).mul(s);
            FloatVector second = FloatVector.fromArray(LANES, x1, xAt + k).mul(s);
            FloatVector.fromArray(LANES, p01, pAt + k)
                    .fma(
                            second,
                            FloatVector.fromArray(LANES, p00, pAt + k)
                                    .fma(
                                            first,
                                            FloatVector.fromArray(LANES, out0, outAt + k)
                                                    .mul(keep)))
                    .intoArray(out0, outAt + k);
            FloatVector.fromArray(LANES, p11, pAt + k)
                    .fma(
                            second,
                            FloatVector.fromArray(LANES, p10, pAt + k)
                                    .fma(
                                            first,
                                            FloatVector.fromArray(LANES, out1, outAt + k)
                                                    .mul(keep)))
                    .intoArray(out1, outAt + k);
        }
    }

    @Override
    public float largest(float[] x, int xAt, int count) {
        // Java's max takes five instructions in lanes, and a chain of them is slow; NaN is tracked by a sum instead.
        FloatVector most = FloatVector.zero(LANES);
        FloatVector poison = FloatVector.zero(LANES);
        for (int k = FLOAT_HEAD; k < FLOAT_HEAD + count; k += LANES.length()) {
            FloatVector size = FloatVector.fromArray(LANES, x, xAt + k).abs();
            most = most.blend(size, size.compare(VectorOperators.GT, most));
            poison = poison.add(size.mul(0));
        }
        return most.add(poison).reduceLanes(VectorOperators.MAX);
    }

    @Override
    public void unzip(float[] out, int evenAt, int oddAt, float[] x, int count) {
        for (int k = 0; k < count; k += LANES.length()) {
            FloatVector low = FloatVector.fromArray(LANES, x, FLOAT_HEAD + 2 * k);
            FloatVector high = FloatVector.fromArray(LANES, x, FLOAT_HEAD + 2 * k + LANES.length());
            low.rearrange(EVENS).blend(high.rearrange(EVENS), UPPER_HALF).intoArray(out, FLOAT_HEAD + evenAt + k);
            low.rearrange(ODDS).blend(high.rearrange(ODDS), UPPER_HALF).intoArray(out, FLOAT_HEAD + oddAt + k);
        }
    }

    @Override
    public void zip(float[] out, int outAt, float[] x, int evenAt, int oddAt, int count) {
        for (int k = 0; k < count; k += LANES.length()) {
            FloatVector even = FloatVector.fromArray(LANES, x, FLOAT_HEAD + evenAt + k);
            FloatVector odd = FloatVector.fromArray(LANES, x, FLOAT_HEAD + oddAt + k);
            int at = FLOAT_HEAD + outAt + 2 * k;
            even.rearrange(LOWER_TWICE)
                    .blend(odd.rearrange(LOWER_TWICE), ODD_LANES)
                    .intoArray(out, at);
            even.rearrange(UPPER_TWICE)
                    .blend(odd.rearrange(UPPER_TWICE), ODD_LANES)
                    .intoArray(out, at + LANES.length());
        }
    }

    @Override
    public void pack(double[] out, float[] low, float[] high, int at, int count) {
        for (int k = at; k < at + count; k += LANES.length()) {
            FloatVector even = FloatVector.fromArray(LANES, low, FLOAT_HEAD + k);
            FloatVector odd = FloatVector.fromArray(LANES, high, FLOAT_HEAD + k);
            ((DoubleVector) even.rearrange(LOWER_TWICE)
                            .blend(odd.rearrange(LOWER_TWICE), ODD_LANES)
                            .reinterpretShape(WORDS, 0))
                    .intoArray(out, DOUBLE_HEAD + k);
            ((DoubleVector) even.rearrange(UPPER_TWICE)
                            .blend(odd.rearrange(UPPER_TWICE), ODD_LANES)
                            .reinterpretShape(WORDS, 0))
                    .intoArray(out, DOUBLE_HEAD + k + WORDS.length());
        }
    }

    @Override
    public void unpack(float[] low, float[] high, double[] words, int count) {
        for (int k = 0; k < count; k += LANES.length()) {
            FloatVector first = (FloatVector)
                    DoubleVector.fromArray(WORDS, words, DOUBLE_HEAD + k).reinterpretShape(LANES, 0);
            FloatVector second = (FloatVector) DoubleVector.fromArray(WORDS, words, DOUBLE_HEAD + k + WORDS.length())
                    .reinterpretShape(LANES, 0);
            first.rearrange(EVENS).blend(second.rearrange(EVENS), UPPER_HALF).intoArray(low, FLOAT_HEAD + k);
            first.rearrange(ODDS).blend(second.rearrange(ODDS), UPPER_HALF).intoArray(high, FLOAT_HEAD + k);
        }
    }
}
