package org.crossdiff.internal.lanes;

import static org.objectweb.asm.Opcodes.*;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.objectweb.asm.Type;

/** Writes a loop on the vector API. No vector leaves the method: one passed to a call that is not inlined is boxed. */
final class VectorWriter extends LoopWriter {
    /** {@code jvm.options} names the loops by this, to have them compiled at once. */
    static final String CLASS_NAME = "VectorLoop";

    private static final String API = "jdk/incubator/vector/";
    private static final String VECTOR = "L" + API + "Vector;";
    private static final String SPECIES = "L" + API + "VectorSpecies;";
    private static final String MASK = "L" + API + "VectorMask;";
    private static final String LONGS = "L" + API + "LongVector;";
    private static final String INTS = "L" + API + "IntVector;";
    private static final String FLOATS = "L" + API + "FloatVector;";
    private static final String DOUBLES = "L" + API + "DoubleVector;";

    private static final String[] OPERANDS = {"", VECTOR, VECTOR + VECTOR};

    /** Each method's class and descriptor. Joining and hashing them anew would take most of the writing. */
    private static final Map<List<String>, String[]> NAMES = new ConcurrentHashMap<>();

    private final String own;
    private final Type type;

    /** The variables that hold exponent gaps, by their operands. */
    private final Map<List<Integer>, Integer> gaps = new HashMap<>();

    VectorWriter(Shape shape) {
        super(shape, CLASS_NAME);
        own = shape.single ? FLOATS : DOUBLES;
        type = Type.getType(own);
    }

    /** The others have no form in lanes whose bits are sure. */
    static boolean supports(Op op) {
        return switch (op) {
            case CONSTANT, INPUT, NEGATE, SQUARE, SQRT, ABS, ADD, SUBTRACT, MULTIPLY, DIVIDE, FMA -> true;
            case SELECT, LESSER, GREATER, ALIGNED, OCTAVES -> true;
            default -> false;
        };
    }

    @Override
    int lanes() {
        return Species.BITS / (shape.single ? Float.SIZE : Double.SIZE);
    }

    @Override
    Type value() {
        return type;
    }

    @Override
    Type running() {
        return Type.getType(shape.single ? INTS : DOUBLES);
    }

    @Override
    void broadcast(Runnable number) {
        species(shape.single ? "FLOATS" : "DOUBLES");
        number.run();
        invoke(INVOKESTATIC, own, "broadcast", shape.single ? SPECIES + "F" : SPECIES + "D", own);
        exact(shape.single ? "FLOATS" : "DOUBLES", own);
    }

    @Override
    void load(boolean floats, Runnable place) {
        boolean widens = floats && !shape.single;
        species(widens ? "NARROWED" : floats ? "FLOATS" : "DOUBLES");
        place.run();
        String vector = floats ? FLOATS : DOUBLES;
        invoke(INVOKESTATIC, vector, "fromArray", floats ? SPECIES + "[FI" : SPECIES + "[DI", vector);
        exact(widens ? "NARROWED" : floats ? "FLOATS" : "DOUBLES", vector);
        if (widens) {
            convert("F2D", "DOUBLES", FLOATS, DOUBLES);
        }
    }

    @Override
    void store(boolean floats, Runnable place, int step) {
        push(step);
        exact(shape.single ? "FLOATS" : "DOUBLES", own);
        if (floats && !shape.single) {
            convert("D2F", "NARROWED", DOUBLES, FLOATS);
        }
        place.run();
        invoke(INVOKEVIRTUAL, floats ? FLOATS : DOUBLES, "intoArray", floats ? "[FI" : "[DI", "V");
    }

