package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Turns elements into anticlockwise triangles, each listed once, in an order that the file has no part in. */
final class Triangles {
    private final Nodes nodes;
    private final FlatTriangles flat;
    private final IntList triangles;
    private int collapsed;

    private Triangles(Nodes nodes, FlatTriangles flat, int capacity) {
        this.nodes = nodes;
        this.flat = flat;
        triangles = new IntList(capacity);
    }

    static int[] of(ElementMesh mesh, Nodes nodes, FlatTriangles flat, Notices notices) {
        int triangleCount = mesh.triangles().length / 3;
        int quadrilateralCount = mesh.quadrilaterals().length / 4;
        Triangles builder = new Triangles(nodes, flat, 3 * triangleCount + 6 * quadrilateralCount);
        builder.addTriangles(mesh.triangles());
        builder.addQuadrilaterals(mesh.quadrilaterals());
        int[] listed = flat.close(builder.triangles.toArray());
        if (listed.length == 0) {
            throw Faults.degenerate(nodes.place(0));
        }
        int[] distinct = sortedOnce(listed, nodes.count());
        notices.add("The cells are the Voronoi cells around the nodes of the file's "
                + (quadrilateralCount == 0 ? "" : Notices.plural(quadrilateralCount, "quadrilateral"))
                + (quadrilateralCount == 0 || triangleCount == 0 ? "" : " and ")
                + (triangleCount == 0 ? "" : Notices.plural(triangleCount, "triangle")) + ".");
        notices.count("Split", quadrilateralCount, "quadrilateral", "along a diagonal");
        notices.repeatedCells((listed.length - distinct.length) / 3, "triangle");
        notices.count("Removed", builder.collapsed + flat.count(), "triangle", "of no area");
        return distinct;
    }

    private void addTriangles(int[] corners) {
        for (int i = 0; i < corners.length; i += 3) {
            add(nodes.numberOf(corners[i]), nodes.numberOf(corners[i + 1]), nodes.numberOf(corners[i + 2]));
        }
    }

    private void addQuadrilaterals(int[] corners) {
        int[] quad = new int[4];
        for (int i = 0; i < corners.length; i += 4) {
            int least = 0;
            for (int k = 0; k < 4; k++) {
                quad[k] = nodes.numberOf(corners[i + k]);
                least = quad[k] < quad[least] ? k : least;
            }
            // Starting from the least corner, a quadrilateral that is listed twice is cut the same way twice.
            split(quad[least], quad[(least + 1) % 4], quad[(least + 2) % 4], quad[(least + 3) % 4]);
        }
    }

    private void split(int a, int b, int c, int d) {
        if (a == b || b == c) {
            add(a, c, d);
        } else if (c == d || d == a) {
            add(a, b, c);
        } else if (isInnerDiagonal(a, b, c, d)) {
            add(a, b, c);
            add(a, c, d);
        } else if (isInnerDiagonal(b, c, d, a)) {
            add(b, c, d);
            add(b, d, a);
        } else {
            throw Faults.refusal(
                    "the quadrilateral at " + nodes.place(a)
                            + " crosses itself or has a side of no length; list its corners in turn, and merge nodes that coincide");
        }
    }

    private boolean isInnerDiagonal(int a, int b, int c, int d) {
        return Math.signum(nodes.doubleArea(a, b, c)) * Math.signum(nodes.doubleArea(a, c, d)) > 0
                && flat.middle(a, b, c) < 0
                && flat.middle(a, c, d) < 0;
    }

    private void add(int a, int b, int c) {
        if (a == b || b == c || c == a) {
            collapsed++;
        } else if (!flat.take(a, b, c)) {
            double area = nodes.doubleArea(a, b, c);
            if (area == 0) {
                throw Faults.degenerate(nodes.place(a));
            }
            triangles.add(a, area > 0 ? b : c, area > 0 ? c : b);
        }
    }

    /** Sorts by least corner, then by the other two, and leaves out repeats. */
    private static int[] sortedOnce(int[] corners, int nodeCount) {
        int[] end = new int[nodeCount + 1];
        for (int first = 0; first < corners.length; first += 3) {
            end[corners[leastCorner(corners, first)] + 1]++;
        }
        for (int node = 0; node < nodeCount; node++) {
            end[node + 1] += end[node];
        }
        long[] others = new long[corners.length / 3];
        for (int first = 0; first < corners.length; first += 3) {
            int least = leastCorner(corners, first);
            others[end[corners[least]]++] =
                    (long) corners[Triangulation.next(least)] << 32 | corners[Triangulation.previous(least)];
        }
        IntList sorted = new IntList(corners.length);
        for (int node = 0, start = 0; node < nodeCount; start = end[node++]) {
            Arrays.sort(others, start, end[node]);
            for (int i = start; i < end[node]; i++) {
                if (i == start || others[i] != others[i - 1]) {
                    sorted.add(node, (int) (others[i] >> 32), (int) others[i]);
                }
            }
        }
        return sorted.toArray();
    }

    private static int leastCorner(int[] corners, int first) {
        int least = corners[first + 1] < corners[first] ? first + 1 : first;
        return corners[first + 2] < corners[least] ? first + 2 : least;
    }
}
