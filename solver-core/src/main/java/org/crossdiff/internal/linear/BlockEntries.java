package org.crossdiff.internal.linear;

/** An assembled block matrix, entry by entry. */
public interface BlockEntries {
    int blockSize();

    /** Returns the length of a vector's component. */
    int length();

    /** Returns the share of its diagonal by which a solver that copies it ties down a row of a closed system. */
    double anchor(int row);

    /** Gives every entry, some in several parts. */
    void forEachEntry(Entries entries);

    /** Receives entries by the positions of two cells and the index within their block. */
    @FunctionalInterface
    interface Entries {
        void add(int rowPosition, int columnPosition, int entry, double value);
    }
}
