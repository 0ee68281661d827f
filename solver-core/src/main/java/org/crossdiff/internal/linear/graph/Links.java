package org.crossdiff.internal.linear.graph;

/** The cells of one tile and their links. Cells are counted from the tile's first; neighbours are nodes of the whole graph. */
public final class Links {
    /** The node of the first cell. */
    public int first;

    public int cells;
    public int[] start = {0};
    public double[] volume = new double[0];

    /** See {@link Lattice}. */
    public long[] place = new long[0];

    public int[] neighbour = new int[0];
    public double[] transmissibility = new double[0];

    /** Empties the tile, and makes room. */
    public Links reset(int firstNode, int mostCells, int mostLinks) {
        first = firstNode;
        cells = 0;
        if (volume.length < mostCells) {
            start = new int[mostCells + 1];
            volume = new double[mostCells];
            place = new long[mostCells];
        }
        if (neighbour.length < mostLinks) {
            neighbour = new int[mostLinks];
            transmissibility = new double[mostLinks];
        }
        return this;
    }

    /** Adds a cell whose links have been written, up to {@code endLink}. */
    public void close(double cellVolume, long cellPlace, int endLink) {
        volume[cells] = cellVolume;
        place[cells] = cellPlace;
        start[++cells] = endLink;
    }

    public int count() {
        return start[cells];
    }

    int degree(int cell) {
        return start[cell + 1] - start[cell];
    }

    /** Returns the cell of this tile that a link leads to, or -1. */
    int within(int link) {
        int cell = neighbour[link] - first;
        return cell >= 0 && cell < cells ? cell : -1;
    }

    /** Adds all cells of another. */
    void append(Links other) {
        int offset = count();
        System.arraycopy(other.neighbour, 0, neighbour, offset, other.count());
        System.arraycopy(other.transmissibility, 0, transmissibility, offset, other.count());
        for (int cell = 0; cell < other.cells; cell++) {
            close(other.volume[cell], other.place[cell], offset + other.start[cell + 1]);
        }
    }
}
