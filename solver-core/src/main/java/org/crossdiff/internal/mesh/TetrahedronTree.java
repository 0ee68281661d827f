package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Finds the tetrahedron that holds a point, through a binary tree of boxes over runs of them. That is quick if close ones have close numbers. */
public final class TetrahedronTree {
    private static final int LEAF = 8;
    /** A barycentric weight within this of 0 is on a side. */
    private static final double ON_SIDE = 1e-9;
    /** Flat sides cut inside a curved surface, so a point may lie out by this share of a tetrahedron's size. */
    private static final double SAG = 0.05;

    private final Coordinate points;
    private final int[] corners;
    private final int leaves;
    /** By box, the least coordinates and then the greatest. */
    private final double[] boxes;

    /** Gives a point's coordinate. */
    @FunctionalInterface
    public interface Coordinate {
        double of(int point, int axis);
    }

    /** Takes four points for each tetrahedron, in an order that gives a positive volume. */
    public TetrahedronTree(Coordinate points, int[] corners) {
        this.points = points;
        this.corners = corners;
        leaves = 2 * Integer.highestOneBit(corners.length / 4 / LEAF + 1);
        boxes = new double[12 * leaves];
        Arrays.setAll(boxes, at -> at % 6 < 3 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        for (int place = 0; place < corners.length; place++) {
            for (int axis = 0; axis < 3; axis++) {
                double value = points.of(corners[place], axis);
                widen(leaves + place / 4 / LEAF, axis, value, value);
            }
        }
        for (int box = 2 * leaves - 1; box > 1; box--) {
            for (int axis = 0; axis < 3; axis++) {
                widen(box / 2, axis, boxes[6 * box + axis], boxes[6 * box + 3 + axis]);
            }
        }
    }

    private void widen(int box, int axis, double low, double high) {
        int at = 6 * box + axis;
        boxes[at] = low < boxes[at] ? low : boxes[at];
        boxes[at + 3] = high > boxes[at + 3] ? high : boxes[at + 3];
    }

    /** Returns a tetrahedron that holds a point or has it on a side, or -1. */
    public int holding(double[] point) {
        return search(1, point, 0, tetrahedron -> leastWeight(tetrahedron, point) >= -ON_SIDE);
    }

    /** Returns another tetrahedron that has a point well inside it, or -1. */
    int holding(double[] point, int excepted) {
        return search(1, point, 0, tetrahedron -> tetrahedron != excepted && leastWeight(tetrahedron, point) > ON_SIDE);
    }

    /** Like {@link #holding(double[])}, but a point that is just outside the mesh belongs to the nearest. */
    public int at(double[] point) {
        int[] nearest = {holding(point)};
        double[] least = {Double.POSITIVE_INFINITY};
        if (nearest[0] < 0) {
            search(1, point, SAG, tetrahedron -> {
                for (int[] facet : Tetrahedra.FACETS) {
                    double[][] triangle = Arrays.stream(facet)
                            .mapToObj(corner -> corner(tetrahedron, corner))
                            .toArray(double[][]::new);
                    double distance = Triple.distance(Triple.nearestOn(triangle, point), point);
                    if (distance < least[0]
                            && distance
                                    < SAG
                                            * Math.max(
                                                    Triple.distance(triangle[0], triangle[1]),
                                                    Triple.distance(triangle[0], triangle[2]))
                            && Double.isFinite(weights(tetrahedron, point)[0])) {
                        least[0] = distance;
                        nearest[0] = tetrahedron;
                    }
                }
                return false;
            });
        }
        return nearest[0];
    }

    /** Returns a point's barycentric weights, which are not finite in a flat tetrahedron. */
    public double[] weights(int tetrahedron, double[] point) {
        double[][] own = {corner(tetrahedron, 0), corner(tetrahedron, 1), corner(tetrahedron, 2), corner(tetrahedron, 3)
        };
        double[] weights = new double[4];
        for (int corner = 0; corner < 4; corner++) {
            int[] facet = Tetrahedra.FACETS[corner];
            double[] across = Triple.across(own[facet[0]], own[facet[1]], own[facet[2]]);
            weights[corner] = Triple.dot(Triple.minus(point, own[facet[0]]), across)
                    / Triple.dot(Triple.minus(own[corner], own[facet[0]]), across);
        }
        return weights;
    }

    private double leastWeight(int tetrahedron, double[] point) {
        for (int axis = 0; axis < 3; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int place = 4 * tetrahedron; place < 4 * tetrahedron + 4; place++) {
                double value = points.of(corners[place], axis);
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
            if (!spans(low, high, point[axis], ON_SIDE * (high - low))) {
                return -1;
            }
        }
        double[] weights = weights(tetrahedron, point);
        return Math.min(Math.min(weights[0], weights[1]), Math.min(weights[2], weights[3]));
    }

    private double[] corner(int tetrahedron, int corner) {
        int point = corners[4 * tetrahedron + corner];
        return new double[] {points.of(point, 0), points.of(point, 1), points.of(point, 2)};
    }

    private int search(int box, double[] point, double margin, IntPredicate wanted) {
        int at = 6 * box;
        double slack = (margin + ON_SIDE)
                * (boxes[at + 3] - boxes[at] + boxes[at + 4] - boxes[at + 1] + boxes[at + 5] - boxes[at + 2]);
        for (int axis = 0; axis < 3; axis++) {
            if (!spans(boxes[at + axis], boxes[at + 3 + axis], point[axis], slack)) {
                return -1;
            }
        }
        if (box < leaves) {
            int found = search(2 * box, point, margin, wanted);
            return found >= 0 ? found : search(2 * box + 1, point, margin, wanted);
        }
        for (int tetrahedron = (box - leaves) * LEAF;
                tetrahedron < Math.min(corners.length / 4, (box - leaves + 1) * LEAF);
                tetrahedron++) {
            if (wanted.test(tetrahedron)) {
                return tetrahedron;
            }
        }
        return -1;
    }

    private static boolean spans(double low, double high, double value, double slack) {
        return value >= low - slack && value <= high + slack;
    }
}
