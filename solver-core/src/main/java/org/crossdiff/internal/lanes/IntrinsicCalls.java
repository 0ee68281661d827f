package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.LoopWriter.HOME;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.List;
import org.crossdiff.internal.lanes.Intrinsics.Signature;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Calls the {@link Intrinsics}. Their last arguments serve the implementation in Java, and are left null or zero. So an
 * operation that C2 has not turned into instructions throws, where the API would run a hundred times slower unnoticed.
 */
final class IntrinsicCalls implements LaneCalls {
    /** A loop must link these itself. C2 compiles it before it has got that far, and cannot handle one that is not. */
    static final List<String> CLASSES = List.of(
            Intrinsics.OWNER,
            Intrinsics.OWNER + "$VectorPayload",
            Intrinsics.OWNER + "$Vector",
            Intrinsics.OWNER + "$VectorMask",
            HOME + "Species",
            "java/lang/Class",
            "java/lang/Object",
            "java/lang/Double",
            "java/lang/Float",
            "java/lang/Long",
            "java/lang/Integer");

    private static final Type OBJECT = Type.getObjectType("java/lang/Object");
    private static final String CLASS = "Ljava/lang/Class;";

    private final MethodVisitor code;

    IntrinsicCalls(MethodVisitor code) {
        this.code = code;
    }

    @Override
    public Type typeOf(Lanes lanes) {
        return OBJECT;
    }

    @Override
    public void broadcast(Lanes lanes, Runnable element) {
        Arguments call = new Arguments("broadcastCoerced", "fromBitsCoerced").kind(lanes);
        element.run();
        switch (lanes) {
            case DOUBLES ->
                code.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J", false);
            case FLOATS, NARROWED -> {
                code.visitMethodInsn(INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I", false);
                code.visitInsn(I2L);
            }
            case INTS -> code.visitInsn(I2L);
            case LONGS -> {}
        }
        call.given++;
        call.invoke();
    }

    @Override
    public void load(Lanes lanes, Place place) {
        new Arguments("load").kind(lanes).address(lanes, place).container(place).invoke();
    }

    @Override
    public void store(Lanes lanes, Place place, Runnable value) {
        Arguments call = new Arguments("store").kind(lanes).address(lanes, place);
        call.vectors(value).container(place).invoke();
    }

    @Override
    public void lanewise(Lanes lanes, Operator operator, Runnable... operands) {
        String name = operands.length == 1 ? "unaryOp" : operands.length == 2 ? "binaryOp" : "ternaryOp";
        new Arguments(name)
                .operator(operator.name())
                .kind(lanes)
                .vectors(operands)
                .invoke();
    }

    @Override
    public void shiftRight(Runnable longs, int bits) {
        Arguments call = new Arguments("broadcastInt")
                .operator(bits < 0 ? "LSHIFT" : "URSHIFT")
                .kind(Lanes.LONGS);
        call.vectors(longs).number(Math.abs(bits)).invoke();
    }

    @Override
    public void choose(Lanes lanes, Runnable larger, Runnable smaller, Runnable then, Runnable otherwise) {
        Runnable mask = () -> new Arguments("compare")
                .number(Intrinsics.constant("BT_gt"))
                .kind(lanes)
                .vectors(larger, smaller)
                .invoke();
        new Arguments("blend").kind(lanes).vectors(otherwise, then, mask).invoke();
    }

    @Override
    public void convert(Lanes from, Lanes to, Runnable value) {
        convert("CAST", from, to, value);
    }

    @Override
    public void reinterpret(Lanes from, Lanes to, Runnable value) {
        convert("REINTERPRET", from, to, value);
    }

    @Override
    public void reduce(Lanes lanes, Operator operator, Runnable value) {
        new Arguments("reductionCoerced")
                .operator(operator.name())
                .kind(lanes)
                .vectors(value)
                .invoke();
        if (lanes == Lanes.DOUBLES) {
            code.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D", false);
        } else {
            code.visitInsn(L2I);
        }
    }

    @Override
    public void vouch(Lanes lanes) {
        code.visitInsn(DUP);
        code.visitMethodInsn(INVOKEVIRTUAL, OBJECT.getInternalName(), "getClass", "()" + CLASS, false);
        code.visitInsn(POP);
        classOf(lanes, "_CLASS");
        code.visitInsn(SWAP);
        code.visitMethodInsn(INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
    }

    private void convert(String operator, Lanes from, Lanes to, Runnable value) {
        Arguments call = new Arguments("convert").operator(operator);
        call.kind(from, false).kind(to, false).vectors(value).invoke();
    }

    private void classOf(Lanes lanes, String suffix) {
        code.visitFieldInsn(GETSTATIC, HOME + "Species", lanes.name().concat(suffix), CLASS);
    }

    /** Pushes one call's arguments in order. Later JDKs have added a mask's class, and a flag after an address. */
    private final class Arguments {
        private final Signature method;
        int given;

        Arguments(String... names) {
            method = Intrinsics.method(names);
        }

        Arguments operator(String name) {
            return number(Intrinsics.constant("VECTOR_OP_".concat(name)));
        }

        Arguments number(int value) {
            code.visitIntInsn(SIPUSH, value);
            given++;
            return this;
        }

        Arguments kind(Lanes lanes) {
            return kind(lanes, method.classes() == 3);
        }

        Arguments kind(Lanes lanes, boolean withMask) {
            classOf(lanes, "_CLASS");
            if (withMask) {
                classOf(lanes, "_MASK");
            }
            String box = switch (lanes) {
                case DOUBLES -> "java/lang/Double";
                case FLOATS, NARROWED -> "java/lang/Float";
                case LONGS -> "java/lang/Long";
                case INTS -> "java/lang/Integer";
            };
            code.visitFieldInsn(GETSTATIC, box, "TYPE", CLASS);
            given += withMask ? 3 : 2;
            return number(lanes.count());
        }

        Arguments address(Lanes lanes, Place place) {
            boolean doubles = lanes == Lanes.DOUBLES;
            code.visitVarInsn(ALOAD, place.array());
            int shift = doubles ? 3 : 2;
            code.visitInsn(LCONST_0);
            for (int term : place.terms()) {
                code.visitVarInsn(ILOAD, term);
                code.visitInsn(I2L);
                code.visitInsn(LADD);
            }
            code.visitIntInsn(SIPUSH, shift);
            code.visitInsn(LSHL);
            code.visitLdcInsn(
                    Intrinsics.constant(doubles ? "DOUBLE_BASE" : "FLOAT_BASE") + ((long) place.first() << shift));
            code.visitInsn(LADD);
            given += 2;
            return method.parameters()[given] == boolean.class ? number(0) : this;
        }

        Arguments container(Place place) {
            code.visitVarInsn(ALOAD, place.array());
            given++;
            return this;
        }

        Arguments vectors(Runnable... operands) {
            for (Runnable operand : operands) {
                operand.run();
                Class<?> parameter = method.parameters()[given++];
                if (parameter != Object.class) {
                    code.visitTypeInsn(CHECKCAST, Type.getInternalName(parameter));
                }
            }
            return this;
        }

        void invoke() {
            for (; given < method.parameters().length; given++) {
                Class<?> unused = method.parameters()[given];
                code.visitInsn(unused == long.class ? LCONST_0 : unused == int.class ? ICONST_0 : ACONST_NULL);
            }
            code.visitMethodInsn(INVOKESTATIC, Intrinsics.OWNER, method.name(), method.descriptor(), false);
        }
    }
}
