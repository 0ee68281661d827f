package org.crossdiff.internal.lanes;

import org.objectweb.asm.Type;

/** The kinds of vector that a loop holds. Each has constants of its name in {@link Species}. */
@SuppressWarnings("ImmutableEnumChecker") // ASM's types are immutable, but do not say so.
enum Lanes {
    DOUBLES("Double", Type.DOUBLE_TYPE),
    FLOATS("Float", Type.FLOAT_TYPE),
    LONGS("Long", Type.LONG_TYPE),
    INTS("Int", Type.INT_TYPE),
    /** As many floats as {@link #DOUBLES} has doubles. */
    NARROWED("Float", Type.FLOAT_TYPE);

    final Type vector;
    final Type element;

    Lanes(String word, Type element) {
        vector = Type.getObjectType("jdk/incubator/vector/" + word + "Vector");
        this.element = element;
    }

    int count() {
        return Species.BITS / (this == FLOATS || this == INTS ? Float.SIZE : Double.SIZE);
    }
}
