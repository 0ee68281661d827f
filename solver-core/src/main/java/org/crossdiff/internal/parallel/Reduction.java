package org.crossdiff.internal.parallel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Results by tile. They are summed exactly, so the answer depends neither on the threads nor on which rank has a tile.
 * The first reading after a change takes in all ranks, so every rank must make it.
 */
public final class Reduction {
    private final int quantities;
    private final int tiles;
    private final Ranks ranks;
    private final double[] own;
    private @Nullable Totals totals;

    /** Of all ranks, by quantity. */
    private record Totals(double[] sums, double[] maxima) {}

    /** For work that is never divided among ranks. */
    public Reduction(int quantities, int tiles) {
        this(quantities, tiles, Ranks.ONE);
    }

    public Reduction(int quantities, int ownTiles, Ranks ranks) {
        this.quantities = quantities;
        tiles = ownTiles;
        this.ranks = ranks;
        own = new double[quantities * ownTiles];
    }

    public int quantities() {
        return quantities;
    }

    public void put(int quantity, int tile, double value) {
        own[tile * quantities + quantity] = value;
        totals = null;
    }

    /** Begins sums by {@link #add}. */
    public void clear() {
        Arrays.fill(own, 0);
        totals = null;
    }

    public void add(int quantity, int tile, double value) {
        own[tile * quantities + quantity] += value;
    }

    public double sum(int quantity) {
        return ranks.areSeveral() ? totals().sums[quantity] : ownSum(quantity, 0, tiles);
    }

    /** Sums a range of this rank's tiles. */
    public double ownSum(int quantity, int first, int end) {
        if (end - first == 1) {
            return own[first * quantities + quantity] + 0.0;
        }
        ExactSum sum = new ExactSum();
        for (int tile = first; tile < end; tile++) {
            sum.add(own[tile * quantities + quantity]);
        }
        return sum.value();
    }

    /** Returns the largest part, or NaN if there is one. */
    public double max(int quantity) {
        return ranks.areSeveral() ? totals().maxima[quantity] : ownMax(quantity);
    }

    private double ownMax(int quantity) {
        double most = Double.NEGATIVE_INFINITY;
        for (int at = quantity; at < own.length; at += quantities) {
            most = Math.max(most, own[at]);
        }
        return most;
    }

    private Totals totals() {
        if (totals == null) {
            double[] maxima = new double[quantities];
            Arrays.setAll(maxima, this::ownMax);
            Tally mine = new Tally(quantities);
            for (int at = 0; at < own.length; at++) {
                mine.add(at % quantities, own[at]);
            }
            Tally all = new Tally(quantities);
            for (double[] other : ranks.allGather(mine.encoded(maxima))) {
                all.addEncoded(other, quantities);
                for (int quantity = 0; quantity < quantities; quantity++) {
                    maxima[quantity] = Math.max(maxima[quantity], other[quantity]);
                }
            }
            totals = new Totals(all.values(), maxima);
        }
        return totals;
    }
}
