package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** Line elements along x as cells, from left to right. They are admissible as they are. */
final class LineMesh {
    private final double[] x;
    private final List<Segment> cells = new ArrayList<>();

    private LineMesh(double[] x) {
        this.x = x;
    }

    static MeshGeometry geometry(ElementMesh mesh, Notices notices) {
        double[][] nodes = mesh.nodes();
        double length = Range.of(nodes[0], mesh.lines()).extent();
        if (!Range.of(nodes[1], mesh.lines()).isConstant(length)
                || !Range.of(nodes[2], mesh.lines()).isConstant(length)) {
            throw Faults.noCells("the file has no 2D cells, and its lines do not run along x as a 1D mesh must");
        }
        Faults.requireScale(length);
        notices.add("The file has only lines, so the mesh is 1D. If a surface was meant, add a Physical Surface.");
        LineMesh line = new LineMesh(nodes[0]);
        line.collect(mesh.lines(), notices);
        return line.geometry(mesh.points(), notices);
    }

    private void collect(int[] lines, Notices notices) {
        Segment[] listed = new Segment[lines.length / 2];
        for (int i = 0; i < listed.length; i++) {
            int a = lines[2 * i];
            int b = lines[2 * i + 1];
            listed[i] = x[a] < x[b] ? new Segment(x[a], a, b) : new Segment(x[b], b, a);
        }
        Arrays.sort(listed);
        Segment last = null;
        for (Segment segment : listed) {
            if (!(width(segment) > Math.max(4 * Math.ulp(segment.start()), 1e-200))) {
                throw Faults.degenerate("x = " + segment.start());
            }
            if (last == null || last.left() != segment.left() || last.right() != segment.right()) {
                if (last != null && segment.start() < x[last.right()] - 1e-9 * width(segment)) {
                    throw Faults.overlap("x = " + segment.start());
                }
                cells.add(segment);
                last = segment;
            }
        }
        notices.repeatedCells(listed.length - cells.size(), "line");
    }

    private MeshGeometry geometry(Map<String, int[]> points, Notices notices) {
        int count = cells.size();
        double[] centres = new double[count];
        double[] volumes = new double[count];
        int[] start = new int[count + 1];
        IntList corners = new IntList();
        IntList ends = new IntList();
        IntList joined = new IntList();
        for (int cell = 0; cell < count; cell++) {
            Segment segment = cells.get(cell);
            volumes[cell] = width(segment);
            centres[cell] = segment.start() + volumes[cell] / 2;
            corners.add(segment.left());
            corners.add(segment.right());
            start[cell + 1] = corners.size();
            if (cell > 0 && cells.get(cell - 1).right() == segment.left()) {
                ends.pop();
                joined.add(cell);
            } else {
                ends.add(2 * cell);
            }
            ends.add(2 * cell + 1);
        }
        notices.separateParts(ends.size() / 2);
        MeshGeometry.Shapes shapes = new MeshGeometry.Shapes(new double[][] {x}, start, corners.toArray());
        return new MeshGeometry(
                new double[][] {centres},
                volumes,
                faces(joined.toArray(), volumes),
                boundary(ends.toArray(), shapes.corners(), points, notices),
                shapes);
    }

    private static MeshGeometry.Faces faces(int[] to, double[] volumes) {
        int[] from = new int[to.length];
        double[] distance = new double[to.length];
        for (int face = 0; face < to.length; face++) {
            from[face] = to[face] - 1;
            distance[face] = (volumes[from[face]] + volumes[to[face]]) / 2;
        }
        return new MeshGeometry.Faces(from, to, ones(to.length), distance);
    }

    /** An end is an index into the corners: even on the left of its cell, odd on the right. */
    private MeshGeometry.BoundaryFaces boundary(int[] ends, int[] corners, Map<String, int[]> points, Notices notices) {
        int[] cell = new int[ends.length];
        double[] distance = new double[ends.length];
        double[][] midpoints = new double[1][ends.length];
        double[][] normal = new double[1][ends.length];
        int[] faceOfNode = new int[x.length];
        Arrays.fill(faceOfNode, -1);
        for (int face = 0; face < ends.length; face++) {
            cell[face] = ends[face] / 2;
            distance[face] = width(cells.get(cell[face])) / 2;
            midpoints[0][face] = x[corners[ends[face]]];
            normal[0][face] = ends[face] % 2 == 0 ? -1 : 1;
            faceOfNode[corners[ends[face]]] = face;
        }
        BitSet used = new BitSet();
        for (int node : corners) {
            used.set(node);
        }
        List<String> names = new ArrayList<>();
        List<int[]> members = new ArrayList<>();
        for (Map.Entry<String, int[]> group : points.entrySet()) {
            IntList faces = new IntList();
            boolean offMesh = false;
            for (int node : group.getValue()) {
                offMesh |= !used.get(node);
                if (faceOfNode[node] >= 0) {
                    faces.add(faceOfNode[node]);
                }
            }
            if (offMesh) {
                notices.offMesh(group.getKey(), faces.size() == 0, 1);
            } else if (faces.size() < group.getValue().length) {
                notices.offBoundary(group.getKey(), faces.size() == 0);
            }
            if (faces.size() > 0) {
                names.add(group.getKey());
                members.add(faces.sortedOnce());
            }
        }
        return new MeshGeometry.BoundaryFaces(
                cell,
                ones(ends.length),
                distance,
                midpoints,
                normal,
                List.copyOf(names),
                members.toArray(new int[0][]),
                notices.unusableNames());
    }

    private double width(Segment segment) {
        return x[segment.right()] - segment.start();
    }

    private static double[] ones(int count) {
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    private record Segment(double start, int left, int right) implements Comparable<Segment> {
        @Override
        public int compareTo(Segment other) {
            return Double.compare(start, other.start);
        }
    }
}
