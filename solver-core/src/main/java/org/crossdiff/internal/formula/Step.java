package org.crossdiff.internal.formula;

/** One operation of a program. Operands are the numbers of earlier steps; unused ones are 0. */
public record Step(Op op, int a, int b, int c, double constant) {
    public static Step constant(double value) {
        return new Step(Op.CONSTANT, 0, 0, 0, value);
    }

    public static Step of(Op op, int a, int b) {
        return new Step(op, a, b, 0, 0);
    }

    public int operand(int index) {
        return index == 0 ? a : index == 1 ? b : c;
    }

    // Written out because the generated methods take tens of milliseconds to link at start-up.
    @Override
    public boolean equals(Object other) {
        return other instanceof Step step
                && op == step.op
                && a == step.a
                && b == step.b
                && c == step.c
                && Double.compare(constant, step.constant) == 0;
    }

    @Override
    public int hashCode() {
        return ((op.hashCode() * 8191 + a) * 8191 + b) * 8191 + c + Double.hashCode(constant);
    }
}
