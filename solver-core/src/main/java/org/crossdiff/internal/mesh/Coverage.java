package org.crossdiff.internal.mesh;

import java.util.Arrays;

/**
 * Counts the triangles over a point on either side of each boundary edge, as the times that the boundary winds around
 * it. Two on the inside are an overlap, which always reaches the boundary; one on the outside is a slit.
 */
final class Coverage {
    /** Bounds the work; beyond it, only some of the points are tried. */
    private static final long MOST_CROSSINGS = 100_000_000;

    /** How far outside an edge a slit's far side is looked for, in heights of the edge's triangle. */
    private static final double SLIT_WIDTH = 1e-4;

    private Coverage() {}

    /** Refuses an overlap, and returns the number of edges along slits. */
    static int check(Triangulation mesh, int[] boundary) {
        Nodes nodes = mesh.nodes();
        Probe[] probes = probes(mesh, boundary);
        long crossings = 0;
        for (int edge : boundary) {
            crossings += Math.abs(rank(probes, nodes.x(mesh.origin(edge))) - rank(probes, nodes.x(mesh.target(edge))));
        }
        int stride = (int) (1 + crossings / MOST_CROSSINGS);
        int[] winding = new int[probes.length];
        for (int edge : boundary) {
            wind(nodes, mesh.origin(edge), mesh.target(edge), probes, stride, winding);
        }
        int slitSides = 0;
        for (int i = 0; i < probes.length; i++) {
            if (!probes[i].outside() && winding[i] > 1) {
                throw Faults.overlap(nodes.place(probes[i].node()));
            }
            slitSides += probes[i].outside() && winding[i] > 0 ? 1 : 0;
        }
        return slitSides;
    }

    private static Probe[] probes(Triangulation mesh, int[] boundary) {
        Nodes nodes = mesh.nodes();
        Probe[] probes = new Probe[2 * boundary.length];
        for (int i = 0; i < boundary.length; i++) {
            int a = mesh.origin(boundary[i]);
            int b = mesh.target(boundary[i]);
            double x = (nodes.x(a) + nodes.x(b)) / 2;
            double y = (nodes.y(a) + nodes.y(b)) / 2;
            double inX = nodes.x(mesh.apex(boundary[i])) - x;
            double inY = nodes.y(mesh.apex(boundary[i])) - y;
            probes[2 * i] = new Probe(x + inX / 3, y + inY / 3, a, false);
            probes[2 * i + 1] = new Probe(x - SLIT_WIDTH * inX, y - SLIT_WIDTH * inY, a, true);
        }
        Arrays.sort(probes);
        return probes;
    }

    /** Counts an edge for the probes above it. */
    private static void wind(Nodes nodes, int a, int b, Probe[] probes, int stride, int[] winding) {
        // Measured from the left end either way, so that the two sides of a slit cancel exactly.
        int left = nodes.x(a) < nodes.x(b) ? a : b;
        int right = a + b - left;
        double dx = nodes.x(right) - nodes.x(left);
        double dy = nodes.y(right) - nodes.y(left);
        int end = rank(probes, nodes.x(right));
        for (int i = (rank(probes, nodes.x(left)) + stride - 1) / stride * stride; i < end; i += stride) {
            if (dx * (probes[i].y() - nodes.y(left)) > dy * (probes[i].x() - nodes.x(left))) {
                winding[i] += left == a ? 1 : -1;
            }
        }
    }

    /** Returns how many probes lie left of x. */
    private static int rank(Probe[] probes, double x) {
        int low = 0;
        int high = probes.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (probes[middle].x() < x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private record Probe(double x, double y, int node, boolean outside) implements Comparable<Probe> {
        @Override
        public int compareTo(Probe other) {
            return Double.compare(x, other.x);
        }
    }
}
