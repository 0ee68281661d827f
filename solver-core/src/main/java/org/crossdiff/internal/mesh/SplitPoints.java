package org.crossdiff.internal.mesh;

/**
 * Where to split an edge that may not be flipped, so that splitting comes to an end. Halving makes the best cells, but
 * two sides of a sharp corner or a thin strip would halve each other for ever. The foot of the perpendicular from the
 * apex cannot disturb the side that the apex lies on, so an edge is halved only once, and only if that is enough.
 *
 * <p>A node on an interface disturbs its far side too, and feet could spiral into a node at which several interfaces
 * meet. There the new node keeps the apex's distance from that node, which closes the spiral to a circle.
 */
final class SplitPoints {
    private final Nodes nodes;
    private final int givenNodes;
    private final boolean hasInterfaces;

    /** For each added node, the two ends of the given edge that it lies on; kept only if there are interfaces. */
    private final IntList givenEnds = new IntList();

    SplitPoints(Nodes nodes, boolean hasInterfaces) {
        this.nodes = nodes;
        this.hasInterfaces = hasInterfaces;
        givenNodes = nodes.count();
    }

    /** Adds a node to the edge from a to b, which faces an obtuse angle at the apex, and returns its number. */
    int add(int a, int b, int apex) {
        requireRoom(a);
        double along = footOrMiddle(a, b, apex);
        if (hasInterfaces) {
            int added = Math.max(a, b);
            int first = added < givenNodes ? a : givenEnd(added, 0);
            int second = added < givenNodes ? b : givenEnd(added, 1);
            givenEnds.add(first);
            givenEnds.add(second);
            int corner = liesOnEdgeFrom(apex, first) ? first : liesOnEdgeFrom(apex, second) ? second : -1;
            if (corner >= 0) {
                double toA = nodes.distance(corner, a);
                double onCircle = (nodes.distance(corner, apex) - toA) / (nodes.distance(corner, b) - toA);
                along = onCircle > 0 && onCircle < 1 ? onCircle : along;
            }
        }
        return nodes.add(
                nodes.x(a) + along * (nodes.x(b) - nodes.x(a)), nodes.y(a) + along * (nodes.y(b) - nodes.y(a)));
    }

    private double footOrMiddle(int a, int b, int apex) {
        double squaredLength = nodes.squaredDistance(a, b);
        double foot = nodes.dot(a, b, apex) / squaredLength;
        double height = nodes.doubleArea(a, b, apex) / squaredLength;
        double toEnd = Math.min(foot, 1 - foot);
        boolean halve = a < givenNodes && b < givenNodes && toEnd * (0.5 - toEnd) < height * height;
        return halve ? 0.5 : foot;
    }

    private boolean liesOnEdgeFrom(int node, int end) {
        return node >= givenNodes && (givenEnd(node, 0) == end || givenEnd(node, 1) == end);
    }

    private int givenEnd(int addedNode, int end) {
        return givenEnds.get(2 * (addedNode - givenNodes) + end);
    }

    /** Each node in a stack of thin layers may be copied to every layer, so interfaces are allowed more. */
    private void requireRoom(int near) {
        if (nodes.count() > 20L * givenNodes + (hasInterfaces ? 500_000 : 10_000)) {
            throw hasInterfaces
                    ? Faults.refusal("keeping the interfaces near " + nodes.place(near) + " takes too many new nodes;"
                            + " mesh thin layers with shorter elements, or with nodes that face each other")
                    : Faults.degenerate(nodes.place(near));
        }
    }
}
