package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The parts of the Voronoi cells and faces in each material, in the order of {@link VoronoiDual}. A triangle's parts are
 * signed, but no circumcentre lies across an interface, so their sums by material are not negative.
 */
final class VoronoiShares {
    /** A share this far below 0, relative to the whole, means that rounding hid an obtuse angle. */
    private static final double NEGATIVE = 1e-6;

    private final Triangulation mesh;
    private final Nodes nodes;
    private final IntList start = new IntList();
    private final IntList materials = new IntList();
    private double[] sizes = new double[0];
    private final double[][] points = new double[2][0];

    /** Those of the cell or face at hand, one for each material. */
    private final List<Part> parts = new ArrayList<>();

    private VoronoiShares(Triangulation mesh) {
        this.mesh = mesh;
        nodes = mesh.nodes();
        start.add(0);
    }

    static Regions.Shares ofCells(Triangulation mesh) {
        VoronoiShares shares = new VoronoiShares(mesh);
        for (int first : mesh.firstEdges()) {
            int edge = first;
            do {
                shares.addKite(edge);
                edge = mesh.turn(edge);
            } while (edge >= 0 && edge != first);
            shares.close(mesh.origin(first));
        }
        return shares.finish();
    }

    static Regions.Shares ofFaces(Triangulation mesh) {
        VoronoiShares shares = new VoronoiShares(mesh);
        for (int edge = 0; edge < mesh.edgeCount(); edge++) {
            int twin = mesh.twin(edge);
            if (twin < edge && mesh.transmissibility(edge) != 0) {
                if (mesh.isInterface(edge)) {
                    shares.addFace(edge, mesh.material(edge), mesh.ownTransmissibility(edge), 0);
                    shares.addFace(
                            edge, mesh.material(twin), mesh.ownTransmissibility(twin), -mesh.ownTransmissibility(twin));
                } else {
                    shares.addFace(edge, mesh.material(edge), mesh.transmissibility(edge), -mesh.cotangent(twin) / 2);
                }
                shares.close(mesh.origin(edge));
            }
        }
        return shares.finish();
    }

    /** Adds the two triangles between an edge's origin, the circumcentre and the middles of the sides that meet there. */
    private void addKite(int edge) {
        int node = mesh.origin(edge);
        double dx = nodes.x(mesh.target(edge)) - nodes.x(node);
        double dy = nodes.y(mesh.target(edge)) - nodes.y(node);
        double ex = nodes.x(mesh.apex(edge)) - nodes.x(node);
        double ey = nodes.y(mesh.apex(edge)) - nodes.y(node);
        double cotangent = mesh.cotangent(edge);
        double centreX = (dx - cotangent * dy) / 2;
        double centreY = (dy + cotangent * dx) / 2;
        Part part = partOf(mesh.material(edge));
        part.add(cotangent * (dx * dx + dy * dy) / 8, (dx / 2 + centreX) / 3, (dy / 2 + centreY) / 3);
        part.add(
                mesh.cotangent(Triangulation.previous(edge)) * (ex * ex + ey * ey) / 8,
                (ex / 2 + centreX) / 3,
                (ey / 2 + centreY) / 3);
    }

    /**
     * Adds a stretch of an edge's bisector, in lengths of the edge and counted to its left. Its point is the centroid of
     * the triangles between it and the edge's ends.
     */
    private void addFace(int edge, int material, double length, double from) {
        int a = mesh.origin(edge);
        int b = mesh.target(edge);
        double dx = nodes.x(b) - nodes.x(a);
        double dy = nodes.y(b) - nodes.y(a);
        double offset = (2 * from + length) / 3;
        partOf(material).add(length * nodes.distance(a, b), dx / 2 - offset * dy, dy / 2 + offset * dx);
    }

    private Part partOf(int material) {
        for (Part part : parts) {
            if (part.material == material) {
                return part;
            }
        }
        Part part = new Part(material);
        parts.add(part);
        return part;
    }

    /** Ends a cell or face, whose parts were measured from a node. */
    private void close(int node) {
        double whole = 0;
        for (Part part : parts) {
            whole += part.size;
        }
        for (Part part : parts) {
            if (part.size < -NEGATIVE * whole) {
                throw Faults.degenerate(nodes.place(node));
            }
            if (part.size > 0) {
                int share = materials.size();
                if (share == sizes.length) {
                    resize(share + share / 2 + 8);
                }
                materials.add(part.material);
                sizes[share] = part.size;
                points[0][share] = nodes.x(node) + part.momentX / part.size;
                points[1][share] = nodes.y(node) + part.momentY / part.size;
            }
        }
        parts.clear();
        start.add(materials.size());
    }

    private Regions.Shares finish() {
        resize(materials.size());
        return new Regions.Shares(start.toArray(), materials.toArray(), sizes, nodes.unshift(points));
    }

    private void resize(int capacity) {
        sizes = Arrays.copyOf(sizes, capacity);
        points[0] = Arrays.copyOf(points[0], capacity);
        points[1] = Arrays.copyOf(points[1], capacity);
    }

    private static final class Part {
        private final int material;
        private double size;
        private double momentX;
        private double momentY;

        Part(int material) {
            this.material = material;
        }

        void add(double signedSize, double x, double y) {
            size += signedSize;
            momentX += signedSize * x;
            momentY += signedSize * y;
        }
    }
}
