package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Triangles whose corners lie on one line. Just dropping one would open a slit, so whatever lies along its long side is
 * split at its middle corner. Where the boundary lies there, the middle corner moves onto it, which keeps the area.
 */
final class FlatTriangles {
    /** Below this sine, about the square root of the precision, a circumcentre has no correct digits to speak of. */
    private static final double FLAT = 1e-7;

    private final Nodes nodes;
    private final Map<Long, Integer> middleOfSide = new HashMap<>();
    private final Set<Long> innerSides = new HashSet<>();

    FlatTriangles(Nodes nodes) {
        this.nodes = nodes;
    }

    /** Returns the corner that lies between the other two, or -1 if the triangle is not flat. */
    int middle(int a, int b, int c) {
        double area = Math.abs(nodes.doubleArea(a, b, c));
        if (area < -FLAT * nodes.dot(a, b, c)) {
            return a;
        }
        return area < -FLAT * nodes.dot(b, c, a) ? b : area < -FLAT * nodes.dot(c, a, b) ? c : -1;
    }

    /** Keeps a triangle if it is flat, and returns whether it is. */
    boolean take(int a, int b, int c) {
        int middle = middle(a, b, c);
        if (middle >= 0) {
            Integer earlier = middleOfSide.put(middle == a ? key(b, c) : middle == b ? key(c, a) : key(a, b), middle);
            if (earlier != null && earlier != middle) {
                throw Faults.degenerate(nodes.place(middle));
            }
        }
        return middle >= 0;
    }

    int count() {
        return middleOfSide.size();
    }

    /** Returns the node at which the side from a to b is split, or -1. */
    int splitOf(int a, int b) {
        return middleOfSide.isEmpty() ? -1 : middleOfSide.getOrDefault(key(a, b), -1);
    }

    /** Returns the triangles, split so that they meet across the flat ones, and tells which each is a part of. */
    int[] close(int[] triangles, IntConsumer parents) {
        if (middleOfSide.isEmpty()) {
            IntStream.range(0, triangles.length / 3).forEach(parents);
            return triangles;
        }
        IntList closed = new IntList(triangles.length);
        IntList pending = new IntList();
        long splitsLeft = 2L * triangles.length + 4L * count();
        for (int i = 0; i < triangles.length; i += 3) {
            pending.add(triangles[i], triangles[i + 1], triangles[i + 2]);
            while (pending.size() > 0) {
                int c = pending.pop();
                int b = pending.pop();
                int a = pending.pop();
                if (!(nodes.doubleArea(a, b, c) > 0) || --splitsLeft < 0) {
                    throw Faults.degenerate(nodes.place(a));
                }
                if (!split(a, b, c, pending) && !split(b, c, a, pending) && !split(c, a, b, pending)) {
                    closed.add(a, b, c);
                    parents.accept(i / 3);
                }
            }
        }
        moveOntoBoundary();
        return closed.toArray();
    }

    /** Longer sides go first, as their middle corners may be the ends of shorter ones. */
    private void moveOntoBoundary() {
        List<Long> sides = new ArrayList<>(middleOfSide.keySet());
        sides.removeAll(innerSides);
        sides.sort(Comparator.comparingDouble(side -> -nodes.squaredDistance(lowEnd(side), highEnd(side))));
        for (long side : sides) {
            nodes.project(splitOf(lowEnd(side), highEnd(side)), lowEnd(side), highEnd(side));
        }
    }

    private boolean split(int a, int b, int apex, IntList pending) {
        int middle = splitOf(a, b);
        if (middle >= 0) {
            innerSides.add(key(a, b));
            pending.add(a, middle, apex);
            pending.add(middle, b, apex);
        }
        return middle >= 0;
    }

    private static int lowEnd(long side) {
        return (int) (side / Integer.MAX_VALUE);
    }

    private static int highEnd(long side) {
        return (int) (side % Integer.MAX_VALUE);
    }

    private static long key(int a, int b) {
        return (long) Math.min(a, b) * Integer.MAX_VALUE + Math.max(a, b);
    }
}
