package org.crossdiff.internal.lanes;

import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.lanes.Routine.Leg;
import org.jspecify.annotations.Nullable;

/**
 * One thread's handle on a routine. Each {@code with} supplies the next port or the next number; they stay bound from
 * run to run. Counts are multiples of {@link Aligned#STEP}, unless the kernels are scalar; and at most a {@link
 * Aligned#BLOCK} if there are several phases.
 */
public final class Call {
    private final Kernels kernels;
    private final Routine routine;
    private final Frame frame;
    private final Loop[] @Nullable [] loops;

    /** By port, the rows that were last copied into the frame. */
    private final @Nullable Object[] bound;

    private int port;
    private int number;
    private boolean numbersChanged = true;

    Call(Kernels kernels, Routine routine) {
        this.kernels = kernels;
        this.routine = routine;
        int scratch = routine.firstRow[routine.ports];
        frame = new Frame(scratch + routine.scratchRows, routine.ports + 2, routine.shared.length);
        loops = new Loop[routine.phases.length][];
        bound = new Object[routine.ports];
        for (int row = scratch; row < scratch + routine.scratchRows; row++) {
            if (routine.single) {
                frame.floats[row] = Aligned.floats(routine.strip);
            } else {
                frame.doubles[row] = Aligned.doubles(routine.strip);
            }
        }
    }

    /** Goes to a port and a number, so that the others need not be supplied again. */
    public Call from(int port, int number) {
        this.port = port;
        this.number = number;
        return this;
    }

    /** While an array of rows stays bound, its elements must stay the same rows. */
    public Call with(double[][] rows, int at) {
        if (bound[port] != rows) {
            bind(rows, frame.doubles);
        }
        frame.offsets[port++] = at;
        return this;
    }

    public Call with(float[][] rows, int at) {
        if (bound[port] != rows) {
            bind(rows, frame.floats);
        }
        frame.offsets[port++] = at;
        return this;
    }

    /** Supplies a port of one row. A port takes either such rows or arrays of them, never both. */
    public Call with(double[] row, int at) {
        frame.doubles[routine.firstRow[port]] = row;
        frame.offsets[port++] = at;
        return this;
    }

    public Call with(float[] row, int at) {
        frame.floats[routine.firstRow[port]] = row;
        frame.offsets[port++] = at;
        return this;
    }

    public Call with(double value) {
        numbersChanged |= routine.feeds[number] && frame.numbers[number] != value;
        frame.numbers[number++] = value;
        return this;
    }

    /** Supplies the first so many of some numbers. */
    public Call withEach(double[] values, int count) {
        for (int k = 0; k < count; k++) {
            with(values[k]);
        }
        return this;
    }

    /** Runs the first phase, and returns what it {@link Sketch#reduce reduces}. */
    public double run(int count) {
        return run(0, count);
    }

    public double run(int phase, int count) {
        port = 0;
        number = 0;
        if (numbersChanged) {
            deriveNumbers();
        }
        Leg[] legs = routine.phases[phase];
        Loop[] code = loops[phase];
        if (code == null) {
            code = kernels.loops(legs);
            loops[phase] = code;
        }
        double result = 0;
        int strip = routine.scratchRows == 0 ? count : routine.strip;
        for (int from = 0; from < count; from += strip) {
            frame.offsets[routine.ports] = -from;
            frame.offsets[routine.ports + 1] = -from;
            for (int leg = 0; leg < legs.length; leg++) {
                double part = code[leg].run(frame, legs[leg].wiring(), from, Math.min(count, from + strip));
                if (part != 0) {
                    result = routine.single ? Math.max(result, part) : result + part;
                }
            }
        }
        return result;
    }

    private void bind(Object[] rows, Object[] table) {
        int first = routine.firstRow[port];
        System.arraycopy(rows, 0, table, first, routine.firstRow[port + 1] - first);
        bound[port] = rows;
    }

    private void deriveNumbers() {
        double[] values = frame.numbers;
        for (int k = routine.numbers; k < routine.shared.length; k++) {
            Step step = routine.shared[k];
            values[k] = step.op() == Op.CONSTANT
                    ? step.constant()
                    : step.op().apply(values[step.a()], values[step.b()], values[step.c()]);
        }
        numbersChanged = false;
    }
}
