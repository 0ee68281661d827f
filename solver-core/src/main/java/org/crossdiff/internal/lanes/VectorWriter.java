package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.LaneCalls.Operator.ABS;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.ADD;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.AND;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.DIV;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.FMA;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.MAX;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.MUL;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.NEG;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.SQRT;
import static org.crossdiff.internal.lanes.LaneCalls.Operator.SUB;
import static org.crossdiff.internal.lanes.Lanes.DOUBLES;
import static org.crossdiff.internal.lanes.Lanes.FLOATS;
import static org.crossdiff.internal.lanes.Lanes.INTS;
import static org.crossdiff.internal.lanes.Lanes.LONGS;
import static org.crossdiff.internal.lanes.Lanes.NARROWED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.lanes.LaneCalls.Operator;
import org.crossdiff.internal.lanes.LaneCalls.Place;
import org.objectweb.asm.Type;

/** Writes a loop on vectors. No vector leaves the method: one passed to a call that is not inlined is boxed. */
final class VectorWriter extends LoopWriter {
    /** {@code jvm.options} names the loops by this, to have them compiled at once. */
    static final String CLASS_NAME = "VectorLoop";

    private final LaneCalls calls;
    private final Lanes own;
    /** What a reduction runs in. */
    private final Lanes reduced;

    VectorWriter(Shape shape, boolean onIntrinsics) {
        super(shape, CLASS_NAME, onIntrinsics);
        calls = onIntrinsics ? new IntrinsicCalls(code) : new ApiCalls(code);
        own = shape.single ? FLOATS : DOUBLES;
        reduced = shape.single ? INTS : DOUBLES;
    }

    /** The others have no form in lanes whose bits are sure. */
    static boolean supports(Op op) {
        return switch (op) {
            case CONSTANT, INPUT, NEGATE, SQUARE, SQRT, ABS, ADD, SUBTRACT, MULTIPLY, DIVIDE, FMA -> true;
            case SELECT, LESSER, GREATER, ALIGNED, OCTAVES, TWO_TO -> true;
            default -> false;
        };
    }

    @Override
    int lanes() {
        return own.count();
    }

    @Override
    Type value() {
        return calls.typeOf(own);
    }

    @Override
    Type running() {
        return calls.typeOf(reduced);
    }

    @Override
    void broadcast(Runnable number) {
        calls.broadcast(own, number);
    }

    @Override
    void load(boolean floats, Place place) {
        if (floats && !shape.single) {
            calls.convert(NARROWED, DOUBLES, () -> calls.load(NARROWED, place));
        } else {
            calls.load(own, place);
        }
    }

    @Override
    void store(boolean floats, Place place, int step) {
        if (floats && !shape.single) {
            calls.store(NARROWED, place, () -> calls.convert(DOUBLES, NARROWED, at(step)));
        } else {
            calls.store(own, place, at(step));
        }
    }

    @Override
    void compute(Step step) {
        Runnable a = at(step.a());
        Runnable b = at(step.b());
        Runnable c = at(step.c());
        Runnable result = switch (step.op()) {
            case NEGATE -> apply(own, NEG, a);
            case SQRT -> apply(own, SQRT, a);
            case ABS -> apply(own, ABS, a);
            case SQUARE -> apply(own, MUL, a, a);
            case ADD -> apply(own, ADD, a, b);
            case SUBTRACT -> apply(own, SUB, a, b);
            case MULTIPLY -> apply(own, MUL, a, b);
            case DIVIDE -> apply(own, DIV, a, b);
            case FMA -> apply(own, FMA, a, b, c);
            case SELECT -> lanes() == 2 ? ifPositive(a, b, c) : ifLarger(a, constant(0), b, c);
            case LESSER -> ifLarger(b, a, a, b);
            case GREATER -> ifLarger(a, b, a, b);
            case ALIGNED -> asDoubles(apply(LONGS, ADD, exponentGap(a, b), bits(b)));
            case OCTAVES -> octaves(exponentGap(a, b));
            case TWO_TO -> asDoubles(shifted(bits(apply(own, ADD, a, constant(Op.TO_EXPONENT))), -52));
            default -> throw new IllegalStateException(step.op() + " has no form in lanes");
        };
        result.run();
    }

