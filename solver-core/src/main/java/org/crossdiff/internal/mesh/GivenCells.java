package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.crossdiff.model.InvalidInputException;

/** A caller's own cells and faces, checked as they come. */
public final class GivenCells {
    private static final double TOLERANCE = 1e-6;

    private final int dimension;
    private final List<Cell> cells = new ArrayList<>();
    private final List<Face> faces = new ArrayList<>();
    private final List<Side> sides = new ArrayList<>();
    private final Map<String, IntList> named = new LinkedHashMap<>();
    private final Map<Integer, double[]> outlines = new TreeMap<>();
    private double skew;

    public GivenCells(int dimension) {
        if (dimension < 1 || dimension > 3) {
            throw fault("a mesh cannot have " + dimension + " dimensions; give 1, 2 or 3");
        }
        this.dimension = dimension;
    }

    public int addCell(double volume, double[] centre) {
        String cell = "cell " + cells.size();
        cells.add(new Cell(positive(volume, "volume", cell), point(centre, "centre", cell)));
        return cells.size() - 1;
    }

    public void addFace(int from, int to, double area, double[] normal) {
        String face = "the face between cells " + from + " and " + to;
        double[] line = difference(cell(to).centre, cell(from).centre);
        double distance = positive(length(line), "distance between the centres", face);
        double[] unit = unit(normal, face);
        double miss = length(difference(unit, unit(line, face)));
        if (miss > TOLERANCE) {
            throw fault(
                    face + " is not orthogonal to the line from the first centre to the second, or its normal points"
                            + " back; choose centres such as circumcentres or Voronoi sites");
        }
        positive(area / distance, "area over distance", face);
        skew = Math.max(skew, miss);
        faces.add(new Face(from, to, area, distance, unit));
    }

    public void addBoundaryFace(int cell, double area, double[] midpoint, double[] normal, String[] names) {
        String face = "a boundary face of cell " + cell;
        double[] unit = unit(normal, face);
        double[] offset = difference(point(midpoint, "midpoint", face), cell(cell).centre);
        double distance = 0;
        for (int axis = 0; axis < dimension; axis++) {
            distance += offset[axis] * unit[axis];
        }
        double rounding = 1e-12 * length(offset) + 4 * Math.ulp(length(midpoint));
        if (distance < -rounding) {
            throw fault("the centre lies beyond " + face + "; keep centres inside, and let normals point outward");
        }
        sides.add(new Side(
                cell, positive(area, "area", face), distance > rounding ? distance : 0, midpoint.clone(), unit));
        for (String name : names) {
            named.computeIfAbsent(name, unused -> new IntList()).add(sides.size() - 1);
        }
    }

    public void outline(int number, double[] corners) {
        Cell cell = cell(number);
        boolean fits = dimension == 1 ? corners.length == 2 : dimension == 2 && corners.length % 2 == 0;
        if (!fits || !agree(dimension == 1 ? span(cell, corners) : fanArea(cell, corners), cell.volume)) {
            throw fault("the outline of cell " + number + " does not enclose its volume around its centre; give the"
                    + " two ends in 1D, or x and y of each corner in 2D, anticlockwise (3D cells take no outline)");
        }
        outlines.put(number, corners.clone());
    }

    public AdmissibleMesh build() {
        if (cells.isEmpty()) {
            throw fault("the mesh has no cells; add some");
        }
        requireClosedCells();
        requireVolume();
        MeshGeometry geometry = new MeshGeometry(
                byAxis(cells, Cell::centre),
                cells.stream().mapToDouble(Cell::volume).toArray(),
                new MeshGeometry.Faces(
                        faces.stream().mapToInt(Face::from).toArray(),
                        faces.stream().mapToInt(Face::to).toArray(),
                        faces.stream().mapToDouble(Face::area).toArray(),
                        faces.stream().mapToDouble(Face::distance).toArray()),
                new MeshGeometry.BoundaryFaces(
                        sides.stream().mapToInt(Side::cell).toArray(),
                        sides.stream().mapToDouble(Side::area).toArray(),
                        sides.stream().mapToDouble(Side::distance).toArray(),
                        byAxis(sides, Side::midpoint),
                        byAxis(sides, Side::normal),
                        List.copyOf(named.keySet()),
                        named.values().stream().map(IntList::sortedOnce).toArray(int[][]::new),
                        Map.of()),
                shapes());
        return new AdmissibleMesh(geometry, skew, List.of());
    }

