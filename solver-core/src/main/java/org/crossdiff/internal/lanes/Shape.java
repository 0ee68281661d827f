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

    /** The steps that are stored at the end, and the operand that each goes to, or {@link #REDUCTION}. */
    final List<Integer> stored = new ArrayList<>();

    final List<Integer> targets = new ArrayList<>();

    Shape(boolean single, boolean manyRuns, String name) {
        this.name = name;
        this.single = single;
        this.manyRuns = manyRuns;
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
                && targets.equals(shape.targets);
    }

    @Override
    public int hashCode() {
        return (steps.hashCode() * 31 + operandPorts.hashCode()) * 31 + stored.hashCode();
    }
}
