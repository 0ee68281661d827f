package org.crossdiff.internal.lanes;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.jspecify.annotations.Nullable;

/**
 * One thread's sums of rows of floats, each times a number or times another row: {@code plus(p, x, at).plus(w, 0, y,
 * at).into(out, at, count)}. The result may replace one of the rows, at the same offset.
 */
public final class RowSum {
    private static final int MOST_TERMS = 8;

    private final Kernels kernels;

    /** By the kinds of the terms: a bit for each, set if its factor is a row, after a leading 1. */
    private final @Nullable Call[] calls = new Call[2 << MOST_TERMS];

    private final float[][] rows = new float[2 * MOST_TERMS][];
    private final int[] offsets = new int[2 * MOST_TERMS];
    private final float[] numbers = new float[MOST_TERMS];
    private int kinds = 1;
    private int rowCount;
    private int numberCount;

    public RowSum(Kernels kernels) {
        this.kernels = kernels;
    }

    public RowSum plus(float factor, float[] row, int at) {
        kinds = 2 * kinds;
        numbers[numberCount++] = factor;
        return take(row, at);
    }

    public RowSum plus(float[] row, int at) {
        return plus(1, row, at);
    }

    public RowSum plus(float[] factors, int factorsAt, float[] row, int at) {
        kinds = 2 * kinds + 1;
        return take(factors, factorsAt).take(row, at);
    }

    /** Writes the sum, and begins a new one. */
    public void into(float[] out, int at, int count) {
        Call call = calls[kinds];
        if (call == null) {
            call = kernels.call(routine(kinds));
            calls[kinds] = call;
        }
        for (int k = 0; k < numberCount; k++) {
            call.with(numbers[k]);
        }
        for (int k = 0; k < rowCount; k++) {
            call.with(rows[k], offsets[k]);
        }
        kinds = 1;
        rowCount = 0;
        numberCount = 0;
        call.with(out, at).run(count);
    }

    /** Returns the routine of a sum whose first {@code byNumbers} terms have numbers as factors, and the rest rows. */
    public static Routine ofTerms(int byNumbers, int byRows) {
        return routine(1 << (byNumbers + byRows) | ((1 << byRows) - 1));
    }

    private RowSum take(float[] row, int at) {
        rows[rowCount] = row;
        offsets[rowCount++] = at;
        return this;
    }

    private static Routine routine(int kinds) {
        return Routine.inFloats(List.of("row sum", kinds), sketch -> {
            Expr sum = sketch.constant(0);
            for (int bit = Integer.highestOneBit(kinds) >> 1; bit > 0; bit >>= 1) {
                Expr factor =
                        (kinds & bit) == 0 ? sketch.number() : sketch.floats().get();
                sum = sum.plus(factor.times(sketch.floats().get()));
            }
            sketch.floats().set(sum);
        });
    }
}
