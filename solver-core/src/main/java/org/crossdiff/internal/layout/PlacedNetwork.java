package org.crossdiff.internal.layout;

import java.util.Arrays;

/**
 * The unknown cells and fixed nodes as a list of faces, with the position of each unknown cell.
 *
 * @param faces the name of each for {@link FaceTraits}, if there are any
 */
public record PlacedNetwork(Network network, int[] positions, int[] faces) {
    /** Returns the cell at each position of a field, or -1. */
    public int[] cellsByPosition(int length) {
        int[] cells = new int[length];
        Arrays.fill(cells, -1);
        for (int cell = 0; cell < positions.length; cell++) {
            cells[positions[cell]] = cell;
        }
        return cells;
    }
}
