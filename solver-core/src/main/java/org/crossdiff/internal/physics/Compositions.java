package org.crossdiff.internal.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A fixed sample of all compositions, by which the range of a law is judged. */
public final class Compositions {
    private static final int ON_EDGE = 16;
    private static final int MOST_SPECIES_WITH_EDGES = 12;

    private Compositions() {}

    /** Returns the pure species, points on the lines between them, and so many others, of which half lack some species. */
    public static List<double[]> of(int species, int others) {
        List<double[]> samples = new ArrayList<>();
        for (int i = 0; i < species; i++) {
            for (int j = 0; j <= i; j++) {
                for (int step = i == j ? ON_EDGE - 1 : 1;
                        step < ON_EDGE && (i == j || species <= MOST_SPECIES_WITH_EDGES);
                        step++) {
                    double[] u = new double[species];
                    u[i] += (double) step / ON_EDGE;
                    u[j] += 1 - (double) step / ON_EDGE;
                    samples.add(u);
                }
            }
        }
        SplittableRandom random = new SplittableRandom(species);
        for (int sample = 0; sample < others; sample++) {
            samples.add(random(species, sample % 2 == 0 ? species : 2 + random.nextInt(species - 1), random));
        }
        return samples;
    }

    /** Draws evenly among mixtures of at most so many species. */
    public static double[] random(int species, int present, SplittableRandom random) {
        double[] u = new double[species];
        for (int k = 0; k < present; k++) {
            u[present == species ? k : random.nextInt(species)] -= StrictMath.log(random.nextDouble(0x1p-53, 1));
        }
        double sum = Arrays.stream(u).sum();
        Arrays.setAll(u, i -> u[i] / sum);
        return u;
    }

    /** Returns the fractions that lie a share of the way from some to others. */
    public static double[] towards(double[] from, double[] to, double share) {
        return IntStream.range(0, from.length)
                .mapToDouble(i -> from[i] + share * (to[i] - from[i]))
                .toArray();
    }

    public static double[] pure(int species, int which) {
        double[] u = new double[species];
        u[which] = 1;
        return u;
    }
}
