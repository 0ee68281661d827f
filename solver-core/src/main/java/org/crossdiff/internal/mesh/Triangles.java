package org.crossdiff.internal.mesh;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;

/** Turns elements into anticlockwise triangles, each listed once, in an order that the file has no part in. */
final class Triangles {
    private final Nodes nodes;
    private final FlatTriangles flat;
    private final IntList triangles;
    private final Claims claims;
    private final IntList materials = new IntList();
    private int collapsed;

    /** Three corners for each triangle, and its material if there are any. */
    record Cut(int[] corners, int[] materials) {}

    private Triangles(Nodes nodes, FlatTriangles flat, Claims claims, int capacity) {
        this.claims = claims;
        this.nodes = nodes;
        this.flat = flat;
        triangles = new IntList(capacity);
    }

    static Cut of(ElementMesh mesh, Claims claims, Nodes nodes, FlatTriangles flat, Notices notices, Workers workers) {
        int triangleCount = mesh.triangles().length / 3;
        int quadrilateralCount = mesh.quadrilaterals().length / 4;
        Triangles builder = new Triangles(nodes, flat, claims, 3 * triangleCount + 6 * quadrilateralCount);
        builder.addTriangles(mesh.triangles(), workers);
        builder.addQuadrilaterals(mesh.quadrilaterals());
        IntList listedMaterials = new IntList();
        int[] listed = flat.close(builder.triangles.toArray(), parent -> {
            if (!claims.isEmpty()) {
                listedMaterials.add(builder.materials.get(parent));
            }
        });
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
        return new Cut(distinct, claims.isEmpty() ? new int[0] : latestMaterials(listed, listedMaterials, distinct));
    }

    /** A file's order is no order in space, so all threads share the wait for memory. Only odd triangles are looked at again. */
    private void addTriangles(int[] listed, Workers workers) {
        int[] corners = new int[listed.length];
        boolean[] ordinary = new boolean[listed.length / 3];
        workers.forEachRange(ordinary.length, (first, end) -> {
            for (int corner = 3 * first; corner < 3 * end; corner++) {
                corners[corner] = nodes.numberOf(listed[corner]);
            }
            for (int triangle = first; triangle < end; triangle++) {
                ordinary[triangle] = turnAnticlockwise(corners, 3 * triangle);
            }
        });
        for (int i = 0; i < corners.length; i += 3) {
            if (ordinary[i / 3]) {
                triangles.add(corners[i], corners[i + 1], corners[i + 2]);
            } else {
                add(corners[i], corners[i + 1], corners[i + 2]);
            }
            giveMaterial(claims.material(3, i / 3));
        }
    }

    /** Returns false, and does nothing, if the triangle has no area or is flat. */
    private boolean turnAnticlockwise(int[] corners, int first) {
        int a = corners[first];
        int b = corners[first + 1];
        int c = corners[first + 2];
        double area = nodes.doubleArea(a, b, c);
        if (area == 0 || flat.middle(a, b, c) >= 0) {
            return false;
        }
        corners[first + 1] = area > 0 ? b : c;
        corners[first + 2] = area > 0 ? c : b;
        return true;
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
            giveMaterial(claims.material(4, i / 4));
        }
    }

    /** Gives an element's material to the triangles that it has just become. */
    private void giveMaterial(int material) {
        while (!claims.isEmpty() && materials.size() < triangles.size() / 3) {
            materials.add(material);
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
            KeySort.few(others, start, end[node]);
            for (int i = start; i < end[node]; i++) {
                if (i == start || others[i] != others[i - 1]) {
                    sorted.add(node, (int) (others[i] >> 32), (int) others[i]);
                }
            }
        }
        return sorted.toArray();
    }

    /** Returns for each sorted triangle the latest material that any listing of it has. */
    private static int[] latestMaterials(int[] listed, IntList materials, int[] sorted) {
        int[] latest = new int[sorted.length / 3];
        Arrays.fill(latest, Regions.FREE);
        for (int first = 0; first < listed.length; first += 3) {
            int least = leastCorner(listed, first);
            int[] corners = {listed[least], listed[Triangulation.next(least)], listed[Triangulation.previous(least)]};
            int triangle = search(sorted, corners);
            latest[triangle] = Math.max(latest[triangle], materials.get(first / 3));
        }
        return latest;
    }

    private static int search(int[] sorted, int[] corners) {
        int low = 0;
        int high = sorted.length / 3;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Arrays.compare(sorted, 3 * middle, 3 * middle + 3, corners, 0, 3) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static int leastCorner(int[] corners, int first) {
        int least = corners[first + 1] < corners[first] ? first + 1 : first;
        return corners[first + 2] < corners[least] ? first + 2 : least;
    }
}
