package org.crossdiff.internal.parallel;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** A range of numbers, cut into tiles. */
public final class Tiling {
    private static final int LONGEST_TILE = 1 << 14;
    private static final int SHORTEST_TILE = 1 << 11;
    private static final int TILES_AT_A_TIME = 4;

    private final int[] edges;

    /** Takes where each tile starts, and then where the last one ends. */
    public Tiling(int... edges) {
        this.edges = edges;
    }

    /** Returns how many tiles suit a pass over a field: a number that two or four threads share evenly, if they pay. */
    public static int countFor(long length) {
        long rounds = (length - 1) / (TILES_AT_A_TIME * LONGEST_TILE) + 1;
        return (int) Math.min(rounds * TILES_AT_A_TIME, (length - 1) / SHORTEST_TILE + 1);
    }

    /** Returns the tiles of a field that is not divided among ranks. They start on multiples of the grain. */
    public static Tiling of(int length, int grain) {
        return new Tiling(0, length).split((double) length / countFor(length), grain);
    }

    public int count() {
        return edges.length - 1;
    }

    public int first(int tile) {
        return edges[tile];
    }

    public int end(int tile) {
        return edges[tile + 1];
    }

    public int tileOf(int index) {
        int found = Arrays.binarySearch(edges, index);
        return found >= 0 ? found : -found - 2;
    }

    public Tiling withEdges(IntUnaryOperator moved) {
        int[] result = new int[edges.length];
        for (int edge = 0; edge < edges.length; edge++) {
            result[edge] = moved.applyAsInt(edges[edge]);
        }
        return new Tiling(result);
    }

    /** Cuts each tile, regardless of the others, into pieces of about a size, at whole grains from its start. */
    public Tiling split(double size, int grain) {
        int[] result = {edges[0]};
        int count = 0;
        for (int tile = 0; tile < count(); tile++) {
            int grains = (end(tile) - first(tile)) / grain;
            int pieces = (int) Math.max(1, Math.min(grains, Math.round((end(tile) - first(tile)) / size)));
            if (count + pieces >= result.length) {
                result = Arrays.copyOf(result, 2 * (count + pieces));
            }
            for (int piece = 1; piece < pieces; piece++) {
                result[++count] = first(tile) + (int) ((long) grains * piece / pieces) * grain;
            }
            result[++count] = end(tile);
        }
        return new Tiling(Arrays.copyOf(result, count + 1));
    }
}
