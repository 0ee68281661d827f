package org.crossdiff.internal.lanes;

import java.util.Arrays;

/** Stands in by running a {@link StepPlan}. */
class StepLoop extends StandIn {
    private static final int STRIP = 128;

    private final StepPlan plan;
    private final boolean single;
    private final Frame own;

    /** By operand: whether it is a number, and otherwise whether it is a row of floats. */
    private final boolean[] isNumber;

    private final boolean[] isFloats;

    StepLoop(VectorCode code) {
        super(code);
        plan = code.stepPlan();
        Shape shape = code.shape;
        single = shape.single;
        own = new Frame(plan.rows, plan.ownPort + 1, shape.operandPorts.size());
        isNumber = new boolean[shape.operandPorts.size()];
        isFloats = new boolean[isNumber.length];
        for (int row = 0; row < plan.rows; row++) {
            if (row < isNumber.length) {
                isNumber[row] = shape.operandPorts.get(row) == Shape.NUMBER;
                isFloats[row] = !isNumber[row] && shape.floatPorts.get(shape.operandPorts.get(row));
            }
            if (row >= isNumber.length || isNumber[row]) {
                allocate(row);
            }
        }
        plan.constants.forEach((value, row) -> fill(row, value));
    }

    @Override
    double run(Frame frame, int[] wiring, int from, int to) {
        bind(frame, wiring);
        Loop[] loops = plan.loops;
        double result = 0;
        for (int first = from; first < to; first += STRIP) {
            own.offsets[plan.ownPort] = -first;
            int end = Math.min(to, first + STRIP);
            for (int k = 0; k < loops.length; k++) {
                double part = loops[k].run(own, plan.wirings[k], first, end);
                if (part != 0) {
                    result = combine(single, result, part);
                }
            }
            code.noteUse();
        }
        return result;
    }

    private void bind(Frame frame, int[] wiring) {
        for (int port = 0; port < plan.ownPort; port++) {
            own.offsets[port] = frame.offsets[wiring[port]];
        }
        for (int operand = 0; operand < isNumber.length; operand++) {
            int place = wiring[plan.ownPort + operand];
            if (isFloats[operand]) {
                Frame.put(own.floats, operand, frame.floats[place]);
            } else if (!isNumber[operand]) {
                Frame.put(own.doubles, operand, frame.doubles[place]);
            } else if (Double.compare(own.numbers[operand], frame.numbers[place]) != 0) {
                own.numbers[operand] = frame.numbers[place];
                fill(operand, frame.numbers[place]);
            }
        }
    }

    private void allocate(int row) {
        if (single) {
            own.floats[row] = Aligned.floats(STRIP);
        } else {
            own.doubles[row] = Aligned.doubles(STRIP);
        }
    }

    private void fill(int row, double value) {
        if (single) {
            Arrays.fill(own.floats[row], (float) value);
        } else {
            Arrays.fill(own.doubles[row], value);
        }
    }
}
