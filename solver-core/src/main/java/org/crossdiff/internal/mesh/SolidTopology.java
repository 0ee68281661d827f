package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.crossdiff.internal.parallel.Workers;

/** Joins tetrahedra along their facets, and refuses those that cannot be a mesh. */
final class SolidTopology {
    private static final int SITES_IN_TILE = 1 << 11;
    /** How far from a boundary facet other elements are looked for, in heights of its tetrahedron. */
    private static final double DEPTH = 1e-4;

    private static final double FLAT = 1e-12;

    private final Tetrahedra mesh;
    private final Sites sites;
    private final IntToLongFunction numbers;
    private final Workers workers;

    /** {@code numbers} gives the file's number for a tetrahedron's element. */
    SolidTopology(Tetrahedra mesh, IntToLongFunction numbers, Workers workers) {
        this.mesh = mesh;
        sites = mesh.sites();
        this.numbers = numbers;
        this.workers = workers;
    }

    void link() {
        Buckets byLowest = Buckets.of(
                sites.count(),
                mesh.corners().length,
                facet -> Math.min(mesh.cornerOf(facet, 0), Math.min(mesh.cornerOf(facet, 1), mesh.cornerOf(facet, 2))));
        workers.forEach(sites.count() / SITES_IN_TILE + 1, (tile, worker) -> {
            for (int site = tile * SITES_IN_TILE; site < Math.min(sites.count(), (tile + 1) * SITES_IN_TILE); site++) {
                pair(site, Arrays.copyOfRange(byLowest.items(), byLowest.start()[site], byLowest.start()[site + 1]));
            }
        });
    }

    /** Takes the facets that have one lowest corner. */
    private void pair(int lowest, int[] facets) {
        long[] turning = new long[facets.length];
        long[] keys = new long[facets.length];
        for (int index = 0; index < facets.length; index++) {
            int at = mesh.cornerOf(facets[index], 0) == lowest ? 0 : mesh.cornerOf(facets[index], 1) == lowest ? 1 : 2;
            long next = mesh.cornerOf(facets[index], (at + 1) % 3);
            long last = mesh.cornerOf(facets[index], (at + 2) % 3);
            turning[index] = next - last;
            keys[index] = Math.min(next, last) << Integer.SIZE | Math.max(next, last);
        }
        for (int one = 0; one < keys.length; one++) {
            for (int other = one + 1; other < keys.length; other++) {
                if (keys[one] == keys[other]) {
                    join(facets[one], facets[other], turning[one] == turning[other], facets, keys, keys[one]);
                }
            }
        }
    }

    private void join(int one, int other, boolean onOneSide, int[] facets, long[] keys, long key) {
        boolean isThird = mesh.beyond()[one] >= 0 || mesh.beyond()[other] >= 0;
        if (isThird || (onOneSide && !isFlat(one) && !isFlat(other))) {
            long[] sharing = IntStream.range(0, keys.length)
                    .filter(index -> keys[index] == key)
                    .mapToLong(index -> numbers.applyAsLong(facets[index] / 4))
                    .toArray();
            throw Faults.elements(
                    Arrays.stream(sharing),
                    (sharing.length > 2
                                    ? "not manifold, as more than two share a side"
                                    : "inverted or overlapping, as they lie on the same side of a face that they share")
                            + ", near " + sites.place(mesh.cornerOf(one, 0)),
                    "mesh each region once, and undo any fold");
        }
        mesh.beyond()[one] = other / 4;
        mesh.beyond()[other] = one / 4;
    }

    private boolean isFlat(int facet) {
        double size = mesh.longestEdge(facet);
        return mesh.volume(facet / 4) <= size * size * Math.max(FLAT * size, sites.rounding(mesh.corners()[facet]));
    }

