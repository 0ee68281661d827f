package org.crossdiff.internal.linear.graph;

import java.util.Arrays;

/**
 * The boxes of an even grid in which a level's cells lie. A cell's place holds the bits of its three indices side by
 * side, so a coarser level merely ignores some of them.
 */
public final class Lattice {
    /** For cells that lie anyhow. */
    public static final Lattice NONE = new Lattice(new long[0], new double[0]);

    /** An axis whose links are weaker than this share of another's waits until they have caught up. */
    private static final double STRONG = 0.35;

    /** By axis: the bits of a place that count on this level, and a typical transmissibility. */
    private final long[] bits;

    private final double[] strength;

    private Lattice(long[] bits, double[] strength) {
        this.bits = bits;
        this.strength = strength;
    }

    public static Lattice of(int[] counts, double[] strength) {
        long[] bits = new long[counts.length];
        Arrays.setAll(bits, axis -> (1L << shift(counts, axis + 1)) - (1L << shift(counts, axis)));
        return new Lattice(bits, strength);
    }

    /** Returns how far an axis's index is shifted in a place. */
    public static int shift(int[] counts, int axis) {
        int shift = 0;
        for (int lower = 0; lower < axis; lower++) {
            shift += Integer.SIZE - Integer.numberOfLeadingZeros(counts[lower] - 1);
        }
        return shift;
    }

    /** Returns the bits in which the places of two boxes differ; none if there is only one box. */
    long boxBits() {
        return Arrays.stream(bits).sum();
    }

    /** Returns the bits whose parity differs between boxes that touch. */
    long colourBits() {
        return Arrays.stream(bits).map(Long::lowestOneBit).sum();
    }

    /** Returns how far along a Z curve through the boxes a place lies. */
    long order(long place) {
        long[] left = bits.clone();
        long order = 0;
        for (int digit = 0, axis = 0; digit < Long.bitCount(boxBits()); axis = (axis + 1) % left.length) {
            if (left[axis] != 0) {
                order |= ((place & Long.lowestOneBit(left[axis])) == 0 ? 0L : 1L) << digit++;
                left[axis] &= left[axis] - 1;
            }
        }
        return order;
    }

    Lattice coarser() {
        double strongest = 0;
        for (int axis = 0; axis < bits.length; axis++) {
            strongest = bits[axis] == 0 ? strongest : Math.max(strongest, strength[axis]);
        }
        long[] left = bits.clone();
        double[] merged = strength.clone();
        for (int axis = 0; axis < bits.length; axis++) {
            if (strength[axis] >= STRONG * strongest) {
                left[axis] &= left[axis] - 1;
                merged[axis] /= 4;
            }
        }
        return new Lattice(left, merged);
    }
}
