package org.crossdiff.internal.parallel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Results by tile, combined in the order of the whole mesh's tiles, so that the answer depends neither on the threads
 * nor on the ranks. A rank numbers its own tiles from 0, and they follow those of the rank before. The first reading
 * after a change gathers all tiles, so every rank must make it.
 */
public final class Reduction {
    private final int quantities;
    private final Ranks ranks;
    private final double[] own;
    private double @Nullable [] all;

    /** For work that is never divided among ranks. */
    public Reduction(int quantities, int tiles) {
        this(quantities, tiles, Ranks.ONE);
    }

    public Reduction(int quantities, int ownTiles, Ranks ranks) {
        this.quantities = quantities;
        this.ranks = ranks;
        own = new double[quantities * ownTiles];
    }

    /** Returns the largest of the ranks' values, or NaN if there is one. A maximum needs no tiles, as it has no order. */
    public static double max(Ranks ranks, double value) {
        return ranks.count() == 1 ? value : max(ranks.allGather(new double[] {value}), 0, 1);
    }

    public static boolean any(Ranks ranks, boolean holds) {
        return max(ranks, holds ? 1 : 0) > 0;
    }

    public void put(int quantity, int tile, double value) {
        own[tile * quantities + quantity] = value;
        all = null;
    }

    /** Begins sums by {@link #add}. */
    public void clear() {
        Arrays.fill(own, 0);
        all = null;
    }

    public void add(int quantity, int tile, double value) {
        own[tile * quantities + quantity] += value;
    }

    /** Sums in pairs, so that rounding errors grow with the logarithm of the tiles. */
    public double sum(int quantity) {
        return sum(quantity, 0, gathered().length / quantities);
    }

    /** Sums a range of the whole mesh's tiles. */
    public double sum(int quantity, int first, int end) {
        if (end - first <= 1) {
            return end > first ? gathered()[first * quantities + quantity] : 0;
        }
        int middle = (first + end) >>> 1;
        return sum(quantity, first, middle) + sum(quantity, middle, end);
    }

    /** Returns the largest part, or NaN if there is one. */
    public double max(int quantity) {
        return max(gathered(), quantity, quantities);
    }

    private double[] gathered() {
        if (all == null) {
            all = ranks.allGather(own);
        }
        return all;
    }

    private static double max(double[] values, int first, int stride) {
        double most = Double.NEGATIVE_INFINITY;
        for (int at = first; at < values.length; at += stride) {
            most = Math.max(most, values[at]);
        }
        return most;
    }
}
