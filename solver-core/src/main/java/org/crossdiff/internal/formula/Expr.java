package org.crossdiff.internal.formula;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * A number in a {@link Trace}. Its arithmetic drops zeros and ones, so a law that a case does not use costs it nothing;
 * it fuses a product into the sum that takes it; and it takes p x + q x as (p + q) x where p and q are the same in all
 * lanes. No other rounding is changed.
 */
public final class Expr {
    private final Trace trace;
    private final int number;

    Expr(Trace trace, int number) {
        this.trace = trace;
        this.number = number;
    }

    public static Expr[] each(int count, IntFunction<Expr> term) {
        Expr[] terms = new Expr[count];
        for (int i = 0; i < count; i++) {
            terms[i] = term.apply(i);
        }
        return terms;
    }

    /** Returns the sum of one or more terms, from the first on. */
    public static Expr sum(int count, IntFunction<Expr> term) {
        Expr sum = term.apply(0);
        for (int i = 1; i < count; i++) {
            sum = sum.plus(term.apply(i));
        }
        return sum;
    }

    public static Expr sum(Expr[] terms) {
        return sum(terms.length, i -> terms[i]);
    }

    public static Expr dot(Expr[] x, Expr[] y) {
        return sum(x.length, i -> x[i].times(y[i]));
    }

    /** Returns this + row x, adding the products to this one by one so that each is fused. */
    public Expr plusProducts(Expr[] row, Expr[] x) {
        return sum(x.length + 1, k -> k == 0 ? this : row[k - 1].times(x[k - 1]));
    }

    public Trace trace() {
        return trace;
    }

    /** Returns the number of its step in the trace. */
    public int number() {
        return number;
    }

    public Expr constant(double value) {
        return trace.constant(value);
    }

    public Expr plus(Expr other) {
        if (is(0) || other.is(0)) {
            return is(0) ? other : this;
        }
        if (other.op() == Op.NEGATE) {
            return minus(other.operand(0));
        }
        if (op() == Op.NEGATE) {
            return other.minus(operand(0));
        }
        if (isScaled() && other.isScaled() && operand(1).number == other.operand(1).number) {
            return operand(0).plus(other.operand(0)).times(operand(1));
        }
        if (other.isProduct()) {
            return other.fusedWith(this);
        }
        return isProduct() ? fusedWith(other) : apply(Op.ADD, other);
    }

    public Expr minus(Expr other) {
        if (is(0) || other.is(0) || other.op() == Op.NEGATE || other.isScaled()) {
            return plus(other.negated());
        }
        if (op() == Op.NEGATE) {
            return operand(0).plus(other).negated();
        }
        return other.op() == Op.MULTIPLY
                ? trace.apply(Op.FMA, other.operand(0).apply(Op.NEGATE), other.operand(1), this)
                : apply(Op.SUBTRACT, other);
    }

    /** A factor that is the same in all lanes comes first, and takes any sign. */
    public Expr times(Expr other) {
        if (is(0) || other.is(0)) {
            return constant(0);
        }
        if (is(1) || other.is(1)) {
            return is(1) ? other : this;
        }
        if (is(-1) || other.is(-1)) {
            return (is(-1) ? other : this).negated();
        }
        if (varies() && !other.varies()) {
            return other.times(this);
        }
        if (other.op() == Op.NEGATE && other.varies()) {
            return times(other.operand(0)).negated();
        }
        return op() == Op.NEGATE && varies() ? operand(0).times(other).negated() : apply(Op.MULTIPLY, other);
    }

    public Expr over(Expr other) {
        return is(0) || other.is(1) ? this : apply(Op.DIVIDE, other);
    }

    public Expr negated() {
        if (is(0) || op() == Op.NEGATE) {
            return is(0) ? this : operand(0);
        }
        return isScaled() ? operand(0).negated().times(operand(1)) : apply(Op.NEGATE);
    }

    public Expr plus(double other) {
        return plus(constant(other));
    }

    public Expr times(double other) {
        return times(constant(other));
    }

    public Expr reciprocal() {
        return constant(1).over(this);
    }

    public Expr squared() {
        return times(this);
    }

    /** Returns the polynomial in this with these coefficients, from the constant one up. */
    public Expr polynomial(double... coefficients) {
        Expr sum = constant(coefficients[coefficients.length - 1]);
        for (int power = coefficients.length - 2; power >= 0; power--) {
            sum = sum.times(this).plus(coefficients[power]);
        }
        return sum;
    }

    public Expr ifPositive(Expr then, Expr otherwise) {
        return then.number == otherwise.number ? then : trace.apply(Op.SELECT, this, then, otherwise);
    }

    public Expr apply(Op op) {
        return trace.apply(op, this, this, this);
    }

    public Expr apply(Op op, Expr other) {
        return trace.apply(op, this, other, this);
    }

    /** Returns the same value as a variable of its own: derivatives stop at it, and can be taken by it. */
    public Expr held() {
        return trace.hold(this, List::of);
    }

    /** Returns the same value, kept from being fused into sums: for a product that is used often, or must round alike. */
    public Expr rounded() {
        return isProduct() ? withSlopes(() -> List.of(new Slope(this, constant(1)))) : this;
    }

    /** Returns the same value with these derivatives in place of its own. They are traced only if they are needed. */
    public Expr withSlopes(Supplier<List<Slope>> slopes) {
        return trace.hold(this, slopes);
    }

    Op op() {
        return trace.step(number).op();
    }

    Expr operand(int index) {
        return new Expr(trace, trace.step(number).operand(index));
    }

    boolean varies() {
        return trace.varies(number);
    }

    private boolean is(double value) {
        return op() == Op.CONSTANT && trace.step(number).constant() == value;
    }

    private boolean isProduct() {
        return op() == Op.MULTIPLY || op() == Op.SQUARE;
    }

    private Expr fusedWith(Expr addend) {
        return trace.apply(Op.FMA, operand(0), operand(op() == Op.SQUARE ? 0 : 1), addend);
    }

    private boolean isScaled() {
        return op() == Op.MULTIPLY && varies() && !operand(0).varies();
    }
}
