package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The boundary edges of each name, by the numbers that they had before any was split. */
final class NamedEdges {
    private final List<String> names = new ArrayList<>();
    private final List<int[]> edges = new ArrayList<>();

    NamedEdges(Map<String, int[]> curves, Nodes nodes, FlatTriangles flat, EdgeIndex index, Notices notices) {
        for (Map.Entry<String, int[]> curve : curves.entrySet()) {
            IntList pending = new IntList();
            boolean offMesh = false;
            for (int node : curve.getValue()) {
                pending.add(nodes.numberOf(node));
                offMesh |= nodes.numberOf(node) < 0;
            }
            IntList found = new IntList();
            boolean strays = false;
            while (pending.size() > 0) {
                strays |= !follow(pending.pop(), pending.pop(), flat, index, pending, found);
            }
            if (offMesh) {
                notices.offMesh(curve.getKey(), found.size() == 0, 2);
            } else if (strays) {
                notices.offBoundary(curve.getKey(), found.size() == 0);
            }
            if (found.size() > 0) {
                names.add(curve.getKey());
                edges.add(found.sortedOnce());
            }
        }
    }

    private static boolean follow(int a, int b, FlatTriangles flat, EdgeIndex index, IntList pending, IntList found) {
        if (a < 0 || b < 0) {
            return false;
        }
        int middle = flat.splitOf(a, b);
        if (middle >= 0) {
            pending.add(a);
            pending.add(middle, middle, b);
            return true;
        }
        int edge = index.boundaryEdge(a, b);
        if (edge >= 0) {
            found.add(edge);
        }
        return edge >= 0;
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
