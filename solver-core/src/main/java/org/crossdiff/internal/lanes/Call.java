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

    /** Whether a loop is still a stand-in, and how many were {@linkplain VectorCode#finished compiled} at the last look. */
    private boolean standsIn;

    private int compiled;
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
        put(doubles, firstRow[port], row);
        return at(at);
    }

    public Call with(float[] row, int at) {
        put(floats, firstRow[port], row);
        return at(at);
    }

    /** Moves a port whose rows are bound. */
    public Call at(int at) {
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
        return loop.runSurely(this, wiring, 0, count);
    }

    public double run(int phase, int count) {
        return runLanes(phase, 0, count);
    }

    /** Runs the first phase on several runs of {@code count} lanes, which start {@code pitch} apart in every port. */
    public void runMany(int count, int runs, int pitch) {
        if (Jit.IS_EAGER) {
            runWithGaps(count, runs, pitch);
        } else {
            OutOfLine.run(() -> runWithGaps(count, runs, pitch));
        }
    }

    private void runWithGaps(int count, int runs, int pitch) {
        int atOnce = routine.scratchRows == 0 ? runs : Math.max(1, (routine.strip - count) / pitch + 1);
        if (atOnce == 1) {
            for (int k = 0; k < runs; k++) {
                runLanes(0, k * pitch, k * pitch + count);
            }
            return;
        }
        Leg[] legs = routine.phases[0];
        Loop[] code = ready(0);
        run = count;
        gap = pitch - count;
        for (int first = 0; first < runs; first += atOnce) {
            int from = first * pitch;
            int to = Math.min(runs, first + atOnce) * pitch - gap;
            startScratchAt(from);
            for (int leg = 0; leg < legs.length; leg++) {
                code[leg].runWithGaps(this, legs[leg].wiring(), from, to);
            }
        }
        gap = 0;
    }

    private double runLanes(int phase, int first, int end) {
        Leg[] legs = routine.phases[phase];
        Loop[] code = ready(phase);
        double result = 0;
        int strip = routine.scratchRows == 0 ? end - first : routine.strip;
        for (int from = first; from < end; from += strip) {
            startScratchAt(from);
            int to = Math.min(end, from + strip);
            for (int leg = 0; leg < legs.length; leg++) {
                double part = code[leg].runSurely(this, legs[leg].wiring(), from, to);
                if (part != 0) {
                    result = Loop.combine(routine.single, result, part);
                }
            }
        }
        return result;
    }

    private Loop[] ready(int phase) {
        port = 0;
        number = 0;
        if (numbersChanged) {
            deriveNumbers();
        }
        Loop[] code = loops[phase];
        if (code == null) {
            code = kernels.loops(routine.phases[phase]);
            loops[phase] = code;
            upgrade();
        } else if (standsIn && compiled != VectorCode.finished()) {
            upgrade();
        }
        return code;
    }

    private void startScratchAt(int lane) {
        offsets[routine.ports] = -lane;
        offsets[routine.ports + 1] = -lane;
    }

    private void upgrade() {
        compiled = VectorCode.finished();
        standsIn = false;
        for (Loop[] code : loops) {
            for (int leg = 0; code != null && leg < code.length; leg++) {
                code[leg] = code[leg].best();
                standsIn |= code[leg] instanceof StandIn;
            }
        }
        Loop[] first = loops[0];
        if (first != null && first.length == 1 && !(first[0] instanceof StandIn)) {
            only = first[0];
            wiring = routine.phases[0][0].wiring();
        }
    }

    private void bind(Object[] rows, Object[] table) {
        if (Jit.IS_EAGER) {
            copyRows(rows, table);
        } else {
            OutOfLine.run(() -> copyRows(rows, table));
        }
    }

    /** A bulk copy would mark the collector's cards every time, in lines that other threads mark too. */
    private void copyRows(Object[] rows, Object[] table) {
        for (int row = firstRow[port]; row < firstRow[port + 1]; row++) {
            put(table, row, rows[row - firstRow[port]]);
        }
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
