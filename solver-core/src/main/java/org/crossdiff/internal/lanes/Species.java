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

    /** As many floats as {@link #DOUBLES} has doubles. */
    static final VectorSpecies<Float> NARROWED =
            VectorSpecies.of(float.class, VectorShape.forBitSize(Math.max(64, BITS / 2)));

    /** The vectors' own classes, which are not public. */
    static final Class<?> DOUBLES_CLASS = classOf(DOUBLES, new double[BITS]);

    static final Class<?> FLOATS_CLASS = classOf(FLOATS, new float[BITS]);
    static final Class<?> INTS_CLASS = classOf(INTS, new int[BITS]);
    static final Class<?> LONGS_CLASS = classOf(DOUBLES.withLanes(long.class), new long[BITS]);
    static final Class<?> NARROWED_CLASS = classOf(NARROWED, new float[BITS]);

    private Species() {}

    private static Class<?> classOf(VectorSpecies<?> species, Object elements) {
        return species.fromArray(elements, 0).getClass();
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
