package org.crossdiff.internal.mesh;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;

/** A file's tetrahedra, pyramids, prisms and hexahedra, each a run of corners in Gmsh's order. */
final class SolidElements {
    /** By number of corners, the sides, anticlockwise from outside. */
    private static final Map<Integer, int[][]> SIDES = Map.of(
            4, new int[][] {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
            5, new int[][] {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
            6, new int[][] {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
            8, new int[][] {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}});

    private final IntList corners = new IntList();
    private final IntList ends = new IntList();
    private long[] numbers = new long[0];

    void addCorner(int node) {
        corners.add(node);
    }

    /** Ends an element, and takes its number in the file. */
    void close(long number) {
        if (count() == numbers.length) {
            numbers = Arrays.copyOf(numbers, count() + count() / 2 + 8);
        }
        numbers[count()] = number;
        ends.add(corners.size());
    }

    int count() {
        return ends.size();
    }

    long number(int element) {
        return numbers[element];
    }

    int cornerCount(int element) {
        return ends.get(element) - first(element);
    }

    int corner(int element, int index) {
        return corners.get(first(element) + index);
    }

    static int[][] sides(int cornerCount) {
        return requireNonNull(SIDES.get(cornerCount));
    }

    /** Returns the mean of the corners, given {@code nodes[axis][node]}. */
    double[] middle(int element, double[][] nodes) {
        double[] middle = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            for (int index = 0; index < cornerCount(element); index++) {
                middle[axis] += nodes[axis][corner(element, index)];
            }
            middle[axis] /= cornerCount(element);
        }
        return middle;
    }

    private int first(int element) {
        return element == 0 ? 0 : ends.get(element - 1);
    }
}
