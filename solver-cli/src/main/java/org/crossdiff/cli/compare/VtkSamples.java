package org.crossdiff.cli.compare;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.crossdiff.cli.compare.Samples.Places;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;
import org.w3c.dom.Element;

/** The fractions in a VTK frame. One of version 1.0.0 has no time, volumes or centres, so they are found otherwise. */
final class VtkSamples {
    private static final String ARRAY = "DataArray";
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

    static Outlines outlines(VtkFile vtk) {
        List<Element> pointArrays = vtk.elements("Points", ARRAY);
        List<Element> cellArrays = vtk.elements("Cells", ARRAY);
        vtk.require(pointArrays.size() == 1 && cellArrays.size() == 3);
        double[] points = vtk.doubles(pointArrays.get(0));
        int[] corners = vtk.integers(cellArrays.get(0));
        int[] start = IntStream.concat(IntStream.of(0), Arrays.stream(vtk.integers(cellArrays.get(1))))
                .toArray();
        vtk.require(
                start.length > 1 && Arrays.stream(corners).allMatch(point -> point >= 0 && point < points.length / 3));
        int dimension = start[1] == 2 ? 1 : 2;
        for (int cell = 1; cell < start.length; cell++) {
            vtk.require(start[cell] > start[cell - 1] + dimension && start[cell] <= corners.length);
        }
        Outlines outlines = new Outlines(new Shapes(byAxis(points, dimension), start, corners));
        vtk.require(Arrays.stream(outlines.sizes()).allMatch(size -> size > 0));
        return outlines;
    }

    private Samples samples() {
        Optional<Outlines> outlines =
                vtk.elements("Coordinates", ARRAY).isEmpty() ? Optional.of(outlines(vtk)) : Optional.empty();
        Places places = outlines.map(this::cells).orElseGet(this::grid);
        List<Element> scalars = vtk.elements("CellData", ARRAY).stream()
                .filter(array -> array.getAttribute("NumberOfComponents").equals("1") && !array.hasAttribute(GEOMETRY))
                .toList();
        List<String> names =
                scalars.stream().map(array -> array.getAttribute("Name")).toList();
        return new Samples(file, places, names, index -> values(scalars.get(index), places.count()), List.of())
                .at(time)
                .outlinedBy(() -> outlines);
    }

    private Places grid() {
        double[][] nodes = vtk.elements("Coordinates", ARRAY).stream()
                .map(vtk::doubles)
                .filter(axis -> axis.length > 1)
                .toArray(double[][]::new);
        Grid grid;
        try {
            grid = Double.isNaN(time) ? RunFiles.beside(file).shaped(Grid.graded(nodes)) : Grid.graded(nodes);
        } catch (InvalidInputException e) {
            throw vtk.unreadable();
        }
        double[][] centres = new double[nodes.length][grid.cellCount()];
        double[] drawn = new double[grid.cellCount()];
        for (int cell = 0; cell < drawn.length; cell++) {
            drawn[cell] = grid.volume(cell);
            for (int axis = 0; axis < nodes.length; axis++) {
                centres[axis][cell] = grid.centre(cell, axis);
            }
        }
        return new Places(Axes.NAMES.subList(0, nodes.length), drawn.length, centres, volumes(drawn), nodes);
    }

    private Places cells(Outlines outlines) {
        int dimension = outlines.centroids().length;
        double[] volumes = volumes(outlines.sizes());
        double[][] centres = geometry("centre", 3 * volumes.length)
                .map(vectors -> byAxis(vectors, dimension))
                .orElse(outlines.centroids());
        double[][] nodes = outlines.formOneLine() ? GridNodes.infer(centres, volumes) : null;
        return new Places(Axes.NAMES.subList(0, dimension), volumes.length, centres, volumes, nodes);
    }

    private double[] volumes(double[] drawn) {
        double[] volumes = geometry("volume", drawn.length).orElse(drawn);
        vtk.require(Arrays.stream(volumes).allMatch(volume -> volume > 0));
        return volumes;
    }

    private Optional<double[]> geometry(String role, int count) {
        return vtk.elements("CellData", ARRAY).stream()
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