    /** The outward normals of a closed surface, weighted by area, cancel. */
    private void requireClosedCells() {
        double[][] sums = new double[cells.size()][dimension];
        double[] surface = new double[cells.size()];
        for (Face face : faces) {
            addNormal(face.from, face.area, face.normal, sums, surface);
            addNormal(face.to, -face.area, face.normal, sums, surface);
        }
        for (Side side : sides) {
            addNormal(side.cell, side.area, side.normal, sums, surface);
        }
        for (int cell = 0; cell < surface.length; cell++) {
            if (!(length(sums[cell]) < TOLERANCE * surface[cell])) {
                throw fault("the faces of cell " + cell + " do not close it; give each face once, walls too");
            }
        }
    }

    private static void addNormal(int cell, double area, double[] normal, double[][] sums, double[] surface) {
        surface[cell] += Math.abs(area);
        for (int axis = 0; axis < normal.length; axis++) {
            sums[cell][axis] += area * normal[axis];
        }
    }

    /** The cones from the centres to the faces fill the domain. */
    private void requireVolume() {
        double cones = faces.stream()
                        .mapToDouble(face -> face.area * face.distance)
                        .sum()
                + sides.stream().mapToDouble(side -> side.area * side.distance).sum();
        double volume = cells.stream().mapToDouble(Cell::volume).sum();
        if (!agree(cones / dimension, volume)) {
            throw fault("the faces enclose a volume of " + cones / dimension + " but the cells add up to " + volume
                    + "; check the volumes and areas");
        }
    }

    private MeshGeometry.Shapes shapes() {
        if (outlines.isEmpty()) {
            return new MeshGeometry.Shapes(new double[0][], new int[0], new int[0]);
        }
        if (outlines.size() < cells.size()) {
            throw fault(outlines.size() + " of " + cells.size() + " cells have an outline; outline all or none");
        }
        List<double[]> points = new ArrayList<>();
        int[] start = new int[cells.size() + 1];
        outlines.forEach((cell, corners) -> {
            for (int i = 0; i < corners.length; i += dimension) {
                points.add(Arrays.copyOfRange(corners, i, i + dimension));
            }
            start[cell + 1] = points.size();
        });
        int[] corners = new int[points.size()];
        Arrays.setAll(corners, i -> i);
        return new MeshGeometry.Shapes(byAxis(points, point -> point), start, corners);
    }

    private static double span(Cell cell, double[] ends) {
        return ends[0] <= cell.centre[0] && cell.centre[0] <= ends[1] ? ends[1] - ends[0] : Double.NaN;
    }

    /** Returns a polygon's area, or NaN if a side turns its back on the centre. */
    private static double fanArea(Cell cell, double[] corners) {
        double area = 0;
        for (int i = 0, before = corners.length - 2; i < corners.length; before = i, i += 2) {
            double doubled = (corners[before] - cell.centre[0]) * (corners[i + 1] - cell.centre[1])
                    - (corners[before + 1] - cell.centre[1]) * (corners[i] - cell.centre[0]);
            area += doubled < -TOLERANCE * cell.volume ? Double.NaN : doubled / 2;
        }
        return area;
    }

    private static boolean agree(double value, double expected) {
        return Math.abs(value - expected) <= TOLERANCE * expected;
    }

    private <T> double[][] byAxis(List<T> items, Function<T, double[]> point) {
        double[][] axes = new double[dimension][items.size()];
        for (int i = 0; i < items.size(); i++) {
            for (int axis = 0; axis < dimension; axis++) {
                axes[axis][i] = point.apply(items.get(i))[axis];
            }
        }
        return axes;
    }

    private Cell cell(int number) {
        if (number < 0 || number >= cells.size()) {
            throw fault("there is no cell " + number + "; add cells before their faces");
        }
        return cells.get(number);
    }

    private double[] point(double[] point, String what, String owner) {
        if (point.length != dimension || !Double.isFinite(length(point))) {
            throw fault("the " + what + " of " + owner + " is " + Arrays.toString(point) + "; give " + dimension
                    + " finite numbers");
        }
        return point.clone();
    }

    private double[] unit(double[] normal, String owner) {
        double[] unit = point(normal, "normal", owner);
        double length = positive(length(unit), "length of the normal", owner);
        Arrays.setAll(unit, axis -> unit[axis] / length);
        return unit;
    }

    private static double positive(double value, String what, String owner) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw fault("the " + what + " of " + owner + " is " + value + "; it must be positive and finite");
        }
        return value;
    }

    private static double[] difference(double[] a, double[] b) {
        double[] difference = new double[a.length];
        Arrays.setAll(difference, axis -> a[axis] - b[axis]);
        return difference;
    }

    private static double length(double[] vector) {
        double squared = 0;
        for (double component : vector) {
            squared += component * component;
        }
        return Math.sqrt(squared);
    }

    private static InvalidInputException fault(String message) {
        return new InvalidInputException("mesh", message);
    }

    private record Cell(double volume, double[] centre) {}

    private record Face(int from, int to, double area, double distance, double[] normal) {}

    private record Side(int cell, double area, double distance, double[] midpoint, double[] normal) {}
}
