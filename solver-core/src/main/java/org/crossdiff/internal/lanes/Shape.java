package org.crossdiff.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.jspecify.annotations.Nullable;

/** The body of one loop, apart from the arrays that it runs over. Loops of one shape share their machine code. */
final class Shape {
    static final int NUMBER = -1;
    static final int REDUCTION = -1;

    final boolean single;
    final boolean manyRuns;

    /** For profiles: that of a routine that has this shape. It is no part of the shape. */
    final String name;

    /** An input's constant is the number of its operand. */
    final List<Step> steps = new ArrayList<>();

    /** By port, whether it holds floats. */
    final List<Boolean> floatPorts = new ArrayList<>();

    /** By operand, the port of which it is a row, or {@link #NUMBER}. */
    final List<Integer> operandPorts = new ArrayList<>();

    /** The steps that are stored, the operand that each goes to or {@link #REDUCTION}, and the step that it follows. */
    final List<Integer> stored = new ArrayList<>();

    final List<Integer> targets = new ArrayList<>();
    final List<Integer> storedAfter = new ArrayList<>();

    Shape(boolean single, boolean manyRuns, String name) {
        this.name = name;
        this.single = single;
        this.manyRuns = manyRuns;
    }

    /** Stores a step once the steps so far are done. */
    void store(int step, int target) {
        stored.add(step);
        targets.add(target);
        storedAfter.add(steps.size() - 1);
    }

    /** Returns by step the last step that needs it as an operand, unless it is stored after that. */
    int[] lastUses() {
        int[] lastUse = new int[steps.size()];
        for (int index = 0; index < lastUse.length; index++) {
            for (int k = 0; k < steps.get(index).op().operands; k++) {
                lastUse[steps.get(index).operand(k)] = index;
            }
        }
        for (int k = 0; k < stored.size(); k++) {
            lastUse[stored.get(k)] = storedAfter.get(k) < lastUse[stored.get(k)] ? lastUse[stored.get(k)] : -1;
        }
        return lastUse;
    }

    /** With two lanes a choice takes a dozen operations, and several are quicker in a scalar loop. */
    boolean fitsVectors() {
        int choices = 0;
        for (Step step : steps) {
            if (!VectorWriter.supports(step.op())) {
                return false;
            }
            choices += step.op() == Op.SELECT || step.op() == Op.LESSER || step.op() == Op.GREATER ? 1 : 0;
        }
        return single || choices <= 1 || Species.BITS > 2 * Double.SIZE;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shape shape
                && single == shape.single
                && manyRuns == shape.manyRuns
                && steps.equals(shape.steps)
                && floatPorts.equals(shape.floatPorts)
                && operandPorts.equals(shape.operandPorts)
                && stored.equals(shape.stored)
                && targets.equals(shape.targets)
                && storedAfter.equals(shape.storedAfter);
    }

    @Override
    public int hashCode() {
        return (steps.hashCode() * 31 + operandPorts.hashCode()) * 31 + stored.hashCode();
    }
}
