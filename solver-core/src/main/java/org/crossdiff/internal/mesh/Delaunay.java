package org.crossdiff.internal.mesh;

import java.util.ArrayDeque;

/**
 * Leaves no edge with a negative transmissibility in any material. Inner edges are flipped (Lawson's algorithm); those
 * on the boundary or between two materials are split if they face an obtuse angle. Every circumcentre then lies in its
 * triangle's own material.
 */
final class Delaunay {
    private final Triangulation mesh;
    private final Nodes nodes;
    private final SplitPoints splitPoints;
    private final IntList suspects = new IntList();
    private final ArrayDeque<Integer> encroached = new ArrayDeque<>();
    private long flips;
    private int boundarySplits;
    private int interfaceSplits;

    private Delaunay(Triangulation mesh) {
        this.mesh = mesh;
        nodes = mesh.nodes();
        splitPoints = new SplitPoints(nodes, mesh.hasInterfaces());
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
        notices.count("Added", repair.boundarySplits, "node", "on boundary edges that faced an obtuse angle");
        notices.count(
                "Added",
                repair.interfaceSplits,
                "node",
                "on edges between materials that faced an obtuse angle, so that no interface moves");
    }

    private void flipSuspects() {
        while (suspects.size() > 0) {
            int edge = suspects.pop();
            if (!mesh.facesObtuseAngle(edge)) {
                continue;
            }
            int twin = mesh.twin(edge);
            if (isFixed(edge)) {
                queueIfEncroached(edge);
                queueIfEncroached(twin);
            } else if (mesh.transmissibility(edge) < 0) {
                mesh.flip(edge);
                flips++;
                suspectAround(edge, twin);
            }
        }
    }

    private boolean isFixed(int edge) {
        return mesh.twin(edge) < 0 || mesh.isInterface(edge);
    }

    private void queueIfEncroached(int edge) {
        if (edge >= 0 && mesh.ownTransmissibility(edge) < 0) {
            encroached.add(edge);
        }
    }

    private void splitEncroached() {
        while (!encroached.isEmpty()) {
            int edge = encroached.remove();
            // Flips since it was queued may have mended the edge, or given its number to another.
            if (isFixed(edge) && mesh.ownTransmissibility(edge) < 0) {
                int node = splitPoints.add(mesh.origin(edge), mesh.target(edge), mesh.apex(edge));
                int twin = mesh.twin(edge);
                if (twin < 0) {
                    boundarySplits++;
                    suspectAround(edge, mesh.split(edge, node));
                } else {
                    interfaceSplits++;
                    mesh.splitBothSides(edge, node);
                    suspectAround(edge, mesh.twin(edge));
                    suspectAround(twin, mesh.twin(twin));
                }
                flipSuspects();
            }
        }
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
