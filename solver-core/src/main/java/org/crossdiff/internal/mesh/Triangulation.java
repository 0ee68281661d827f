package org.crossdiff.internal.mesh;

import java.util.Arrays;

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

    Triangulation(Nodes nodes, int[] corners, int[] twins) {
        this.nodes = nodes;
        this.origins = corners;
        this.twins = twins;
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
        int a = origin(edge);
        int b = target(edge);
        double area = doubleArea(edge);
        double near = nodes.dot(apex(edge), a, b) / area;
        double far = 0;
        double doubt;
        if (twins[edge] >= 0) {
            double farArea = doubleArea(twins[edge]);
            far = nodes.dot(apex(twins[edge]), a, b) / farArea;
            area = Math.min(area, farArea);
            double obtuse = Math.min(0, Math.min(near, far));
            doubt = ROUNDING * (1 + obtuse * obtuse);
        } else {
            // A node put on the boundary is rounded, so the right angle that it was to make is not exact.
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
        }
        int added = edgeCount;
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

    private void link(int edge, int twin) {
        twins[edge] = twin;
        if (twin >= 0) {
            twins[twin] = edge;
        }
    }
}
