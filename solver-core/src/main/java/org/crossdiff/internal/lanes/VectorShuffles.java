package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.FLOAT_HEAD;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** {@link Shuffles} on SIMD lanes. No vector leaves its method: one passed to a call that is not inlined is boxed. */
final class VectorShuffles implements Shuffles {
    private static final VectorSpecies<Float> LANES = Species.FLOATS;
    private static final VectorSpecies<Double> WORDS = Species.DOUBLES;
    private static final VectorShuffle<Float> EVENS = Species.shuffle(4, 0);
    private static final VectorShuffle<Float> ODDS = Species.shuffle(4, 2);
    private static final VectorShuffle<Float> LOWER_TWICE = Species.shuffle(1, 0);
    private static final VectorShuffle<Float> UPPER_TWICE = Species.shuffle(1, LANES.length());
    private static final VectorMask<Float> UPPER_HALF = VectorMask.fromLong(LANES, -1L << (LANES.length() / 2));
    private static final VectorMask<Float> ODD_LANES = VectorMask.fromLong(LANES, 0xAAAA);

    /** Has the grids' shuffles compiled; see {@link Rehearsal}. */
    static void rehearse() {
        Shuffles shuffles = new VectorShuffles();
        float[] row = Aligned.floats(4 * Aligned.STEP);
        for (int call = 0; call < Rehearsal.CALLS; call++) {
            shuffles.zip(row, 0, row, 0, 0, 2 * Aligned.STEP);
            shuffles.unzip(row, 0, 0, row, 0, 2 * Aligned.STEP);
        }
    }

    @Override
    public void unzip(float[] out, int evenAt, int oddAt, float[] x, int xAt, int count) {
        for (int k = 0; k < count; k += LANES.length()) {
            FloatVector low = FloatVector.fromArray(LANES, x, FLOAT_HEAD + xAt + 2 * k);
            FloatVector high = FloatVector.fromArray(LANES, x, FLOAT_HEAD + xAt + 2 * k + LANES.length());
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
