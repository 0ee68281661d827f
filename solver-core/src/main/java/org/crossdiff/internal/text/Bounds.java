package org.crossdiff.internal.text;

import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;

/** Interval arithmetic for each operation: bounds on its value, and on its derivative. */
final class Bounds {
    private static final Interval EITHER = new Interval(0, 1);
    private static final Interval TWO = Interval.of(2);

    private Bounds() {}

    static Interval value(Op op, Interval a, Interval b, Interval c) {
        return switch (op) {
            case NEGATE -> a.negate();
            case SQUARE -> a.square();
            case ABS -> a.abs();
            case SIN -> wave(op, a, Math.PI / 2);
            case COS -> wave(op, a, 0);
            case TAN -> holdsMultiple(a, Math.PI / 2, Math.PI) ? Interval.UNKNOWN : rising(op, a, b);
            case EXP, LOG, SQRT, TANH, ERF, FLOOR, MIN, MAX -> rising(op, a, b);
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> a.over(b);
            case POWER -> power(a, b);
            case LESS, AT_MOST -> Interval.between(op.apply(a.high(), b.low(), 0), op.apply(a.low(), b.high(), 0));
            case EQUAL -> truth(a.minus(b).isZero(), a.minus(b).excludesZero(), a, b);
            case AND -> truth(a.excludesZero() && b.excludesZero(), a.isZero() || b.isZero(), a, b);
            case OR -> truth(a.excludesZero() || b.excludesZero(), a.isZero() && b.isZero(), a, b);
            case IF -> a.excludesZero() ? b : a.isZero() ? c : a.isKnown() ? b.hull(c) : Interval.UNKNOWN;
            default -> throw new IllegalStateException(op + " is no operation of a user's formula");
        };
    }

    /** Bounds the derivative of a step, from the bounds on all values and on the derivatives of earlier steps. */
    static Interval slope(Step step, Interval result, Interval[] values, Interval[] slopes) {
        Interval a = values[step.a()];
        Interval b = values[step.b()];
        Interval da = slopes[step.a()];
        Interval db = step.op().operands > 1 ? slopes[step.b()] : Interval.ZERO;
        Interval dc = step.op().operands > 2 ? slopes[step.c()] : Interval.ZERO;
        if (result.isPoint() || (da.isZero() && db.isZero() && dc.isZero())) {
            return Interval.ZERO;
        }
        return switch (step.op()) {
            case NEGATE -> da.negate();
            case SQUARE -> TWO.times(a).times(da);
            case SIN -> wave(Op.COS, a, 0).times(da);
            case COS -> wave(Op.SIN, a, Math.PI / 2).times(da).negate();
            case TAN -> Interval.ONE.plus(result.square()).times(da);
            case EXP -> result.times(da);
            case LOG -> da.over(a);
            case SQRT -> da.over(TWO.times(result));
            case TANH -> Interval.ONE.minus(result.square()).times(da);
            case ERF ->
                rising(Op.EXP, a.square().negate(), a)
                        .times(Interval.of(2 / Math.sqrt(Math.PI)))
                        .times(da);
            case ABS -> a.low() >= 0 ? da : a.high() <= 0 ? da.negate() : da.hull(da.negate());
            case ADD -> da.plus(db);
            case SUBTRACT -> da.minus(db);
            case MULTIPLY -> da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(result.times(db)).over(b);
            case POWER ->
                b.times(power(a, b.minus(Interval.ONE)))
                        .times(da)
                        .plus(
                                db.isZero()
                                        ? db
                                        : result.times(rising(Op.LOG, a, a)).times(db));
            case MIN -> a.high() <= b.low() ? da : b.high() <= a.low() ? db : da.hull(db);
            case MAX -> a.high() <= b.low() ? db : b.high() <= a.low() ? da : da.hull(db);
            case IF -> a.excludesZero() ? db : a.isZero() ? dc : da.isZero() ? db.hull(dc) : Interval.UNKNOWN;
            default -> Interval.UNKNOWN;
        };
    }

    /** Like {@link #slope}, but away from the step's own jumps. */
    static Interval slopeBetweenBreaks(Step step, Interval result, Interval[] values, Interval[] slopes) {
        return switch (step.op()) {
            case FLOOR, LESS, AT_MOST, EQUAL, AND, OR -> Interval.ZERO;
            default -> slope(step, result, values, slopes);
        };
    }

    private static Interval rising(Op op, Interval a, Interval b) {
        return Interval.between(op.apply(a.low(), b.low(), 0), op.apply(a.high(), b.high(), 0));
    }

    private static Interval truth(boolean always, boolean never, Interval a, Interval b) {
        return always ? Interval.ONE : never ? Interval.ZERO : a.isKnown() && b.isKnown() ? EITHER : Interval.UNKNOWN;
    }

    private static Interval wave(Op op, Interval a, double crest) {
        Interval ends = rising(op, a, a);
        if (a.isPoint() || !ends.isKnown()) {
            return ends;
        }
        return new Interval(
                holdsMultiple(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low(),
                holdsMultiple(a, crest, 2 * Math.PI) ? 1 : ends.high());
    }

    private static boolean holdsMultiple(Interval a, double offset, double period) {
        return Math.ceil((a.low() - offset) / period) <= (a.high() - offset) / period;
    }

    private static Interval power(Interval base, Interval exponent) {
        if (base.low() < 0 && !(exponent.isPoint() && exponent.low() == Math.rint(exponent.low()))) {
            return Interval.UNKNOWN;
        }
        Interval range = powers(base, exponent.low());
        if (!exponent.isPoint()) {
            range = range.hull(powers(base, exponent.high()));
        }
        if (base.excludesZero() || exponent.isZero()) {
            return range;
        }
        return exponent.low() > 0 ? range.hull(Interval.ZERO) : Interval.UNKNOWN;
    }

    private static Interval powers(Interval base, double exponent) {
        return Interval.between(StrictMath.pow(base.low(), exponent), StrictMath.pow(base.high(), exponent));
    }
}
