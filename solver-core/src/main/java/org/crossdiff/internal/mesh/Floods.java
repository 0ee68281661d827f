package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.parallel.Workers;

/**
 * Finds the tetrahedra of which a site may own a part without being a corner. It spreads through each facet on which it is
 * somewhere nearer than all the facet's corners. That includes every facet of which it owns a part, and never crosses a wall.
 */
final class Floods {
    private static final int SITES_IN_TILE = 1 << 11;
    /** An advantage under this, in squares of an edge, is rounding. */
    private static final double TIE = 1e-15;

    private final Tetrahedra mesh;
    private final Sites sites;
    private final Workers workers;
    /** Pairs of a tetrahedron and a site. */
    private final List<int[]> found = new ArrayList<>();

    Floods(Tetrahedra mesh, Workers workers) {
        this.mesh = mesh;
        sites = mesh.sites();
        this.workers = workers;
        Buckets bySite = mesh.bySite();
        spread(0, sites.count(), (site, pairs) -> {
            int first = pairs.size();
            for (int at = bySite.start()[site]; at < bySite.start()[site + 1]; at++) {
                cross(bySite.items()[at], site, pairs, first);
            }
        });
    }

    /** Spreads the last sites, from a tetrahedron that holds each. */
    void add(int[] homes) {
        int first = sites.count() - homes.length;
        spread(first, sites.count(), (site, pairs) -> {
            pairs.add(homes[site - first]);
            pairs.add(site);
        });
    }

    /** Returns the sites by tetrahedron. */
    Buckets guests() {
        int[] pairs = new int[found.stream().mapToInt(tile -> tile.length).sum()];
        int next = 0;
        for (int[] tile : found) {
            System.arraycopy(tile, 0, pairs, next, tile.length);
            next += tile.length;
        }
        Buckets guests = Buckets.of(mesh.count(), pairs.length / 2, pair -> pairs[2 * pair]);
        Arrays.setAll(guests.items(), at -> pairs[2 * guests.items()[at] + 1]);
        return guests;
    }

    @FunctionalInterface
    private interface Seed {
        void start(int site, IntList pairs);
    }

    private void spread(int from, int to, Seed seed) {
        int[][] byTile = new int[(to - from) / SITES_IN_TILE + 1][];
        workers.forEach(byTile.length, (tile, worker) -> {
            IntList pairs = new IntList(16 * SITES_IN_TILE);
            for (int site = from + tile * SITES_IN_TILE;
                    site < Math.min(to, from + (tile + 1) * SITES_IN_TILE);
                    site++) {
                int first = pairs.size();
                seed.start(site, pairs);
                for (int next = first; next < pairs.size(); next += 2) {
                    for (int side = 0; side < 4; side++) {
                        cross(4 * pairs.get(next) + side, site, pairs, first);
                    }
                }
            }
            byTile[tile] = pairs.toArray();
        });
        found.addAll(List.of(byTile));
    }

    /** The site's own pairs start at {@code first}. */
    private void cross(int facet, int site, IntList pairs, int first) {
        int next = mesh.beyond()[facet];
        if (next < 0 || mesh.has(next, site)) {
            return;
        }
        for (int at = first; at < pairs.size(); at += 2) {
            if (pairs.get(at) == next) {
                return;
            }
        }
        if (undercuts(site, mesh.cornerOf(facet, 0), mesh.cornerOf(facet, 1), mesh.cornerOf(facet, 2))) {
            pairs.add(next);
            pairs.add(site);
        }
    }

    private boolean undercuts(int site, int a, int b, int c) {
        double ab = sites.squaredDistance(a, b);
        double bc = sites.squaredDistance(b, c);
        double ca = sites.squaredDistance(c, a);
        double toA = sites.squaredDistance(site, a);
        double toB = sites.squaredDistance(site, b);
        double toC = sites.squaredDistance(site, c);
        return (ab >= bc && ab >= ca)
                ? undercuts(toA, toB, toC, ab, bc, ca)
                : bc >= ca ? undercuts(toB, toC, toA, bc, ca, ab) : undercuts(toC, toA, toB, ca, ab, bc);
    }

    /**
     * Takes squared distances; ab is the longest side. The differences of squared distances are linear, so the site does best where the corners' own regions
     * meet: in the middle of a side, at the circumcentre, or in an obtuse triangle where they cut the longest side.
     */
    private static boolean undercuts(double toA, double toB, double toC, double ab, double bc, double ca) {
        double tie = TIE * ab;
        if (bc - toB - toC > tie || ca - toC - toA > tie) {
            return true;
        }
        if (bc + ca < ab) {
            double fromA = ca / (ab + ca - bc);
            double fromB = bc / (ab + bc - ca);
            return fromA * (ab - toB) - (1 - fromA) * toA > tie || fromB * (ab - toA) - (1 - fromB) * toB > tie;
        }
        double weightA = bc * (ca + ab - bc);
        double weightB = ca * (ab + bc - ca);
        double weightC = ab * (bc + ca - ab);
        return ab - toA - toB > tie
                || weightB * (ab - toB) + weightC * (ca - toC) - weightA * toA > tie * (weightA + weightB + weightC);
    }
}
