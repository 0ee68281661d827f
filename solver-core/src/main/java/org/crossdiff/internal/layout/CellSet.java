package org.crossdiff.internal.layout;

/** Some of a mesh's cells, which it numbers in the mesh's order. It takes a fifth of a byte for each of the mesh's. */
public final class CellSet {
    private final long[] bits;

    /** By word, the members before it. */
    private final int[] before;

    /** Takes over a bit for each cell, and one spare. */
    CellSet(long[] bits) {
        this.bits = bits;
        before = new int[bits.length + 1];
        for (int word = 0; word < bits.length; word++) {
            before[word + 1] = before[word] + Long.bitCount(bits[word]);
        }
    }

    public int count() {
        return before[bits.length];
    }

    public boolean contains(int cell) {
        return (bits[cell >> 6] >>> cell & 1) != 0;
    }

    /** Returns how many members come before a cell, which is a member's own number. */
    public int rank(int cell) {
        return before[cell >> 6] + Long.bitCount(bits[cell >> 6] & ~(-1L << cell));
    }

    /** Lists those in a range of cells. */
    public int[] members(int from, int to) {
        int[] members = new int[rank(to) - rank(from)];
        int next = 0;
        for (int word = from >> 6; next < members.length; word++) {
            for (long left = word == from >> 6 ? bits[word] & (-1L << from) : bits[word];
                    left != 0 && next < members.length;
                    left &= left - 1) {
                members[next++] = word << 6 | Long.numberOfTrailingZeros(left);
            }
        }
        return members;
    }
}
