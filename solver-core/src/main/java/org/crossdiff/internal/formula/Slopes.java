package org.crossdiff.internal.formula;

/** The derivative of each operation by each of its operands. At a kink it is that of one side, and jumps add nothing. */
final class Slopes {
    private Slopes() {}

    static Expr of(Expr result, int operand) {
        Expr a = result.operand(0);
        Expr b = result.operand(1);
        Expr one = result.constant(1);
        Expr zero = result.constant(0);
        boolean first = operand == 0;
        return switch (result.op()) {
            case ADD -> one;
            case NEGATE -> one.negated();
            case SUBTRACT -> first ? one : one.negated();
            case MULTIPLY -> first ? b : a;
            case FMA -> first ? b : operand == 1 ? a : one;
            case DIVIDE -> first ? b.reciprocal() : result.times(b.reciprocal()).negated();
            case SQUARE -> a.times(2);
            case SQRT -> result.constant(0.5).over(result);
            case POWER ->
                first ? b.times(a.apply(Op.POWER, b.minus(one))) : a.ifPositive(result.times(a.apply(Op.LOG)), zero);
            case EXP -> result;
            case LOG -> a.reciprocal();
            case SIN -> a.apply(Op.COS);
            case COS -> a.apply(Op.SIN).negated();
            case TAN -> one.plus(result.squared());
            case TANH -> one.minus(result.squared());
            case ERF -> a.squared().negated().apply(Op.EXP).times(2 / Math.sqrt(Math.PI));
            case ABS -> a.ifPositive(one, one.negated());
            case MIN, LESSER -> b.minus(a).ifPositive(first ? one : zero, first ? zero : one);
            case MAX, GREATER -> a.minus(b).ifPositive(first ? one : zero, first ? zero : one);
            case IF, SELECT ->
                first
                        ? zero
                        : result.trace().apply(result.op(), a, operand == 1 ? one : zero, operand == 1 ? zero : one);
            case ALIGNED -> first ? zero : result.over(b);
            case FLOOR, LESS, AT_MOST, EQUAL, AND, OR, OCTAVES, TWO_TO -> zero;
            case CONSTANT, X, Y, Z, T, INPUT, HELD -> throw new IllegalStateException(result.op() + " has no slope");
        };
    }
}
