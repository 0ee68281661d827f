package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Line elements along x as cells, from left to right. They are admissible as they are. */
final class LineMesh {
    private final double[] x;
    private final List<Segment> cells = new ArrayList<>();

    /** The solid at each node of a solid's line. */
    private final Map<Integer, Integer> solidAt = new HashMap<>();

    private LineMesh(double[] x) {
        this.x = x;
    }

    static AdmissibleMesh of(ElementMesh mesh, Claims claims, Notices notices) {
        double[][] nodes = mesh.nodes();
        Range range = Range.of(nodes[0], mesh.lines());
        double length = range.extent();
        if (!Range.of(nodes[1], mesh.lines()).isConstant(length)
                || !Range.of(nodes[2], mesh.lines()).isConstant(length)) {
            throw Faults.noCells("the file has no 2D cells, and its lines do not run along x as a 1D mesh must");
        }
        Faults.requireScale(length);
        notices.add("The file has only lines, so the mesh is 1D. If a surface was meant, add a Physical Surface.");
        LineMesh line = new LineMesh(nodes[0]);
        line.collect(mesh.lines(), claims, notices);
        int parts = line.countParts();
        notices.separateParts(parts);
        double[] volumes = line.removeSolids(claims, notices);
        notices.partsOfFluid(line.countParts(), parts);
        MeshGeometry geometry = line.geometry(mesh.points(), notices);
        Regions regions = claims.isEmpty() ? Regions.NONE : line.regions(claims, volumes, range, geometry);
        return new AdmissibleMesh(geometry, 0, notices.list(), regions);
    }

    private void collect(int[] lines, Claims claims, Notices notices) {
        Segment[] listed = new Segment[lines.length / 2];
        for (int i = 0; i < listed.length; i++) {
            int a = lines[2 * i];
            int b = lines[2 * i + 1];
            int material = claims.material(2, i);
            listed[i] = x[a] < x[b] ? new Segment(x[a], a, b, material) : new Segment(x[b], b, a, material);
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
            } else if (segment.material() > last.material()) {
                cells.set(cells.size() - 1, segment);
                last = segment;
            }
        }
        notices.repeatedCells(listed.length - cells.size(), "line");
    }

    private int countParts() {
        int parts = 1;
        for (int cell = 1; cell < cells.size(); cell++) {
            parts += cells.get(cell - 1).right() == cells.get(cell).left() ? 0 : 1;
        }
        return parts;
    }

    /** Returns the length of each material, solids too. */
    private double[] removeSolids(Claims claims, Notices notices) {
        double[] volumes = new double[claims.materials().size()];
        for (Segment segment : cells) {
            if (segment.material() != Regions.FREE) {
                volumes[segment.material()] += width(segment);
            }
            if (claims.isSolid(segment.material())) {
                solidAt.put(segment.left(), segment.material());
                solidAt.put(segment.right(), segment.material());
            }
        }
        int before = cells.size();
        cells.removeIf(segment -> claims.isSolid(segment.material()));
        if (cells.isEmpty()) {
            throw claims.noFluid(volumes);
        }
        notices.removedSolids(before - cells.size(), "line");
        return volumes;
    }

    private Regions regions(Claims claims, double[] volumes, Range range, MeshGeometry geometry) {
        Regions.Shares wholeCells = new Regions.Shares(
                IntStream.rangeClosed(0, cells.size()).toArray(),
                cells.stream().mapToInt(Segment::material).toArray(),
                geometry.volumes(),
                geometry.centres());
        Regions.Shares noFaces = new Regions.Shares(
                new int[geometry.faces().from().length + 1], new int[0], new double[0], new double[1][0]);
        MeshGeometry.BoundaryFaces ends = geometry.boundary();
        int[] solidBeyond = new int[ends.cell().length];
        for (int face = 0; face < solidBeyond.length; face++) {
            Segment segment = cells.get(ends.cell()[face]);
            solidBeyond[face] =
                    solidAt.getOrDefault(ends.normal()[0][face] < 0 ? segment.left() : segment.right(), Regions.FREE);
        }
        double[][] box = {{range.low(), range.high()}};
        return new Regions(claims.materials(), volumes, box, wholeCells, noFaces, solidBeyond);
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
            Set<Place> places = EnumSet.noneOf(Place.class);
            for (int node : group.getValue()) {
                if (faceOfNode[node] >= 0) {
                    faces.add(faceOfNode[node]);
                    places.add(Place.BOUNDARY);
                } else {
                    places.add(
                            used.get(node) ? Place.INSIDE : solidAt.containsKey(node) ? Place.SOLID : Place.OFF_MESH);
                }
            }
            notices.strays(group.getKey(), places, 1);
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

    private record Segment(double start, int left, int right, int material) implements Comparable<Segment> {
        @Override
        public int compareTo(Segment other) {
            return Double.compare(start, other.start);
        }
    }
}
