package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Tetrahedra with their neighbours. A <i>facet</i> is four times a tetrahedron plus the corner that it faces.
 *
 * @param corners four sites each, in an order that gives a positive volume
 * @param beyond by facet, the tetrahedron there; or {@link #OUTSIDE}, less 1 and the material if a solid lies there
 */
record Tetrahedra(Sites sites, int[] corners, int[] materials, int[] beyond) {
    static final int OUTSIDE = -1;
    static final int TILE = 1 << 13;
    /** By the corner that a facet faces, its own, anticlockwise from outside. */
    static final int[][] FACETS = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};

    int count() {
        return materials.length;
    }

    int cornerOf(int facet, int index) {
        return corners[(facet & ~3) + FACETS[facet & 3][index]];
    }

    double[][] triangle(int facet) {
        return new double[][] {
            sites.point(cornerOf(facet, 0)), sites.point(cornerOf(facet, 1)), sites.point(cornerOf(facet, 2))
        };
    }

    double[] normal(int facet) {
        double[][] triangle = triangle(facet);
        return Triple.normal(triangle[0], triangle[1], triangle[2]);
    }

    double longestEdge(int facet) {
        double square = 0;
        for (int index = 0; index < 3; index++) {
            square = Math.max(square, sites.squaredDistance(cornerOf(facet, index), cornerOf(facet, (index + 1) % 3)));
        }
        return Math.sqrt(square);
    }

    double volume(int tetrahedron) {
        int at = 4 * tetrahedron;
        return sites.sixVolumes(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]) / 6;
    }

    boolean has(int tetrahedron, int site) {
        int at = 4 * tetrahedron;
        return corners[at] == site || corners[at + 1] == site || corners[at + 2] == site || corners[at + 3] == site;
    }

    /** Returns whether a facet is boundary, or an interface between materials. */
    boolean isWall(int facet) {
        return beyond[facet] < 0 || materials[beyond[facet]] != materials[facet / 4];
    }

    /** Returns for a boundary facet the solid that it lies on, or {@link Regions#FREE}. */
    int solidBeyond(int facet) {
        return OUTSIDE - 1 - beyond[facet];
    }

    /** Lists by site the places in {@code corners} that have it, each of which is also the facet that faces it. */
    Buckets bySite() {
        return Buckets.of(sites.count(), corners.length, place -> corners[place]);
    }

    /** Returns the same without the tetrahedra of some materials. */
    Tetrahedra without(IntPredicate isSolid) {
        int[] kept = IntStream.range(0, count())
                .filter(tetrahedron -> !isSolid.test(materials[tetrahedron]))
                .toArray();
        if (kept.length == count()) {
            return this;
        }
        int[] number = new int[count()];
        Arrays.setAll(number, tetrahedron -> OUTSIDE - 1 - materials[tetrahedron]);
        IntStream.range(0, kept.length).forEach(index -> number[kept[index]] = index);
        Tetrahedra fluid = new Tetrahedra(
                sites,
                new int[4 * kept.length],
                Arrays.stream(kept).map(old -> materials[old]).toArray(),
                new int[4 * kept.length]);
        for (int facet = 0; facet < fluid.corners.length; facet++) {
            int old = 4 * kept[facet / 4] + facet % 4;
            fluid.corners[facet] = corners[old];
            fluid.beyond[facet] = beyond[old] < 0 ? OUTSIDE : number[beyond[old]];
        }
        return fluid;
    }
}