    @Override
    void compute(Step step) {
        if (lanes() == 2 && chooseByBits(step)) {
            return;
        }
        switch (step.op()) {
            case NEGATE -> method("neg", step.a());
            case SQRT -> method("sqrt", step.a());
            case ABS -> method("abs", step.a());
            case SQUARE -> method("mul", step.a(), step.a());
            case ADD -> method("add", step.a(), step.b());
            case SUBTRACT -> method("sub", step.a(), step.b());
            case MULTIPLY -> method("mul", step.a(), step.b());
            case DIVIDE -> method("div", step.a(), step.b());
            case FMA -> method("fma", step.a(), step.b(), step.c());
            case SELECT -> choose(step.b(), step.c(), step.a(), "GT", () -> broadcast(() -> pushNumber(0)));
            case LESSER -> choose(step.a(), step.b(), step.a(), "LT", () -> push(step.b()));
            case GREATER -> choose(step.a(), step.b(), step.a(), "GT", () -> push(step.b()));
            case ALIGNED -> aligned(step);
            case OCTAVES -> octaves(step);
            default -> throw new IllegalStateException(step.op() + " has no form in lanes");
        }
    }

    @Override
    void startReduction() {
        species(shape.single ? "INTS" : "DOUBLES");
        invoke(
                INVOKESTATIC,
                running().getDescriptor(),
                "zero",
                SPECIES,
                running().getDescriptor());
    }

    @Override
    void reduce(int step) {
        if (shape.single) {
            exact("INTS", INTS);
            method("abs", step);
            exact("FLOATS", FLOATS);
            invoke(INVOKEVIRTUAL, FLOATS, "reinterpretAsInts", "", INTS);
            exact("INTS", INTS);
            invoke(INVOKEVIRTUAL, INTS, "max", VECTOR, INTS);
        } else {
            exact("DOUBLES", DOUBLES);
            push(step);
            invoke(INVOKEVIRTUAL, DOUBLES, "add", VECTOR, DOUBLES);
        }
    }

    @Override
    void endReduction() {
        exact(shape.single ? "INTS" : "DOUBLES", running().getDescriptor());
        String kind = operator(shape.single ? "MAX" : "ADD", "Associative");
        invoke(INVOKEVIRTUAL, running().getDescriptor(), "reduceLanes", kind, shape.single ? "I" : "D");
        if (shape.single) {
            code.visitMethodInsn(INVOKESTATIC, HOME + "Loop", "magnitude", "(I)D", false);
        }
    }

    private void method(String name, int... steps) {
        for (int step : steps) {
            push(step);
        }
        invoke(INVOKEVIRTUAL, own, name, OPERANDS[steps.length - 1], own);
    }

    private void choose(int then, int otherwise, int left, String comparison, Runnable right) {
        push(otherwise);
        push(then);
        push(left);
        String kind = operator(comparison, "Comparison");
        right.run();
        invoke(INVOKEVIRTUAL, own, "compare", kind + VECTOR, MASK);
        invoke(INVOKEVIRTUAL, own, "blend", VECTOR + MASK, own);
    }

    /** C2 has no masks of two lanes, and would box. Returns whether the step is a choice. */
    private boolean chooseByBits(Step step) {
        switch (step.op()) {
            case SELECT -> push(step.a());
            case LESSER -> method("sub", step.b(), step.a());
            case GREATER -> method("sub", step.a(), step.b());
            default -> {
                return false;
            }
        }
        // A double is positive just where both its bits less those of the first NaN, and their negative, are negative.
        asLongs();
        code.visitInsn(DUP);
        onBits("sub", Double.doubleToRawLongBits(Double.POSITIVE_INFINITY) + 1);
        code.visitInsn(SWAP);
        invoke(INVOKEVIRTUAL, LONGS, "neg", "", LONGS);
        invoke(INVOKEVIRTUAL, LONGS, "and", VECTOR, LONGS);
        shiftRight(Long.SIZE - 1);
        invoke(INVOKEVIRTUAL, LONGS, "neg", "", LONGS);
        int otherwise = step.op() == Op.SELECT ? step.c() : step.b();
        bits(step.op() == Op.SELECT ? step.b() : step.a());
        bits(otherwise);
        invoke(INVOKEVIRTUAL, LONGS, "sub", VECTOR, LONGS);
        invoke(INVOKEVIRTUAL, LONGS, "and", VECTOR, LONGS);
        bits(otherwise);
        invoke(INVOKEVIRTUAL, LONGS, "add", VECTOR, LONGS);
        asDoubles();
        return true;
    }

