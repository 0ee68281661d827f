package org.crossdiff.internal.lanes;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes single operations on vectors. Each operand is code that pushes it, and the result is left on the stack. */
interface LaneCalls {
    /** Named as in {@code VectorOperators}. */
    enum Operator {
        NEG,
        ABS,
        SQRT,
        ADD,
        SUB,
        MUL,
        DIV,
        MAX,
        AND,
        FMA
    }

    /** An element of an array, by the array's variable. Its index is a number plus some variables. */
    record Place(int array, int first, int... terms) {
        /** Pushes the array and the index. */
        void push(MethodVisitor code) {
            code.visitVarInsn(Opcodes.ALOAD, array);
            code.visitIntInsn(Opcodes.BIPUSH, first);
            for (int term : terms) {
                code.visitVarInsn(Opcodes.ILOAD, term);
                code.visitInsn(Opcodes.IADD);
            }
        }
    }

    /** Returns the type of a variable that holds a vector. */
    Type typeOf(Lanes lanes);

    void broadcast(Lanes lanes, Runnable element);

    void load(Lanes lanes, Place place);

    void store(Lanes lanes, Place place, Runnable value);

    void lanewise(Lanes lanes, Operator operator, Runnable... operands);

    /** Shifts longs to the right, without their sign; or by a negative number, to the left. */
    void shiftRight(Runnable longs, int bits);

    /** Takes {@code then} in the lanes where {@code larger} exceeds {@code smaller}. */
    void choose(Lanes lanes, Runnable larger, Runnable smaller, Runnable then, Runnable otherwise);

    /** Rounds between {@link Lanes#DOUBLES} and {@link Lanes#NARROWED}. */
    void convert(Lanes from, Lanes to, Runnable value);

    void reinterpret(Lanes from, Lanes to, Runnable value);

    /** Pushes the element that combines all lanes. */
    void reduce(Lanes lanes, Operator operator, Runnable value);

    /** Tells C2 the very class of the vector on the stack, which it forgets from turn to turn. It would else box it. */
    void vouch(Lanes lanes);
}
