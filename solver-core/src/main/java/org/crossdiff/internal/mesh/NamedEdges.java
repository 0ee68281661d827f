package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntBinaryOperator;

/** The boundary edges of each name, by the numbers that they had before any was split. */
final class NamedEdges {
    /** Stands for the number of an edge that only solids have. */
    static final int IN_SOLID = Integer.MIN_VALUE;

    private final List<String> names = new ArrayList<>();
    private final List<int[]> edges = new ArrayList<>();

    /** {@code boundaryEdge} gives the number of the boundary edge between two nodes, or a negative number. */
    NamedEdges(
            Map<String, int[]> curves,
            Nodes nodes,
            FlatTriangles flat,
            IntBinaryOperator boundaryEdge,
            Notices notices) {
        for (Map.Entry<String, int[]> curve : curves.entrySet()) {
            IntList pending = new IntList();
            for (int node : curve.getValue()) {
                pending.add(nodes.numberOf(node));
            }
            IntList found = new IntList();
            Set<Place> places = EnumSet.noneOf(Place.class);
            while (pending.size() > 0) {
                int a = pending.pop();
                int b = pending.pop();
                if (a < 0 || b < 0) {
                    places.add(Place.OFF_MESH);
                } else if (flat.splitOf(a, b) >= 0) {
                    pending.add(a);
                    pending.add(flat.splitOf(a, b), flat.splitOf(a, b), b);
                } else {
                    int edge = boundaryEdge.applyAsInt(a, b);
                    places.add(edge >= 0 ? Place.BOUNDARY : edge == IN_SOLID ? Place.SOLID : Place.INSIDE);
                    if (edge >= 0) {
                        found.add(edge);
                    }
                }
            }
            notices.strays(curve.getKey(), places, 2);
            if (found.size() > 0) {
                names.add(curve.getKey());
                edges.add(found.sortedOnce());
            }
        }
    }

    List<String> names() {
        return List.copyOf(names);
    }

    /** Returns each name's faces, given the first face of each edge and of the one after the last. */
    int[][] members(int[] firstFace) {
        int[][] members = new int[edges.size()][];
        for (int name = 0; name < members.length; name++) {
            IntList faces = new IntList();
            for (int edge : edges.get(name)) {
                for (int face = firstFace[edge]; face < firstFace[edge + 1]; face++) {
                    faces.add(face);
                }
            }
            members[name] = faces.toArray();
        }
        return members;
    }
}
