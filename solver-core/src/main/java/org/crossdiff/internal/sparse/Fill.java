package org.crossdiff.internal.sparse;

import java.util.Arrays;
import java.util.Optional;

/**
 * The links that elimination leaves between the cells of a graph.
 *
 * @param place each cell's place in the order of elimination
 * @param later by place, the later places that it is linked to when its turn comes, rising
 * @param pairs how many pairs of links elimination joins
 */
record Fill(int[] place, int[][] later, double pairs) {
    /** Returns nothing if elimination would join more than {@code mostPairs} pairs of links. */
    static Optional<Fill> of(Pattern pattern, double mostPairs) {
        int[] place = Dissection.of(pattern);
        int[] cellAt = new int[place.length];
        for (int cell = 0; cell < place.length; cell++) {
            cellAt[place[cell]] = cell;
        }
        int[][] later = new int[place.length][];
        int[] firstChild = new int[place.length];
        int[] nextChild = new int[place.length];
        int[] seenBy = new int[place.length];
        int[] found = new int[place.length];
        Arrays.fill(firstChild, -1);
        Arrays.fill(seenBy, -1);
        double pairs = 0;
        for (int node = 0; node < place.length; node++) {
            int count = 0;
            for (int slot = pattern.rowStart[cellAt[node]]; slot < pattern.rowStart[cellAt[node] + 1]; slot++) {
                int other = place[pattern.column[slot]];
                if (other > node) {
                    seenBy[other] = node;
                    found[count++] = other;
                }
            }
            for (int child = firstChild[node]; child >= 0; child = nextChild[child]) {
                for (int other : later[child]) {
                    if (other > node && seenBy[other] != node) {
                        seenBy[other] = node;
                        found[count++] = other;
                    }
                }
            }
            later[node] = Arrays.copyOf(found, count);
            Arrays.sort(later[node]);
            if (count > 0) {
                nextChild[node] = firstChild[later[node][0]];
                firstChild[later[node][0]] = node;
            }
            pairs += count * (count - 1.0) / 2;
            if (pairs > mostPairs) {
                return Optional.empty();
            }
        }
        return Optional.of(new Fill(place, later, pairs));
    }
}
