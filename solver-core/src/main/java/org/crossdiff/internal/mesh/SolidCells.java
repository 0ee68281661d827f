package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shape of a 3D mesh's cells: the tetrahedra that they divide among them. Immutable, and safe to share between threads. */
public final class SolidCells {
    /** Four cells for each tetrahedron, whose centres are its corners. Cells that were added on walls are the corner of none. */
    public final int[] corners;
    /** As {@code [axis][face]}: an inner face's centroid, from its first cell's centre. */
    public final float[][] faceOffsets;

    private final double[][] centres;
    private final Buckets guests;
    /** The facets on the boundary. */
    private final BitSet outer;

    private volatile @Nullable TetrahedronTree tree;

    SolidCells(double[][] centres, int[] corners, Buckets guests, BitSet outer, float[][] faceOffsets) {
        this.centres = centres;
        this.corners = corners;
        this.guests = guests;
        this.outer = outer;
        this.faceOffsets = faceOffsets;
    }

    public int count() {
        return corners.length / 4;
    }

    public boolean isBoundary(int tetrahedron, int side) {
        return outer.get(4 * tetrahedron + side);
    }

    /** Returns a maker of clippers, whose sites are the cells. */
    public Supplier<Clipper> clippers() {
        Sites sites = new Sites(centres, IntStream.range(0, centres[0].length).toArray());
        return () -> new Clipper(sites, corners, guests);
    }

    /** Returns the cell that holds a point, or -1. A point on a curved surface, just outside the flat facets, counts. */
    public int cellAt(double[] point) {
        return nearest(tree().at(point), point);
    }

    /** The same without that allowance. */
    public int cellHolding(double[] point) {
        return nearest(tree().holding(point), point);
    }

    private int nearest(int tetrahedron, double[] point) {
        return tetrahedron < 0
                ? -1
                : IntStream.concat(Arrays.stream(corners, 4 * tetrahedron, 4 * tetrahedron + 4), guests.of(tetrahedron))
                        .reduce((a, b) -> distance(b, point) < distance(a, point) ? b : a)
                        .orElseThrow();
    }

    private double distance(int cell, double[] point) {
        return Triple.distance(new double[] {centres[0][cell], centres[1][cell], centres[2][cell]}, point);
    }

    private TetrahedronTree tree() {
        TetrahedronTree known = tree;
        if (known == null) {
            known = new TetrahedronTree((cell, axis) -> centres[axis][cell], corners);
            tree = known;
        }
        return known;
    }
}
