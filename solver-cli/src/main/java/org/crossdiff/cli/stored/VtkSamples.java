package org.crossdiff.cli.stored;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;
import org.w3c.dom.Element;

/** The fractions in a VTK frame. One of version 1.0.0 has no time, volumes or centres, so they are found otherwise. */
final class VtkSamples {
    private static final String ARRAY = "DataArray";
    private static final String POINT_DATA = "PointData";
    private static final String GEOMETRY = "geometry";

    private final Path file;
    private final VtkFile vtk;
    private final double time;

    private VtkSamples(Path file) {
        this.file = file;
        vtk = new VtkFile(file, false);
        time = vtk.elements("FieldData", ARRAY).stream()
                .filter(array -> array.getAttribute("Name").equals("TimeValue"))
                .mapToDouble(array -> vtk.time(array.getTextContent()))
                .findAny()
                .orElse(Double.NaN);
    }

    static Samples read(Path file) {
        return new VtkSamples(file).samples();
    }

    static CellShapes shapes(VtkFile vtk) {
        List<Element> pointArrays = vtk.elements("Points", ARRAY);
        List<Element> cellArrays = vtk.elements("Cells", ARRAY);
        vtk.require(pointArrays.size() == 1 && cellArrays.size() == 3);
        double[] points = vtk.doubles(pointArrays.get(0));
        int[] corners = vtk.integers(cellArrays.get(0));
        int[] start = IntStream.concat(IntStream.of(0), Arrays.stream(vtk.integers(cellArrays.get(1))))
                .toArray();
        vtk.require(
                start.length > 1 && Arrays.stream(corners).allMatch(point -> point >= 0 && point < points.length / 3));
        if (dataOf(vtk).equals(POINT_DATA)) {
            vtk.require(corners.length == 4 * (start.length - 1));
            return new NodeTetrahedra(byAxis(points, 3), corners);
        }
        int dimension = start[1] == 2 ? 1 : 2;
        for (int cell = 1; cell < start.length; cell++) {
            vtk.require(start[cell] > start[cell - 1] + dimension && start[cell] <= corners.length);
        }
        Outlines outlines = new Outlines(new Shapes(byAxis(points, dimension), start, corners));
        vtk.require(Arrays.stream(outlines.sizes()).allMatch(size -> size > 0));
        return outlines;
    }

    private static String dataOf(VtkFile vtk) {
        return vtk.elements(POINT_DATA, ARRAY).isEmpty() ? "CellData" : POINT_DATA;
    }

    private Samples samples() {
        Optional<CellShapes> outlines =
                vtk.elements("Coordinates", ARRAY).isEmpty() ? Optional.of(shapes(vtk)) : Optional.empty();
        Places places = outlines.map(this::cells).orElseGet(this::grid);
        List<Element> scalars = vtk.elements(dataOf(vtk), ARRAY).stream()
                .filter(array -> array.getAttribute("NumberOfComponents").equals("1") && !array.hasAttribute(GEOMETRY))
                .toList();
        List<String> names =
                scalars.stream().map(array -> array.getAttribute("Name")).toList();
        return new Samples(file, places, names, index -> column(scalars.get(index), places), List.of())
                .at(time)
                .outlinedBy(() -> outlines);
    }

    private double[] column(Element array, Places places) {
        FluidCells fluid = places.fluid();
        return fluid == null ? values(array, places.count()) : vtk.doubles(array, fluid.gridCells(), fluid.cells());
    }

    static double[][] nodes(VtkFile vtk) {
        return vtk.elements("Coordinates", ARRAY).stream()
                .map(vtk::doubles)
                .filter(axis -> axis.length > 1)
                .toArray(double[][]::new);
    }

    private Places grid() {
        double[][] nodes = nodes(vtk);
        Grid grid;
        try {
            grid = Double.isNaN(time) ? RunFiles.beside(file).shaped(Grid.graded(nodes)) : Grid.graded(nodes);
        } catch (InvalidInputException e) {
            throw vtk.unreadable();
        }
        double[] drawn = new double[grid.cellCount()];
        Arrays.setAll(drawn, grid::volume);
        double[] volumes = volumes(drawn);
        Optional<double[]> porosities = geometry("porosity", drawn.length);
        if (porosities.isPresent()) {
            return fluidOf(grid, nodes, volumes, porosities.get());
        }
        double[][] centres = centres(grid, drawn.length, row -> row);
        return new Places(Axes.NAMES.subList(0, nodes.length), drawn.length, centres, volumes, nodes);
    }

    /** Keeps the cells that a CSV field lists. */
    private Places fluidOf(Grid grid, double[][] nodes, double[] volumes, double[] porosities) {
        int[] cells = IntStream.range(0, volumes.length)
                .filter(cell -> porosities[cell] > 0)
                .toArray();
        vtk.require(cells.length > 0);
        double[][] centres = centres(grid, cells.length, row -> cells[row]);
        return new Places(Axes.NAMES.subList(0, nodes.length), cells.length, centres, pick(volumes, cells), nodes)
                .withPorosities(pick(porosities, cells))
                .among(new FluidCells(nodes, cells));
    }

    private static double[] pick(double[] values, int[] cells) {
        return Arrays.stream(cells).mapToDouble(cell -> values[cell]).toArray();
    }

    private static double[][] centres(Grid grid, int rows, IntUnaryOperator cellOfRow) {
        double[][] centres = new double[grid.dimension()][rows];
        for (int axis = 0; axis < centres.length; axis++) {
            for (int row = 0; row < rows; row++) {
                centres[axis][row] = grid.centre(cellOfRow.applyAsInt(row), axis);
            }
        }
        return centres;
    }

    private Places cells(CellShapes outlines) {
        int dimension = outlines.centroids().length;
        double[] volumes = volumes(
                outlines instanceof Outlines drawn ? drawn.sizes() : new double[outlines.centroids()[0].length]);
        double[][] centres = geometry("centre", 3 * volumes.length)
                .map(vectors -> byAxis(vectors, dimension))
                .orElse(outlines.centroids());
        double[][] nodes = outlines.formOneLine() ? GridNodes.infer(centres, volumes) : null;
        Places cells = new Places(Axes.NAMES.subList(0, dimension), volumes.length, centres, volumes, nodes);
        return geometry("porosity", volumes.length).map(cells::withPorosities).orElse(cells);
    }

    private double[] volumes(double[] drawn) {
        double[] volumes = geometry("volume", drawn.length).orElse(drawn);
        vtk.require(Arrays.stream(volumes).allMatch(volume -> volume > 0));
        return volumes;
    }

    private Optional<double[]> geometry(String role, int count) {
        return vtk.elements(dataOf(vtk), ARRAY).stream()
                .filter(array -> array.getAttribute(GEOMETRY).equals(role))
                .findAny()
                .map(array -> values(array, count));
    }

    private double[] values(Element array, int count) {
        double[] values = vtk.doubles(array);
        vtk.require(values.length == count);
        return values;
    }

    private static double[][] byAxis(double[] vectors, int dimension) {
        double[][] axes = new double[dimension][vectors.length / 3];
        for (int axis = 0; axis < dimension; axis++) {
            for (int i = 0; i < axes[axis].length; i++) {
                axes[axis][i] = vectors[3 * i + axis];
            }
        }
        return axes;
    }
}