    private void shiftRight(long bits) {
        String kind = operator("LSHR", "Binary");
        code.visitLdcInsn(bits);
        invoke(INVOKEVIRTUAL, LONGS, "lanewise", kind + "J", LONGS);
    }

    private void aligned(Step step) {
        exponentGap(step);
        bits(step.b());
        invoke(INVOKEVIRTUAL, LONGS, "add", VECTOR, LONGS);
        asDoubles();
    }

    /** The gap is read as a mantissa, since few processors convert longs to doubles in lanes. */
    private void octaves(Step step) {
        exponentGap(step);
        onBits("add", Long.MIN_VALUE);
        shiftRight(52);
        onBits("add", 0x4330L << 48);
        asDoubles();
        pushNumber(0x1p52 + 2048);
        invoke(INVOKEVIRTUAL, DOUBLES, "sub", "D", DOUBLES);
    }

    private void exponentGap(Step step) {
        List<Integer> operands = List.of(step.a(), step.b());
        Integer known = gaps.get(operands);
        if (known == null) {
            bits(step.a());
            bits(step.b());
            invoke(INVOKEVIRTUAL, LONGS, "sub", VECTOR, LONGS);
            onBits("add", Op.HALF_OCTAVE);
            onBits("and", Op.EXPONENT);
            known = keep(Type.getType(LONGS));
            gaps.put(operands, known);
        }
        code.visitVarInsn(ALOAD, known);
    }

    private void bits(int step) {
        push(step);
        asLongs();
    }

    private void onBits(String name, long operand) {
        code.visitLdcInsn(operand);
        invoke(INVOKEVIRTUAL, LONGS, name, "J", LONGS);
    }

    private void convert(String conversion, String species, String from, String to) {
        String kind = operator(conversion, "Conversion");
        species(species);
        code.visitInsn(ICONST_0);
        invoke(INVOKEVIRTUAL, from, "convertShape", kind + SPECIES + "I", VECTOR);
        exact(species, to);
    }

    private void asLongs() {
        exact("DOUBLES", DOUBLES);
        invoke(INVOKEVIRTUAL, DOUBLES, "reinterpretAsLongs", "", LONGS);
        exact("LONGS", LONGS);
    }

    private void asDoubles() {
        exact("LONGS", LONGS);
        invoke(INVOKEVIRTUAL, LONGS, "reinterpretAsDoubles", "", DOUBLES);
        exact("DOUBLES", DOUBLES);
    }

    /** Tells C2 the very class of the vector on the stack, where the API does not. It may otherwise box it. */
    private void exact(String species, String vector) {
        code.visitFieldInsn(GETSTATIC, HOME + "Species", species.concat("_CLASS"), "Ljava/lang/Class;");
        code.visitInsn(SWAP);
        code.visitMethodInsn(INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
        code.visitTypeInsn(CHECKCAST, vector.substring(1, vector.length() - 1));
    }

    /** Pushes one of {@code VectorOperators}, and returns its type. */
    private String operator(String name, String kind) {
        String operator = "L" + API + "VectorOperators$" + kind + ";";
        code.visitFieldInsn(GETSTATIC, API + "VectorOperators", name, operator);
        return operator;
    }

    private void species(String name) {
        code.visitFieldInsn(GETSTATIC, HOME + "Species", name, SPECIES);
    }

    private void invoke(int opcode, String owner, String name, String arguments, String result) {
        List<String> key = List.of(owner, arguments, result);
        String[] names = NAMES.get(key);
        if (names == null) {
            names = new String[] {owner.substring(1, owner.length() - 1), "(" + arguments + ")" + result};
            NAMES.put(key, names);
        }
        code.visitMethodInsn(opcode, names[0], name, names[1], false);
    }
}
