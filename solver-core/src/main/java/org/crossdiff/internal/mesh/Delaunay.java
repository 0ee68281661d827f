package org.crossdiff.internal.mesh;

import java.util.ArrayDeque;

/**
 * Leaves no edge with a negative transmissibility: inner ones are flipped (Lawson's algorithm), and those on the
 * boundary, which face an obtuse angle, are split. Every circumcentre then lies in the domain.
 */
final class Delaunay {
    private final Triangulation mesh;
    private final Nodes nodes;
    private final int givenNodes;
    private final IntList suspects = new IntList();
    private final ArrayDeque<Integer> encroached = new ArrayDeque<>();
    private long flips;

    private Delaunay(Triangulation mesh) {
        this.mesh = mesh;
        nodes = mesh.nodes();
        givenNodes = nodes.count();
    }

    static void enforce(Triangulation mesh, Notices notices) {
        Delaunay repair = new Delaunay(mesh);
        for (int edge = 0; edge < mesh.edgeCount(); edge++) {
            if (mesh.twin(edge) < edge) {
                repair.suspects.add(edge);
                repair.flipSuspects();
            }
        }
        repair.splitEncroached();
        notices.count("Flipped", repair.flips, "edge", "to make the triangles Delaunay");
        int added = mesh.nodes().count() - repair.givenNodes;
        notices.count("Added", added, "node", "on boundary edges that faced an obtuse angle");
    }

    private void flipSuspects() {
        while (suspects.size() > 0) {
            int edge = suspects.pop();
            if (mesh.facesObtuseAngle(edge) && mesh.transmissibility(edge) < 0) {
                int twin = mesh.twin(edge);
                if (twin < 0) {
                    encroached.add(edge);
                } else {
                    mesh.flip(edge);
                    flips++;
                    suspectAround(edge, twin);
                }
            }
        }
    }

    private void splitEncroached() {
        while (!encroached.isEmpty()) {
            int edge = encroached.remove();
            // Flips since it was queued may have mended the edge, or given its number to another.
            if (mesh.twin(edge) < 0 && mesh.transmissibility(edge) < 0) {
                int a = mesh.origin(edge);
                int b = mesh.target(edge);
                if (nodes.count() > 20L * givenNodes + 10_000) {
                    throw Faults.degenerate(nodes.place(a));
                }
                double along = splitPoint(a, b, mesh.apex(edge));
                int node = nodes.add(
                        nodes.x(a) + along * (nodes.x(b) - nodes.x(a)), nodes.y(a) + along * (nodes.y(b) - nodes.y(a)));
                suspectAround(edge, mesh.split(edge, node));
                flipSuspects();
            }
        }
    }

    /**
     * Returns how far along an edge to split it. Halving makes the best cells, but two sides of a sharp corner or a
     * thin strip would halve each other without end. The foot of the perpendicular from the apex cannot disturb the
     * side that the apex lies on, so an edge is halved only once, and only if that is enough.
     */
    private double splitPoint(int a, int b, int apex) {
        double squaredLength = nodes.squaredDistance(a, b);
        double foot = nodes.dot(a, b, apex) / squaredLength;
        double height = nodes.doubleArea(a, b, apex) / squaredLength;
        double toEnd = Math.min(foot, 1 - foot);
        boolean halve = a < givenNodes && b < givenNodes && toEnd * (0.5 - toEnd) < height * height;
        return halve ? 0.5 : foot;
    }

    private void suspectAround(int first, int second) {
        for (int edge : new int[] {first, second}) {
            if (!(mesh.doubleArea(edge) > 0)) {
                throw Faults.degenerate(nodes.place(mesh.origin(edge)));
            }
            suspects.add(edge, Triangulation.next(edge), Triangulation.previous(edge));
        }
    }
}
