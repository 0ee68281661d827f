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

    /** By port, a holder for a lone row. */
    private final double[][][] doubleRow;

    private final float[][][] floatRow;
    private int port;
    private int number;
    private boolean numbersChanged = true;

    Call(Kernels kernels, Routine routine) {
        this.kernels = kernels;
        this.routine = routine;
        frame = new Frame(routine.ports + 1, routine.shared.length);
        loops = new Loop[routine.phases.length][];
        doubleRow = new double[routine.ports][1][];
        floatRow = new float[routine.ports][1][];
        if (routine.single) {
            frame.floats[routine.ports] = Aligned.floats(routine.scratchRows, routine.strip);
        } else {
            frame.doubles[routine.ports] = Aligned.doubles(routine.scratchRows, routine.strip);
        }
    }

    /** Goes to a port and a number, so that the others need not be supplied again. */
    public Call from(int port, int number) {
        this.port = port;
        this.number = number;
        return this;
    }

    // A reference is written only if it changes: the collector's card table is shared between threads.
    public Call with(double[][] rows, int at) {
        if (frame.doubles[port] != rows) {
            frame.doubles[port] = rows;
        }
        frame.offsets[port++] = at;
        return this;
    }

    public Call with(float[][] rows, int at) {
        if (frame.floats[port] != rows) {
            frame.floats[port] = rows;
        }
        frame.offsets[port++] = at;
        return this;
    }

    public Call with(double[] row, int at) {
        double[][] holder = doubleRow[port];
        if (holder[0] != row) {
            holder[0] = row;
        }
        return with(holder, at);
    }

    public Call with(float[] row, int at) {
        float[][] holder = floatRow[port];
        if (holder[0] != row) {
            holder[0] = row;
        }
        return with(holder, at);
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
            for (int leg = 0; leg < legs.length; leg++) {
                double part = code[leg].run(frame, legs[leg].wiring(), from, Math.min(count, from + strip));
                if (part != 0) {
                    result = routine.single ? Math.max(result, part) : result + part;
                }
            }
        }
        return result;
    }

    private void deriveNumbers() {
        double[] values = frame.numbers;
        for (int k = routine.numbers; k < values.length; k++) {
            Step step = routine.shared[k];
            values[k] = step.op() == Op.CONSTANT
                    ? step.constant()
                    : step.op().apply(values[step.a()], values[step.b()], values[step.c()]);
        }
        numbersChanged = false;
    }
}