    @Override
    void startReduction() {
        calls.broadcast(reduced, () -> code.visitInsn(shape.single ? ICONST_0 : DCONST_0));
    }

    @Override
    void reduce(int running, int step) {
        if (shape.single) {
            Runnable magnitude = () -> calls.reinterpret(FLOATS, INTS, apply(FLOATS, ABS, at(step)));
            calls.lanewise(INTS, MAX, soFar(running), magnitude);
        } else {
            calls.lanewise(DOUBLES, ADD, soFar(running), at(step));
        }
    }

    @Override
    void endReduction(int running) {
        calls.reduce(reduced, shape.single ? MAX : ADD, () -> code.visitVarInsn(ALOAD, running));
        if (shape.single) {
            code.visitMethodInsn(INVOKESTATIC, HOME + "Loop", "magnitude", "(I)D", false);
        }
    }

    @Override
    void saveReduction(int running, Place place) {
        Runnable value = () -> code.visitVarInsn(ALOAD, running);
        calls.store(own, place, shape.single ? () -> calls.reinterpret(INTS, FLOATS, value) : value);
    }

    private Runnable soFar(int running) {
        return () -> {
            code.visitVarInsn(ALOAD, running);
            calls.vouch(reduced);
        };
    }

    private Runnable at(int step) {
        return () -> push(step);
    }

    private Runnable apply(Lanes lanes, Operator operator, Runnable... operands) {
        return () -> calls.lanewise(lanes, operator, operands);
    }

    private Runnable constant(double value) {
        return () -> broadcast(() -> pushNumber(value));
    }

    private Runnable word(long value) {
        return () -> calls.broadcast(LONGS, () -> code.visitLdcInsn(value));
    }

    private Runnable bits(Runnable doubles) {
        return () -> calls.reinterpret(DOUBLES, LONGS, doubles);
    }

    private Runnable asDoubles(Runnable longs) {
        return () -> calls.reinterpret(LONGS, DOUBLES, longs);
    }

    private Runnable shifted(Runnable longs, int bits) {
        return () -> calls.shiftRight(longs, bits);
    }

    private Runnable ifLarger(Runnable larger, Runnable smaller, Runnable then, Runnable otherwise) {
        return lanes() == 2
                ? ifPositive(apply(own, SUB, larger, smaller), then, otherwise)
                : () -> calls.choose(own, larger, smaller, then, otherwise);
    }

    /** Chooses by bits, as C2 has no masks of two lanes. */
    private Runnable ifPositive(Runnable value, Runnable then, Runnable otherwise) {
        // A double is positive just where both its bits less those of the first NaN, and their negative, are negative.
        Runnable belowNaN =
                apply(LONGS, SUB, bits(value), word(Double.doubleToRawLongBits(Double.POSITIVE_INFINITY) + 1));
        Runnable both = apply(LONGS, AND, belowNaN, apply(LONGS, SUB, word(0), bits(value)));
        Runnable mask = apply(LONGS, SUB, word(0), shifted(both, Long.SIZE - 1));
        Runnable change = apply(LONGS, AND, mask, apply(LONGS, SUB, bits(then), bits(otherwise)));
        return asDoubles(apply(LONGS, ADD, change, bits(otherwise)));
    }

    /** The gap is read as a mantissa, since few processors convert longs to doubles in lanes. */
    private Runnable octaves(Runnable gap) {
        Runnable biased = shifted(apply(LONGS, ADD, gap, word(Long.MIN_VALUE)), 52);
        return apply(DOUBLES, SUB, asDoubles(apply(LONGS, ADD, biased, word(0x4330L << 48))), constant(0x1p52 + 2048));
    }

    private Runnable exponentGap(Runnable a, Runnable b) {
        Runnable rounded = apply(LONGS, ADD, apply(LONGS, SUB, bits(a), bits(b)), word(Op.HALF_OCTAVE));
        return apply(LONGS, AND, rounded, word(Op.EXPONENT));
    }
}
