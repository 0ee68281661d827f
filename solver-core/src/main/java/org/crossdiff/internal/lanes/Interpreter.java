package org.crossdiff.internal.lanes;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;

/**
 * Runs a {@link Shape} step by step, for one thread. It needs no code of its own, so it suits shapes
 * that see few lanes. Single precision is rounded after each step, which gives the same bits.
 */
final class Interpreter extends Loop {
    private static final int STRIP = 2 * Aligned.STEP;

    private final Step[] steps;
    private final boolean single;
    private final int ports;
    private final int[] operandPorts;
    private final boolean[] isFloats;
    private final int[] stored;
    private final int[] targets;
    private final int[] storedAfter;
    private final double[][] values;

    Interpreter(Shape shape) {
        steps = shape.steps.toArray(new Step[0]);
        single = shape.single;
        ports = shape.floatPorts.size();
        operandPorts = unboxed(shape.operandPorts);
        isFloats = new boolean[operandPorts.length];
        for (int operand = 0; operand < isFloats.length; operand++) {
            isFloats[operand] = operandPorts[operand] != Shape.NUMBER && shape.floatPorts.get(operandPorts[operand]);
        }
        stored = unboxed(shape.stored);
        targets = unboxed(shape.targets);
        storedAfter = unboxed(shape.storedAfter);
        values = new double[steps.length][STRIP];
    }

    @Override
    double run(Frame frame, int[] wiring, int from, int to) {
        double result = 0;
        for (int first = from; first < to; first += STRIP) {
            int count = Math.min(STRIP, to - first);
            int store = 0;
            for (int index = 0; index < steps.length; index++) {
                if (steps[index].op() == Op.INPUT) {
                    load(frame, wiring, index, first, count);
                } else {
                    compute(steps[index], values[index], count);
                }
                for (; store < stored.length && storedAfter[store] == index; store++) {
                    result = combine(single, result, store(frame, wiring, store, first, count));
                }
            }
        }
        return result;
    }

    private void load(Frame frame, int[] wiring, int index, int first, int count) {
        int operand = (int) steps[index].constant();
        int row = wiring[ports + operand];
        if (operandPorts[operand] == Shape.NUMBER) {
            Arrays.fill(values[index], rounded(frame.numbers[row]));
            return;
        }
        int at = frame.offsets[wiring[operandPorts[operand]]] + first;
        if (isFloats[operand]) {
            for (int lane = 0; lane < count; lane++) {
                values[index][lane] = Aligned.get(frame.floats[row], at + lane);
            }
        } else {
            System.arraycopy(frame.doubles[row], Aligned.DOUBLE_HEAD + at, values[index], 0, count);
        }
    }

    private void compute(Step step, double[] result, int count) {
        double[] a = values[step.a()];
        double[] b = values[step.b()];
        double[] c = values[step.c()];
        if (step.op() == Op.CONSTANT) {
            Arrays.fill(result, rounded(step.constant()));
        } else if (step.op() == Op.FMA) {
            for (int lane = 0; lane < count; lane++) {
                // It alone would differ if it were rounded twice.
                result[lane] = single
                        ? Math.fma((float) a[lane], (float) b[lane], (float) c[lane])
                        : Math.fma(a[lane], b[lane], c[lane]);
            }
        } else {
            for (int lane = 0; lane < count; lane++) {
                result[lane] = rounded(step.op().apply(a[lane], b[lane], c[lane]));
            }
        }
    }

    /** Returns what the store adds to the reduction. */
    private double store(Frame frame, int[] wiring, int store, int first, int count) {
        double[] value = values[stored[store]];
        int operand = targets[store];
        if (operand == Shape.REDUCTION) {
            double result = 0;
            for (int lane = 0; lane < count; lane++) {
                double part = single ? magnitude(Float.floatToRawIntBits(Math.abs((float) value[lane]))) : value[lane];
                result = combine(single, result, part);
            }
            return result;
        }
        int row = wiring[ports + operand];
        int at = frame.offsets[wiring[operandPorts[operand]]] + first;
        if (isFloats[operand]) {
            for (int lane = 0; lane < count; lane++) {
                Aligned.set(frame.floats[row], at + lane, (float) value[lane]);
            }
        } else {
            System.arraycopy(value, 0, frame.doubles[row], Aligned.DOUBLE_HEAD + at, count);
        }
        return 0;
    }

    private double rounded(double value) {
        return single ? (float) value : value;
    }

    private static int[] unboxed(List<Integer> list) {
        int[] array = new int[list.size()];
        Arrays.setAll(array, list::get);
        return array;
    }
}
