package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** What cannot be seen from one edge: nodes where parts touch, parts that lie apart, and parts that overlap. */
final class Topology {
    /** Bounds the work of the overlap test; beyond it, only some boundary triangles are tried. */
    private static final long MOST_CROSSINGS = 100_000_000;

    private Topology() {}

    static void check(Triangulation mesh, Notices notices) {
        int[] boundary = mesh.boundaryEdges();
        refuseOverlap(mesh, boundary);
        int pinches = separatePinches(mesh, boundary);
        notices.count("Added", pinches, "node", "where cells touched at a point only, through which nothing passes");
        DisjointSets parts = new DisjointSets(mesh.nodes().count());
        for (int edge = 0; edge < mesh.edgeCount(); edge += 3) {
            parts.join(mesh.origin(edge), mesh.target(edge));
            parts.join(mesh.origin(edge), mesh.apex(edge));
        }
        notices.separateParts(parts.count());
    }

    /** Gives each fan of triangles around a node its own node, and returns how many were added. */
    private static int separatePinches(Triangulation mesh, int[] boundary) {
        Nodes nodes = mesh.nodes();
        int before = nodes.count();
        boolean[] hasFan = new boolean[before];
        for (int first : boundary) {
            int node = mesh.origin(first);
            if (hasFan[node]) {
                int copy = nodes.add(nodes.x(node), nodes.y(node));
                for (int edge = first; edge >= 0; edge = mesh.turn(edge)) {
                    mesh.setOrigin(edge, copy);
                }
            }
            hasFan[node] = true;
        }
        return nodes.count() - before;
    }

    /**
     * The boundary winds around a point once for each triangle that covers it, and a region covered twice reaches the
     * boundary. So the centroid of each boundary triangle is tried, with a ray along y.
     */
    private static void refuseOverlap(Triangulation mesh, int[] boundary) {
        Nodes nodes = mesh.nodes();
        Probe[] probes = new Probe[boundary.length];
        for (int i = 0; i < probes.length; i++) {
            int a = mesh.origin(boundary[i]);
            int b = mesh.target(boundary[i]);
            int c = mesh.apex(boundary[i]);
            probes[i] = new Probe(
                    (nodes.x(a) + nodes.x(b) + nodes.x(c)) / 3, (nodes.y(a) + nodes.y(b) + nodes.y(c)) / 3, a);
        }
        Arrays.sort(probes);
        long crossings = 0;
        for (int edge : boundary) {
            crossings += Math.abs(
                    rank(probes, nodes.x(mesh.origin(edge))) - rank(probes, nodes.x(mesh.target(edge))));
        }
        int stride = (int) (1 + crossings / MOST_CROSSINGS);
        int[] winding = new int[probes.length];
        for (int edge : boundary) {
            wind(nodes, mesh.origin(edge), mesh.target(edge), probes, stride, winding);
        }
        for (int i = 0; i < probes.length; i++) {
            if (winding[i] > 1) {
                throw Faults.overlap(nodes.place(probes[i].node()));
            }
        }
    }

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

    private record Probe(double x, double y, int node) implements Comparable<Probe> {
        @Override
        public int compareTo(Probe other) {
            return Double.compare(x, other.x);
        }
    }
}
