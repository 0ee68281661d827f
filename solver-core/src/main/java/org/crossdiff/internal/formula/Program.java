package org.crossdiff.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A formula under construction. Constants are folded, and a repeated subexpression becomes one step. */
public final class Program {
    private final List<Step> steps = new ArrayList<>();
    private final Map<Step, Integer> numbers = new HashMap<>();

    public int constant(double value) {
        return intern(Step.constant(value));
    }

    public int add(Op op, int a) {
        return add(op, a, 0, 0);
    }

    public int add(Op op, int a, int b) {
        return add(op, a, b, 0);
    }

    /** Returns the number of the step that holds the result. Operands that the operation lacks are ignored. */
    public int add(Op op, int a, int b, int c) {
        if (op.operands == 0) {
            return intern(Step.of(op, 0, 0));
        }
        int second = op.operands > 1 ? b : a;
        int third = op.operands > 2 ? c : a;
        if (isConstant(a) && isConstant(second) && isConstant(third)) {
            return constant(op.apply(value(a), value(second), value(third)));
        }
        // Of a long sum of shapes, pruning leaves mostly zeros.
        if (op == Op.ADD || op == Op.MULTIPLY) {
            double neutral = op == Op.ADD ? 0 : 1;
            if (isConstant(a) ? value(a) == neutral : isConstant(b) && value(b) == neutral) {
                return isConstant(a) ? b : a;
            }
        }
        // A square's bounds are tighter than those of a product, and it is cheaper than a power.
        if ((op == Op.MULTIPLY && a == b) || (op == Op.POWER && isConstant(b) && value(b) == 2)) {
            return add(Op.SQUARE, a);
        }
        return intern(new Step(op, a, op.operands > 1 ? b : 0, op.operands > 2 ? c : 0, 0));
    }

    /** Adds a step of another program, whose earlier steps have the numbers {@code moved} here. */
    public int copy(Step step, int[] moved) {
        return step.op().operands == 0
                ? intern(step)
                : add(step.op(), moved[step.a()], moved[step.b()], moved[step.c()]);
    }

    /** Returns the steps that one step needs, numbered afresh, with that one last. */
    public Step[] stepsFor(int result) {
        boolean[] needed = new boolean[result + 1];
        needed[result] = true;
        for (int index = result; index >= 0; index--) {
            Step step = steps.get(index);
            if (needed[index]) {
                needed[step.a()] |= step.op().operands > 0;
                needed[step.b()] |= step.op().operands > 1;
                needed[step.c()] |= step.op().operands > 2;
            }
        }
        int[] moved = new int[result + 1];
        List<Step> kept = new ArrayList<>();
        for (int index = 0; index <= result; index++) {
            Step step = steps.get(index);
            if (needed[index]) {
                moved[index] = kept.size();
                kept.add(new Step(step.op(), moved[step.a()], moved[step.b()], moved[step.c()], step.constant()));
            }
        }
        return kept.toArray(new Step[0]);
    }

    public boolean isConstant(int step) {
        return steps.get(step).op() == Op.CONSTANT;
    }

    public int size() {
        return steps.size();
    }

    public Step step(int number) {
        return steps.get(number);
    }

    private double value(int step) {
        return steps.get(step).constant();
    }

    int intern(Step step) {
        Integer known = numbers.putIfAbsent(step, steps.size());
        if (known != null) {
            return known;
        }
        steps.add(step);
        return steps.size() - 1;
    }
}
