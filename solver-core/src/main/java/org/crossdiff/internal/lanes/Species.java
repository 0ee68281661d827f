package org.crossdiff.internal.lanes;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The vector shapes in use: the processor's widest, up to {@link Aligned#STEP} floats. */
final class Species {
    static final int BITS = Math.min(DoubleVector.SPECIES_PREFERRED.vectorBitSize(), Aligned.STEP * Float.SIZE);
    static final VectorSpecies<Double> DOUBLES = VectorSpecies.of(double.class, VectorShape.forBitSize(BITS));
    static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, VectorShape.forBitSize(BITS));

    static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, VectorShape.forBitSize(BITS));

    static final VectorSpecies<Long> LONGS = VectorSpecies.of(long.class, VectorShape.forBitSize(BITS));

    /** As many floats as {@link #DOUBLES} has doubles. */
    static final VectorSpecies<Float> NARROWED =
            VectorSpecies.of(float.class, VectorShape.forBitSize(Math.max(64, BITS / 2)));

    /** The own classes of the vectors and of their masks, which are not public. */
    static final Class<?> DOUBLES_CLASS = initialised(DOUBLES.vectorType());

    static final Class<?> FLOATS_CLASS = initialised(FLOATS.vectorType());
    static final Class<?> INTS_CLASS = initialised(INTS.vectorType());
    static final Class<?> LONGS_CLASS = initialised(LONGS.vectorType());
    static final Class<?> NARROWED_CLASS = initialised(NARROWED.vectorType());
    static final Class<?> DOUBLES_MASK = initialised(DOUBLES.maskType());
    static final Class<?> FLOATS_MASK = initialised(FLOATS.maskType());
    static final Class<?> INTS_MASK = initialised(INTS.maskType());
    static final Class<?> LONGS_MASK = initialised(LONGS.maskType());

    private Species() {}

    /** C2 has no instructions for a class that is not. */
    private static Class<?> initialised(Class<?> type) {
        try {
            return Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException impossible) {
            throw new LinkageError(type.getName(), impossible);
        }
    }

    /** Returns the shuffle of floats in which lane i takes lane (stride i + first)/2, wrapping round. */
    static VectorShuffle<Float> shuffle(int stride, int first) {
        int[] sources = new int[FLOATS.length()];
        for (int lane = 0; lane < sources.length; lane++) {
            sources[lane] = (stride * lane + first) / 2 % sources.length;
        }
        return VectorShuffle.fromArray(FLOATS, sources, 0);
    }
}
