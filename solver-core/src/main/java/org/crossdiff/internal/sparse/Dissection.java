package org.crossdiff.internal.sparse;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * An order of elimination with little fill: nested dissection by the levels of a breadth-first search (George and Liu,
 * 1978). Each piece of the graph owns a range of the order, and the level that cuts it in two goes to the range's end.
 */
final class Dissection {
    /** A piece whose levels are no wider is a strip, which fills least when it is eliminated from one end. */
    private static final int STRIP_WIDTH = 3;

    private final Pattern pattern;
    private final int[] order;
    private final int[] place;
    private final int[] level;
    private final Deque<int[]> pieces = new ArrayDeque<>();

    private Dissection(Pattern pattern) {
        this.pattern = pattern;
        order = new int[pattern.cells];
        Arrays.setAll(order, cell -> cell);
        place = order.clone();
        level = new int[pattern.cells];
    }

    /** Returns each cell's place in the order. */
    static int[] of(Pattern pattern) {
        Dissection dissection = new Dissection(pattern);
        dissection.pieces.push(new int[] {0, pattern.cells});
        while (!dissection.pieces.isEmpty()) {
            int[] piece = dissection.pieces.pop();
            if (piece[1] - piece[0] > STRIP_WIDTH) {
                dissection.cut(piece[0], piece[1]);
            }
        }
        return dissection.place;
    }

    private void cut(int first, int limit) {
        int end = search(order[first], first, limit);
        pieces.push(new int[] {end, limit});
        search(order[end - 1], first, end);
        if (end - first <= STRIP_WIDTH * (level[order[end - 1]] + 1)) {
            return;
        }
        int middle = level[order[(first + end) / 2]];
        for (int at = end - 1; at >= first; at--) {
            if (level[order[at]] == middle) {
                swap(at, --end);
            }
        }
        pieces.push(new int[] {first, end});
    }

    /** Moves what the root reaches within a range to its front, level by level, and returns where that ends. */
    private int search(int root, int first, int limit) {
        swap(place[root], first);
        level[root] = 0;
        int end = first + 1;
        for (int at = first; at < end; at++) {
            int cell = order[at];
            for (int slot = pattern.rowStart[cell]; slot < pattern.rowStart[cell + 1]; slot++) {
                int neighbour = pattern.column[slot];
                if (place[neighbour] >= end && place[neighbour] < limit) {
                    level[neighbour] = level[cell] + 1;
                    swap(place[neighbour], end++);
                }
            }
        }
        return end;
    }

    private void swap(int a, int b) {
        int cell = order[a];
        order[a] = order[b];
        order[b] = cell;
        place[order[a]] = a;
        place[cell] = b;
    }
}
