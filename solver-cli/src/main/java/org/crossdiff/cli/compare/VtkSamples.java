package org.crossdiff.cli.compare;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.cli.compare.Samples.Places;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;
import org.w3c.dom.Element;

/** The fractions in a VTK frame, or in the last frame that an index lists. */
final class VtkSamples {
    private static final String ARRAY = "DataArray";

    private VtkSamples() {}

    static Samples read(Path file, Coordinates coordinates) {
        if (!file.toString().endsWith(".pvd")) {
            return frame(file, coordinates);
        }
        VtkFile index = new VtkFile(file, true);
        List<Element> frames = index.elements("Collection", "DataSet");
        index.require(!frames.isEmpty());
        Element last = frames.get(frames.size() - 1);
        index.require(last.getAttribute("timestep").matches("[0-9]+(\\.[0-9]*)?([eE][-+]?[0-9]+)?"));
        index.require(last.getAttribute("file").matches("[\\w./ -]+"));
        return frame(file.resolveSibling(last.getAttribute("file")), coordinates)
                .at(Double.parseDouble(last.getAttribute("timestep")));
    }

    private static Samples frame(Path file, Coordinates coordinates) {
        VtkFile vtk = new VtkFile(file, false);
        Places places = vtk.elements("Coordinates", ARRAY).isEmpty() ? polygons(vtk) : grid(vtk, coordinates);
        List<Element> scalars = vtk.elements("CellData", ARRAY).stream()
                .filter(array -> array.getAttribute("NumberOfComponents").equals("1"))
                .toList();
        List<String> names =
                scalars.stream().map(array -> array.getAttribute("Name")).toList();
        return new Samples(file, places, names, index -> column(vtk, scalars.get(index), places), Double.NaN);
    }

    private static double[] column(VtkFile vtk, Element array, Places places) {
        double[] values = vtk.doubles(array);
        vtk.require(values.length == places.count());
        return values;
    }

    private static Places grid(VtkFile vtk, Coordinates coordinates) {
        double[][] nodes = vtk.elements("Coordinates", ARRAY).stream()
                .map(vtk::doubles)
                .filter(axis -> axis.length > 1)
                .toArray(double[][]::new);
        Grid grid;
        try {
            grid = Grid.graded(nodes).withCoordinates(coordinates);
        } catch (InvalidInputException e) {
            throw vtk.unreadable();
        }
        double[][] centres = new double[nodes.length][grid.cellCount()];
        double[] volumes = new double[grid.cellCount()];
        for (int cell = 0; cell < volumes.length; cell++) {
            volumes[cell] = grid.volume(cell);
            for (int axis = 0; axis < nodes.length; axis++) {
                centres[axis][cell] = grid.centre(cell, axis);
            }
        }
        return new Places(Places.SPACE.subList(0, nodes.length), volumes.length, centres, volumes, nodes);
    }

    /** A frame has no cell centres, so centroids stand in for them. */
    private static Places polygons(VtkFile vtk) {
        List<Element> pointArrays = vtk.elements("Points", ARRAY);
        List<Element> cellArrays = vtk.elements("Cells", ARRAY);
        vtk.require(pointArrays.size() == 1 && cellArrays.size() == 3);
        double[] points = vtk.doubles(pointArrays.get(0));
        int[] corners = vtk.integers(cellArrays.get(0));
        int[] ends = vtk.integers(cellArrays.get(1));
        vtk.require(
                ends.length > 0 && Arrays.stream(corners).allMatch(point -> point >= 0 && point < points.length / 3));
        int dimension = ends[0] == 2 ? 1 : 2;
        double[][] centres = new double[dimension][ends.length];
        double[] volumes = new double[ends.length];
        for (int cell = 0, start = 0; cell < ends.length; start = ends[cell++]) {
            vtk.require(ends[cell] > start + dimension && ends[cell] <= corners.length);
            int[] outline = Arrays.copyOfRange(corners, start, ends[cell]);
            double[] shape = dimension == 1 ? segment(points, outline) : polygon(points, outline);
            volumes[cell] = shape[0];
            vtk.require(volumes[cell] > 0);
            for (int axis = 0; axis < dimension; axis++) {
                centres[axis][cell] = shape[axis + 1];
            }
        }
        List<String> axes = Places.SPACE.subList(0, dimension);
        return new Places(
                axes, ends.length, centres, volumes, dimension == 1 ? GridNodes.infer(centres, volumes) : null);
    }

    /** Returns the length and the middle. */
    private static double[] segment(double[] points, int[] ends) {
        double from = points[3 * ends[0]];
        double to = points[3 * ends[1]];
        return new double[] {Math.abs(to - from), (from + to) / 2};
    }

    /** Returns the area and the centroid, from a fan of triangles about the first corner. */
    private static double[] polygon(double[] points, int[] outline) {
        double x = points[3 * outline[0]];
        double y = points[3 * outline[0] + 1];
        double area = 0;
        double momentX = 0;
        double momentY = 0;
        for (int i = 2; i < outline.length; i++) {
            double ax = points[3 * outline[i - 1]] - x;
            double ay = points[3 * outline[i - 1] + 1] - y;
            double bx = points[3 * outline[i]] - x;
            double by = points[3 * outline[i] + 1] - y;
            double triangle = (ax * by - ay * bx) / 2;
            area += triangle;
            momentX += triangle * (ax + bx) / 3;
            momentY += triangle * (ay + by) / 3;
        }
        return new double[] {Math.abs(area), x + momentX / area, y + momentY / area};
    }
}
