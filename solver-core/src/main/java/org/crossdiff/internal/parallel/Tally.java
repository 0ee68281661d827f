package org.crossdiff.internal.parallel;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Sums over all ranks, whose bits depend neither on the order of the terms nor on which rank has which. For one thread. */
public final class Tally {
    private final ExactSum[] sums;

    public Tally(int quantities) {
        sums = new ExactSum[quantities];
        for (int quantity = 0; quantity < quantities; quantity++) {
            sums[quantity] = new ExactSum();
        }
    }

    public static double sum(Ranks ranks, DoubleStream own) {
        Tally tally = new Tally(1);
        own.forEach(term -> tally.add(0, term));
        return tally.totals(ranks)[0];
    }

    public void add(int quantity, double term) {
        sums[quantity].add(term);
    }

    /** Adds a multiple of some terms to the quantities from {@code first} on. */
    public void add(int first, double factor, double[] terms) {
        for (int k = 0; k < terms.length; k++) {
            sums[first + k].add(factor * terms[k]);
        }
    }

    /** Adds what another thread has counted. */
    public void add(Tally other) {
        addEncoded(other.encoded(new double[0]), 0);
    }

    /** All ranks must ask. */
    public double[] totals(Ranks ranks) {
        if (!ranks.areSeveral()) {
            return values();
        }
        Tally all = new Tally(sums.length);
        for (double[] encoded : ranks.allGather(encoded(new double[0]))) {
            all.addEncoded(encoded, 0);
        }
        return all.values();
    }

    double[] values() {
        double[] values = new double[sums.length];
        for (int quantity = 0; quantity < values.length; quantity++) {
            values[quantity] = sums[quantity].value();
        }
        return values;
    }

    /** Returns a head, and then for each quantity the number of its terms and those. */
    double[] encoded(double[] head) {
        DoubleStream.Builder encoded = DoubleStream.builder();
        Arrays.stream(head).forEach(encoded);
        for (ExactSum sum : sums) {
            double[] terms = sum.terms();
            encoded.add(terms.length);
            Arrays.stream(terms).forEach(encoded);
        }
        return encoded.build().toArray();
    }

    void addEncoded(double[] encoded, int headLength) {
        int at = headLength;
        for (ExactSum sum : sums) {
            for (int left = (int) encoded[at++]; left > 0; left--) {
                sum.add(encoded[at++]);
            }
        }
    }
}
