package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/** Describes the fluid cells of a mesh in memory as a frame of it would. */
public final class MeshPlaces {
    private final int cellCount;
    /** By row, its cell. */
    private final int[] cells;

    final Samples samples;

    /** Takes each cell's porosity, which is 0 in a solid. */
    public MeshPlaces(Mesh mesh, IntToDoubleFunction porosity) {
        cellCount = mesh.cellCount();
        cells = IntStream.range(0, cellCount)
                .filter(cell -> porosity.applyAsDouble(cell) > 0)
                .toArray();
        double[][] centres = new double[mesh.dimension()][];
        Arrays.setAll(centres, axis -> byRow(cell -> mesh.centre(cell, axis)));
        Places places = new Places(
                        Axes.NAMES.subList(0, centres.length), cells.length, centres, byRow(mesh::volume), null)
                .withPorosities(byRow(porosity));
        samples = mesh instanceof Grid grid
                ? Samples.bare(places.among(new FluidCells(nodes(grid), cells)))
                : Samples.bare(places).outlinedBy(() -> Optional.of(CellShapes.of((UnstructuredMesh) mesh)));
    }

    /** Returns a grid's nodes by axis. */
    public static double[][] nodes(Grid grid) {
        double[][] nodes = new double[grid.dimension()][];
        Arrays.setAll(
                nodes,
                axis -> IntStream.rangeClosed(0, grid.cells(axis))
                        .mapToDouble(node -> grid.node(axis, node))
                        .toArray());
        return nodes;
    }

    /** Returns what turns values by cell into those at the places of others. Those out of reach get NaN. */
    public UnaryOperator<double[]> readerAt(Samples others) {
        UnaryOperator<double[]> reader = samples.readerAt(others);
        return byCell -> reader.apply(byRow(cell -> byCell[cell]));
    }

    double[] byRow(IntToDoubleFunction byCell) {
        return Arrays.stream(cells).mapToDouble(byCell).toArray();
    }

    /** Solids get 0. */
    double[] byCell(double[] byRow) {
        double[] byCell = new double[cellCount];
        for (int row = 0; row < cells.length; row++) {
            byCell[cells[row]] = byRow[row];
        }
        return byCell;
    }

    /** Returns a negative number for a solid, or for no cell. */
    int rowOf(int cell) {
        return Arrays.binarySearch(cells, cell);
    }
}
