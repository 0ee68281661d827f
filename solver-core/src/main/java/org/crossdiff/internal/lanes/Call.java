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
public final class Call extends Frame {
    private final Kernels kernels;
    private final Routine routine;
    private final int[] firstRow;
    private final boolean[] feeds;
    private final Loop[] @Nullable [] loops;

    /** By port, the rows that were last copied into the frame. */
    private final @Nullable Object[] bound;

    /** The routine's loop and its wiring, if it has only one and is ready to run. */
    private @Nullable Loop only;

    private int[] wiring = new int[0];
    private int port;
    private int number;
    private boolean numbersChanged = true;

    Call(Kernels kernels, Routine routine) {
        super(routine.firstRow[routine.ports] + routine.scratchRows, routine.ports + 2, routine.shared.length);
        this.kernels = kernels;
        this.routine = routine;
        firstRow = routine.firstRow;
        feeds = routine.feeds;
        loops = new Loop[routine.phases.length][];
        bound = new Object[routine.ports];
        for (int k = 0; k < routine.shared.length; k++) {
            numbers[k] = routine.shared[k].op() == Op.CONSTANT ? routine.shared[k].constant() : 0;
        }
        for (int row = 0; row < routine.scratchRows; row++) {
            if (routine.single) {
                floats[firstRow[routine.ports] + row] = Aligned.floats(routine.strip);
            } else {
                doubles[firstRow[routine.ports] + row] = Aligned.doubles(routine.strip);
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
            bind(rows, doubles);
        }
        return at(at);
    }

    public Call with(float[][] rows, int at) {
        if (bound[port] != rows) {
            bind(rows, floats);
        }
        return at(at);
    }

    /** Supplies a port of one row. A port takes either such rows or arrays of them, never both. */
    public Call with(double[] row, int at) {
        doubles[firstRow[port]] = row;
        return at(at);
    }

    public Call with(float[] row, int at) {
        floats[firstRow[port]] = row;
        return at(at);
    }

    private Call at(int at) {
        offsets[port++] = at;
        return this;
    }

    public Call with(double value) {
        if (numbers[number] != value) {
            numbers[number] = value;
            numbersChanged |= feeds[number];
        }
        number++;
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
        Loop loop = only;
        if (loop == null || numbersChanged) {
            return run(0, count);
        }
        port = 0;
        number = 0;
        return loop.run(this, wiring, 0, count);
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
            code = load(phase);
        }
        double result = 0;
        int strip = routine.scratchRows == 0 ? count : routine.strip;
        for (int from = 0; from < count; from += strip) {
            offsets[routine.ports] = -from;
            offsets[routine.ports + 1] = -from;
            int to = Math.min(count, from + strip);
            for (int leg = 0; leg < legs.length; leg++) {
                double part = code[leg].run(this, legs[leg].wiring(), from, to);
                if (part != 0) {
                    result = routine.single ? Math.max(result, part) : result + part;
                }
            }
        }
        return result;
    }

    private Loop[] load(int phase) {
        Leg[] legs = routine.phases[phase];
        Loop[] code = kernels.loops(legs);
        loops[phase] = code;
        if (phase == 0 && legs.length == 1) {
            only = code[0];
            wiring = legs[0].wiring();
        }
        return code;
    }

    private void bind(Object[] rows, Object[] table) {
        System.arraycopy(rows, 0, table, firstRow[port], firstRow[port + 1] - firstRow[port]);
        bound[port] = rows;
    }

    private void deriveNumbers() {
        for (int k : routine.derived) {
            Step step = routine.shared[k];
            numbers[k] = step.op().apply(numbers[step.a()], numbers[step.b()], numbers[step.c()]);
        }
        numbersChanged = false;
    }
}
