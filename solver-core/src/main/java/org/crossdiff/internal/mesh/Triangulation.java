package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Anticlockwise triangles that can be flipped and split. Triangle t owns the half-edges 3t to 3t + 2. A half-edge on
 * the boundary has a negative twin: the complement of the number of the edge that it came from.
 */
final class Triangulation {
    /** A face this much shorter than its cells is rounding in the file: dropping it moves a result by no more. */
    private static final double NEGLIGIBLE = 1e-9;

    private static final double ROUNDING = 16 * Math.ulp(1.0);

    private final Nodes nodes;
    private int[] origins;
    private int[] twins;
    private int edgeCount;

    /** By triangle; empty for a mesh without materials. */
    private int[] materials;

    Triangulation(Nodes nodes, int[] corners, int[] twins, int[] materials) {
        this.nodes = nodes;
        this.origins = corners;
        this.twins = twins;
        this.materials = materials;
        edgeCount = corners.length;
    }

    static int next(int edge) {
        return edge % 3 == 2 ? edge - 2 : edge + 1;
    }

    static int previous(int edge) {
        return edge % 3 == 0 ? edge + 2 : edge - 1;
    }

    Nodes nodes() {
        return nodes;
    }

    /** Returns the number of half-edges. */
    int edgeCount() {
        return edgeCount;
    }

    int origin(int edge) {
        return origins[edge];
    }

    void setOrigin(int edge, int node) {
        origins[edge] = node;
    }

    int target(int edge) {
        return origins[next(edge)];
    }

    int apex(int edge) {
        return origins[previous(edge)];
    }

    int twin(int edge) {
        return twins[edge];
    }

    /** Returns the next half-edge anticlockwise around an edge's origin, or a negative number at the boundary. */
    int turn(int edge) {
        return twins[previous(edge)];
    }

    /** Returns the material of a half-edge's triangle. */
    int material(int edge) {
        return materials[edge / 3];
    }

    /** Returns whether an edge lies between two materials. */
    boolean isInterface(int edge) {
        return materials.length > 0 && twins[edge] >= 0 && material(edge) != material(twins[edge]);
    }

    boolean hasInterfaces() {
        return materials.length > 0 && IntStream.range(0, edgeCount).anyMatch(this::isInterface);
    }

    /** Returns for each node a half-edge from which {@link #turn} passes all its triangles. */
    int[] firstEdges() {
        int[] first = new int[nodes.count()];
        for (int edge = 0; edge < edgeCount; edge++) {
            first[origins[edge]] = edge;
        }
        for (int edge : boundaryEdges()) {
            first[origins[edge]] = edge;
        }
        return first;
    }

    int[] boundaryEdges() {
        IntList boundary = new IntList();
        for (int edge = 0; edge < edgeCount; edge++) {
            if (twins[edge] < 0) {
                boundary.add(edge);
            }
        }
        return boundary.toArray();
    }

    double doubleArea(int edge) {
        return nodes.doubleArea(origin(edge), target(edge), apex(edge));
    }

    /** Returns the cotangent of the angle that a half-edge faces, or 0 for the missing twin of a boundary edge. */
    double cotangent(int edge) {
        return edge < 0 ? 0 : nodes.dot(apex(edge), origin(edge), target(edge)) / doubleArea(edge);
    }

    /** Only such an edge can have a negative transmissibility. */
    boolean facesObtuseAngle(int edge) {
        return nodes.dot(apex(edge), origin(edge), target(edge)) < 0
                || (twins[edge] >= 0 && nodes.dot(apex(twins[edge]), origin(edge), target(edge)) < 0);
    }

    /**
     * Returns the signed length of the edge's Voronoi face over the edge's own length, which is half the sum of the
     * cotangents of the angles that it faces; or exactly 0 where that is too small to have a sign.
     */
    double transmissibility(int edge) {
        return isInterface(edge)
                ? ownTransmissibility(edge) + ownTransmissibility(twins[edge])
                : transmissibility(edge, twins[edge]);
    }

    /** Returns the part of the transmissibility that a half-edge's own triangle gives. */
    double ownTransmissibility(int edge) {
        return transmissibility(edge, -1);
    }

    private double transmissibility(int edge, int twin) {
        int a = origin(edge);
        int b = target(edge);
        double area = doubleArea(edge);
        double near = nodes.dot(apex(edge), a, b) / area;
        double far = 0;
        double doubt;
        if (twin >= 0) {
            double farArea = doubleArea(twin);
            far = nodes.dot(apex(twin), a, b) / farArea;
            area = Math.min(area, farArea);
            double obtuse = Math.min(0, Math.min(near, far));
            doubt = ROUNDING * (1 + obtuse * obtuse);
        } else {
            // A node put on an edge is rounded, so the right angle that it was to make is not exact.
            double side = Math.min(nodes.distance(apex(edge), a), nodes.distance(apex(edge), b));
            doubt = near > 0 ? ROUNDING : ROUNDING + 4 * Math.max(nodes.rounding(a), nodes.rounding(b)) / side;
        }
        doubt += NEGLIGIBLE * Math.min(1, area / nodes.squaredDistance(a, b));
        return Math.abs(near + far) <= doubt ? 0 : (near + far) / 2;
    }

    /** Replaces an inner edge by the other diagonal. The four outer edges stay within the two triangles. */
    void flip(int edge) {
        int twin = twins[edge];
        int near = previous(edge);
        int far = previous(twin);
        int nearTwin = twins[near];
        origins[edge] = origins[far];
        origins[twin] = origins[near];
        link(edge, twins[far]);
        link(twin, nearTwin);
        link(near, far);
    }

    /** Makes a boundary edge end at a new node, and returns the first half-edge of the triangle on its other part. */
    int split(int edge, int node) {
        if (edgeCount == origins.length) {
            origins = Arrays.copyOf(origins, edgeCount + 3 * (edgeCount / 24 + 8));
            twins = Arrays.copyOf(twins, origins.length);
            materials = Arrays.copyOf(materials, materials.length == 0 ? 0 : origins.length / 3);
        }
        int added = edgeCount;
        if (materials.length > 0) {
            materials[added / 3] = material(edge);
        }
        edgeCount += 3;
        origins[added] = node;
        origins[added + 1] = target(edge);
        origins[added + 2] = apex(edge);
        origins[next(edge)] = node;
        twins[added] = twins[edge];
        link(added + 1, twins[next(edge)]);
        link(added + 2, next(edge));
        return added;
    }

    /** Makes an inner edge and its twin both end at a new node. Each gets a new triangle's half-edge for its twin. */
    void splitBothSides(int edge, int node) {
        int twin = twins[edge];
        int rest = split(edge, node);
        link(edge, split(twin, node));
        link(twin, rest);
    }

    private void link(int edge, int twin) {
        twins[edge] = twin;
        if (twin >= 0) {
            twins[twin] = edge;
        }
    }
}
