package org.crossdiff.internal.formula;

import static java.util.Objects.requireNonNull;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Traces a user's formula for speed. Powers, exponentials and logarithms go to their vector forms, and a product of exponentials, as in
 * Vignes's rule, becomes one.
 */
public final class LaneFormula {
    private static final double MOST_EXPONENT = 700;
    private static final int MOST_WHOLE_POWER = 1024;

    private final Step[] steps;
    private final Trace trace;
    private final @Nullable Expr[] values;

    /** The logarithm of each step that is known by that. Its value is traced only if it is needed. */
    private final @Nullable Expr[] logs;

    /** The steps may have inputs, but no coordinates. */
    public LaneFormula(Step[] steps, Trace trace, IntFunction<Expr> inputs) {
        this.steps = steps;
        this.trace = trace;
        values = new Expr[steps.length];
        logs = new Expr[steps.length];
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            logs[index] = logOf(step);
            if (logs[index] == null) {
                values[index] = step.op() == Op.INPUT ? inputs.apply((int) step.constant()) : valueOf(step);
            }
        }
    }

    public Expr value() {
        return value(steps.length - 1);
    }

    public Expr reciprocal() {
        Expr log = logs[steps.length - 1];
        return log == null ? value().reciprocal() : exp(log.negated());
    }

    private Expr value(int index) {
        Expr value = values[index];
        if (value == null) {
            value = exp(requireNonNull(logs[index]));
            values[index] = value;
        }
        return value;
    }

    private @Nullable Expr logOf(Step step) {
        if (step.op() == Op.EXP) {
            return value(step.a());
        }
        Expr a = step.op().operands == 2 ? knownLog(step.a()) : null;
        if (a != null && step.op() == Op.POWER) {
            return a.times(value(step.b()));
        }
        Expr b = a != null && (step.op() == Op.MULTIPLY || step.op() == Op.DIVIDE) ? knownLog(step.b()) : null;
        return a == null || b == null ? null : step.op() == Op.MULTIPLY ? a.plus(b) : a.minus(b);
    }

    private @Nullable Expr knownLog(int index) {
        Step step = steps[index];
        return step.op() == Op.CONSTANT && step.constant() > 0 && Double.isFinite(step.constant())
                ? trace.constant(StrictMath.log(step.constant()))
                : logs[index];
    }

    private Expr valueOf(Step step) {
        if (step.op() == Op.CONSTANT) {
            return trace.constant(step.constant());
        }
        Expr a = value(step.a());
        Expr b = step.op().operands > 1 ? value(step.b()) : a;
        return switch (step.op()) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case NEGATE -> a.negated();
            case LOG -> a.ifPositive(log(a), atZero(a, a.constant(Double.NEGATIVE_INFINITY)));
            case POWER -> power(a, b, steps[step.b()]);
            default -> trace.apply(step.op(), a, b, step.op().operands > 2 ? value(step.c()) : a);
        };
    }

    private static Expr power(Expr base, Expr exponent, Step given) {
        double whole = given.op() == Op.CONSTANT ? Math.rint(given.constant()) : Double.NaN;
        if (whole == given.constant() && Math.abs(whole) <= MOST_WHOLE_POWER) {
            Expr product = base.constant(1);
            Expr factor = base;
            for (int left = (int) Math.abs(whole); left > 0; left /= 2, factor = factor.squared()) {
                product = left % 2 == 1 ? product.times(factor) : product;
            }
            return whole < 0 ? product.reciprocal() : product;
        }
        Expr ofZero = exponent.ifPositive(
                base.constant(0),
                exponent.negated().ifPositive(base.constant(Double.POSITIVE_INFINITY), base.constant(1)));
        return base.ifPositive(exp(exponent.times(log(base))), atZero(base, ofZero));
    }

    /** Returns a value where an argument that is not positive is 0, and else NaN. */
    private static Expr atZero(Expr argument, Expr value) {
        return argument.plus(Double.MIN_NORMAL).ifPositive(value, value.constant(Double.NaN));
    }

    private static Expr log(Expr x) {
        return Logarithm.ofRatio(x, x.constant(1));
    }

    /** NaN stays NaN. */
    private static Expr exp(Expr x) {
        return Exponential.of(x.constant(-MOST_EXPONENT)
                .apply(Op.GREATER, x.constant(MOST_EXPONENT).apply(Op.LESSER, x)));
    }
}