    /** Looks just inside and outside each boundary facet for another element. */
    void checkOverlaps(Notices notices) {
        TetrahedronTree tree = new TetrahedronTree(sites::at, mesh.corners());
        int[] outer = IntStream.range(0, mesh.beyond().length)
                .filter(facet -> mesh.beyond()[facet] < 0 && !isFlat(facet))
                .toArray();
        boolean[] touches = new boolean[outer.length];
        workers.forEach(outer.length / SITES_IN_TILE + 1, (tile, worker) -> {
            for (int index = tile * SITES_IN_TILE;
                    index < Math.min(outer.length, (tile + 1) * SITES_IN_TILE);
                    index++) {
                touches[index] = touches(outer[index], tree);
            }
        });
        int[] touching = IntStream.range(0, outer.length)
                .filter(index -> touches[index])
                .map(index -> outer[index])
                .toArray();
        if (touching.length > 0) {
            notices.add(
                    "Elements touch without sharing their sides on " + Notices.plural(touching.length, "triangle")
                            + ", as near " + sites.place(mesh.cornerOf(touching[0], 0))
                            + ", and nothing passes there. If they should be joined, use Coherence or BooleanFragments in Gmsh.");
        }
    }

    private boolean touches(int facet, TetrahedronTree tree) {
        double[][] triangle = mesh.triangle(facet);
        // Off the centre, which in a regular mesh lies on other sides.
        double[] middle = Triple.plus(
                Triple.plus(triangle[0], 0.29, Triple.minus(triangle[1], triangle[0])),
                0.37,
                Triple.minus(triangle[2], triangle[0]));
        double[] inward = Triple.minus(sites.point(mesh.corners()[facet]), middle);
        int other = tree.holding(Triple.plus(middle, DEPTH, inward), facet / 4);
        if (other >= 0) {
            throw Faults.elements(
                    LongStream.of(numbers.applyAsLong(facet / 4), numbers.applyAsLong(other)),
                    "overlapping, near " + sites.place(mesh.cornerOf(facet, 0)),
                    "mesh each region once: join volumes with BooleanFragments, or cut inner ones out of outer ones");
        }
        return tree.holding(Triple.plus(middle, -DEPTH, inward), facet / 4) >= 0;
    }

    /** Gives each side of a node where the fluid touches itself a site of its own. */
    static void separate(Tetrahedra fluid, Notices notices) {
        Sites sites = fluid.sites();
        Buckets bySite = fluid.bySite();
        int before = sites.count();
        int[] outer = IntStream.range(0, fluid.beyond().length)
                .filter(facet -> fluid.beyond()[facet] < 0)
                .flatMap(facet -> IntStream.range(0, 3).map(index -> fluid.cornerOf(facet, index)))
                .sorted()
                .distinct()
                .toArray();
        int[] visitor = new int[fluid.count()];
        Arrays.fill(visitor, -1);
        IntList pending = new IntList();
        for (int site : outer) {
            for (int at = bySite.start()[site]; at < bySite.start()[site + 1]; at++) {
                int first = bySite.items()[at] / 4;
                if (visitor[first] != site) {
                    pending.add(first);
                    visitor[first] = site;
                    rename(
                            fluid,
                            site,
                            at == bySite.start()[site] ? site : sites.add(sites.point(site), site),
                            pending,
                            visitor);
                }
            }
        }
        notices.count(
                "Added",
                sites.count() - before,
                "cell",
                "where elements share only a point or an edge, so that nothing passes there");
    }

    /** Walks around a site through the facets that have it. */
    private static void rename(Tetrahedra fluid, int site, int renamed, IntList pending, int[] visitor) {
        while (pending.size() > 0) {
            int first = 4 * pending.pop();
            for (int facet = first; facet < first + 4; facet++) {
                int next = fluid.beyond()[facet];
                if (fluid.corners()[facet] == site) {
                    fluid.corners()[facet] = renamed;
                } else if (next >= 0 && visitor[next] != site) {
                    visitor[next] = site;
                    pending.add(next);
                }
            }
        }
    }

    static int countParts(Tetrahedra mesh) {
        BitSet seen = new BitSet(mesh.count());
        IntList pending = new IntList();
        int parts = 0;
        for (int first = 0; first < mesh.count(); first = seen.nextClearBit(first), parts++) {
            seen.set(first);
            for (pending.add(first); pending.size() > 0; ) {
                int at = 4 * pending.pop();
                for (int facet = at; facet < at + 4; facet++) {
                    int next = mesh.beyond()[facet];
                    if (next >= 0 && !seen.get(next)) {
                        seen.set(next);
                        pending.add(next);
                    }
                }
            }
        }
        return parts;
    }
}
