package org.crossdiff.internal.lanes;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.ILOAD;

import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.lanes.LaneCalls.Place;
import org.objectweb.asm.Type;

/** Writes a loop that takes one lane at a time, and has every operation. */
final class ScalarWriter extends LoopWriter {
    private static final String OP = "org/crossdiff/internal/formula/Op";
    private static final String SELF = HOME + "ScalarWriter";

    ScalarWriter(Shape shape) {
        super(shape, "ScalarLoop", false);
    }

    @Override
    int lanes() {
        return 1;
    }

    @Override
    Type value() {
        return scalar();
    }

    @Override
    Type running() {
        return shape.single ? Type.INT_TYPE : Type.DOUBLE_TYPE;
    }

    @Override
    void broadcast(Runnable number) {
        number.run();
    }

    @Override
    void load(boolean floats, Place place) {
        place.push(code);
        code.visitInsn(floats ? FALOAD : DALOAD);
        if (floats && !shape.single) {
            code.visitInsn(F2D);
        }
    }

    @Override
    void store(boolean floats, Place place, int step) {
        place.push(code);
        push(step);
        if (floats && !shape.single) {
            code.visitInsn(D2F);
        }
        code.visitInsn(floats ? FASTORE : DASTORE);
    }

    @Override
    void compute(Step step) {
        switch (step.op()) {
            case NEGATE -> arithmetic(INEG, step.a());
            case SQUARE -> arithmetic(IMUL, step.a(), step.a());
            case ADD -> arithmetic(IADD, step.a(), step.b());
            case SUBTRACT -> arithmetic(ISUB, step.a(), step.b());
            case MULTIPLY -> arithmetic(IMUL, step.a(), step.b());
            case DIVIDE -> arithmetic(IDIV, step.a(), step.b());
            case FMA -> {
                push(step.a());
                push(step.b());
                push(step.c());
                code.visitMethodInsn(
                        INVOKESTATIC, "java/lang/Math", "fma", "(" + element.repeat(3) + ")" + element, false);
            }
            case ABS -> call("java/lang/Math", "abs", step.a());
            case SQRT -> call("java/lang/Math", "sqrt", step.a());
            case ALIGNED -> call(OP, "aligned", step.a(), step.b());
            case OCTAVES -> call(OP, "octaves", step.a(), step.b());
            case TWO_TO -> call(OP, "twoTo", step.a());
            case SELECT -> call(SELF, "select", step.a(), step.b(), step.c());
            case LESSER -> call(SELF, "lesser", step.a(), step.b());
            case GREATER -> call(SELF, "greater", step.a(), step.b());
            default -> {
                code.visitFieldInsn(GETSTATIC, OP, step.op().name(), "L" + OP + ";");
                pushDoubles(step.a(), step.b(), step.c());
                code.visitMethodInsn(INVOKEVIRTUAL, OP, "apply", "(DDD)D", false);
                narrow();
            }
        }
    }

    @Override
    void startReduction() {
        code.visitInsn(shape.single ? ICONST_0 : DCONST_0);
    }

    @Override
    void reduce(int running, int step) {
        code.visitVarInsn(running().getOpcode(ILOAD), running);
        push(step);
        if (shape.single) {
            code.visitMethodInsn(INVOKESTATIC, SELF, "larger", "(IF)I", false);
        } else {
            code.visitInsn(DADD);
        }
    }

    @Override
    void endReduction(int running) {
        code.visitVarInsn(running().getOpcode(ILOAD), running);
        if (shape.single) {
            code.visitMethodInsn(INVOKESTATIC, HOME + "Loop", "magnitude", "(I)D", false);
        }
    }

    @Override
    void saveReduction(int running, Place place) {
        throw new IllegalStateException("a scalar loop is never interrupted");
    }

    private void arithmetic(int forIntegers, int... steps) {
        for (int step : steps) {
            push(step);
        }
        code.visitInsn(value().getOpcode(forIntegers));
    }

    private void call(String owner, String method, int... steps) {
        pushDoubles(steps);
        code.visitMethodInsn(INVOKESTATIC, owner, method, "(" + "D".repeat(steps.length) + ")D", false);
        narrow();
    }

    private void pushDoubles(int... steps) {
        for (int step : steps) {
            push(step);
            if (shape.single) {
                code.visitInsn(F2D);
            }
        }
    }

    private void narrow() {
        if (shape.single) {
            code.visitInsn(D2F);
        }
    }

    // The loops call these, which unlike Op.apply are short enough to be inlined.

    static double select(double a, double b, double c) {
        return a > 0 ? b : c;
    }

    static double lesser(double a, double b) {
        return a < b ? a : b;
    }

    static double greater(double a, double b) {
        return a > b ? a : b;
    }

    static int larger(int bits, float value) {
        return Math.max(bits, Float.floatToRawIntBits(value) & Integer.MAX_VALUE);
    }
}
