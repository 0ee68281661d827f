package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.sparse.Groups;

/**
 * Where a cluster of strongly joined cells hangs on the rest by a far weaker face: a chamber behind a pinhole, or a few
 * very thin cells. Faces join clusters from the strongest down, as in Kruskal's algorithm, and all fixed nodes count as
 * one cluster of infinite strength and volume.
 */
public final class Bottlenecks {
    /** No bottleneck at all. */
    public static final Bottlenecks NONE = new Bottlenecks(List.of());

    private static final double LEAST_CONTRAST = 4;

    private final List<Neck> necks;

    /** The transmissibilities of the face and of the strongest one within, and the volume behind the face. */
    private record Neck(double weak, double strong, double volume) {}

    private Bottlenecks(List<Neck> necks) {
        this.necks = necks;
    }

    public static Bottlenecks of(Network network) {
        int fixed = network.cells();
        double[] tau = network.transmissibility();
        int[] binade = new int[tau.length];
        Arrays.setAll(binade, face -> Double.MAX_EXPONENT + 1 - Math.getExponent(tau[face]));
        double[] strength = new double[fixed + 1];
        double[] volume = Arrays.copyOf(network.volume(), fixed + 1);
        strength[fixed] = Double.POSITIVE_INFINITY;
        volume[fixed] = Double.POSITIVE_INFINITY;
        DisjointSets clusters = new DisjointSets(fixed + 1);
        List<Neck> necks = new ArrayList<>();
        for (int face : new Groups(binade, 2 * Double.MAX_EXPONENT + 3).members) {
            int a = clusters.find(network.from()[face]);
            int b = clusters.find(Math.min(fixed, network.to()[face]));
            if (a != b) {
                double strong = Math.min(strength[a], strength[b]);
                if (strong > LEAST_CONTRAST * tau[face]) {
                    necks.add(new Neck(tau[face], strong, Math.min(volume[a], volume[b])));
                }
                clusters.join(a, b);
                strength[Math.min(a, b)] = Math.max(tau[face], Math.max(strength[a], strength[b]));
                volume[Math.min(a, b)] = volume[a] + volume[b];
            }
        }
        return new Bottlenecks(necks);
    }

    /**
     * Returns how many times more strongly a cluster is held together than it is held in place, by its neck and its
     * storage, at most. The spread is the step over the least friction.
     */
    public double contrast(double spread) {
        double most = 1;
        for (Neck neck : necks) {
            most = Math.max(most, neck.strong / (neck.weak + neck.volume / spread));
        }
        return most;
    }

    /** Returns the greatest spread that a cluster needs to fill through its neck. */
    public double fillingSpread() {
        double most = 0;
        for (Neck neck : necks) {
            most = Math.max(most, neck.volume / neck.weak);
        }
        return most;
    }
}
