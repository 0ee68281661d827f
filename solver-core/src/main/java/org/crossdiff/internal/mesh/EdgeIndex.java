package org.crossdiff.internal.mesh;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;

/** Finds the half-edge from one node to another, among triangles as {@link Triangulation} numbers them. */
final class EdgeIndex {
    private final int[] start;
    private final long[] targetAndEdge;
    private final int[] twins;

    EdgeIndex(int[] corners, Nodes nodes, Workers workers) {
        start = new int[nodes.count() + 2];
        for (int node : corners) {
            start[node + 2]++;
        }
        for (int node = 0; node < nodes.count(); node++) {
            start[node + 2] += start[node + 1];
        }
        targetAndEdge = new long[corners.length];
        for (int edge = 0; edge < corners.length; edge++) {
            targetAndEdge[start[corners[edge] + 1]++] = (long) corners[Triangulation.next(edge)] << 32 | edge;
        }
        workers.forEachRange(nodes.count(), (first, end) -> {
            for (int node = first; node < end; node++) {
                sortEdgesFrom(node, nodes);
            }
        });
        twins = new int[corners.length];
        workers.forEachRange(corners.length, (first, end) -> {
            for (int edge = first; edge < end; edge++) {
                twins[edge] = find(corners[Triangulation.next(edge)], corners[edge]);
            }
        });
        for (int edge = 0, boundaryEdges = 0; edge < twins.length; edge++) {
            if (twins[edge] < 0) {
                twins[edge] = ~boundaryEdges++;
            }
        }
    }

    /** Returns each half-edge's twin; on the boundary, the complement of the edge's number among boundary edges. */
    int[] twins() {
        return twins;
    }

    /** Returns the number of the boundary edge between two nodes, or a negative number if there is none. */
    int boundaryEdge(int a, int b) {
        int edge = Math.max(find(a, b), find(b, a));
        return edge < 0 ? -1 : ~twins[edge];
    }

    private void sortEdgesFrom(int node, Nodes nodes) {
        if (start[node] == start[node + 1]) {
            throw Faults.degenerate(nodes.place(node));
        }
        KeySort.few(targetAndEdge, start[node], start[node + 1]);
        for (int i = start[node] + 1; i < start[node + 1]; i++) {
            // Two anticlockwise triangles on the same side of one edge.
            if (targetAndEdge[i] >> 32 == targetAndEdge[i - 1] >> 32) {
                throw Faults.overlap(nodes.place(node));
            }
        }
    }

    /** Returns the half-edge from one node to another, or -1. */
    int find(int from, int to) {
        int found = Arrays.binarySearch(targetAndEdge, start[from], start[from + 1], (long) to << 32);
        int index = found >= 0 ? found : ~found;
        return index < start[from + 1] && targetAndEdge[index] >> 32 == to ? (int) targetAndEdge[index] : -1;
    }
}
