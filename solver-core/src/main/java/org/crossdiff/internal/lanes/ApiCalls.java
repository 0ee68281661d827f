package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.LoopWriter.HOME;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.Locale;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Calls the public methods of the vector API, which any JVM with the module runs. */
final class ApiCalls implements LaneCalls {
    private static final String API = "jdk/incubator/vector/";
    private static final String VECTOR = "L" + API + "Vector;";
    private static final String SPECIES = "L" + API + "VectorSpecies;";
    private static final String MASK = "L" + API + "VectorMask;";

    private final MethodVisitor code;

    ApiCalls(MethodVisitor code) {
        this.code = code;
    }

    @Override
    public Type typeOf(Lanes lanes) {
        return lanes.vector;
    }

    @Override
    public void broadcast(Lanes lanes, Runnable element) {
        species(lanes);
        element.run();
        invoke(INVOKESTATIC, lanes, "broadcast", SPECIES + lanes.element, lanes.vector);
        vouch(lanes);
    }

    @Override
    public void load(Lanes lanes, Place place) {
        species(lanes);
        place.push(code);
        invoke(INVOKESTATIC, lanes, "fromArray", SPECIES + "[" + lanes.element + "I", lanes.vector);
        vouch(lanes);
    }

    @Override
    public void store(Lanes lanes, Place place, Runnable value) {
        value.run();
        vouch(lanes);
        place.push(code);
        invoke(INVOKEVIRTUAL, lanes, "intoArray", "[" + lanes.element + "I", Type.VOID_TYPE);
    }

    @Override
    public void lanewise(Lanes lanes, Operator operator, Runnable... operands) {
        for (Runnable operand : operands) {
            operand.run();
        }
        String name = operator.name().toLowerCase(Locale.ROOT);
        invoke(INVOKEVIRTUAL, lanes, name, VECTOR.repeat(operands.length - 1), lanes.vector);
    }

    @Override
    public void shiftRight(Runnable longs, int bits) {
        longs.run();
        String kind = operator(bits < 0 ? "LSHL" : "LSHR", "Binary");
        code.visitLdcInsn((long) Math.abs(bits));
        invoke(INVOKEVIRTUAL, Lanes.LONGS, "lanewise", kind + "J", Lanes.LONGS.vector);
    }

    @Override
    public void choose(Lanes lanes, Runnable larger, Runnable smaller, Runnable then, Runnable otherwise) {
        otherwise.run();
        then.run();
        larger.run();
        String kind = operator("GT", "Comparison");
        smaller.run();
        invoke(INVOKEVIRTUAL, lanes, "compare", kind + VECTOR, MASK);
        invoke(INVOKEVIRTUAL, lanes, "blend", VECTOR + MASK, lanes.vector);
    }

    @Override
    public void convert(Lanes from, Lanes to, Runnable value) {
        value.run();
        vouch(from);
        String kind = operator(from.element + "2" + to.element, "Conversion");
        species(to);
        code.visitInsn(ICONST_0);
        invoke(INVOKEVIRTUAL, from, "convertShape", kind + SPECIES + "I", VECTOR);
        vouch(to);
    }

    @Override
    public void reinterpret(Lanes from, Lanes to, Runnable value) {
        value.run();
        vouch(from);
        String word = to.name().charAt(0) + to.name().substring(1).toLowerCase(Locale.ROOT);
        invoke(INVOKEVIRTUAL, from, "reinterpretAs" + word, "", to.vector);
        vouch(to);
    }

    @Override
    public void reduce(Lanes lanes, Operator operator, Runnable value) {
        value.run();
        invoke(INVOKEVIRTUAL, lanes, "reduceLanes", operator(operator.name(), "Associative"), lanes.element);
    }

    @Override
    public void vouch(Lanes lanes) {
        code.visitFieldInsn(GETSTATIC, HOME + "Species", lanes + "_CLASS", "Ljava/lang/Class;");
        code.visitInsn(SWAP);
        code.visitMethodInsn(INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
        code.visitTypeInsn(CHECKCAST, lanes.vector.getInternalName());
    }

    /** Pushes one of {@code VectorOperators}, and returns its type. */
    private String operator(String name, String kind) {
        String operator = "L" + API + "VectorOperators$" + kind + ";";
        code.visitFieldInsn(GETSTATIC, API + "VectorOperators", name, operator);
        return operator;
    }

    private void species(Lanes lanes) {
        code.visitFieldInsn(GETSTATIC, HOME + "Species", lanes.name(), SPECIES);
    }

    private void invoke(int opcode, Lanes owner, String name, String arguments, Object result) {
        code.visitMethodInsn(opcode, owner.vector.getInternalName(), name, "(" + arguments + ")" + result, false);
    }
}
