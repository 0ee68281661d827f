package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Region;

/** A volume average over some cells. */
final class Probe {
    final String name;
    private final Layout layout;
    private final boolean isPoint;

    /** This rank's, in order; and where those of each of the layout's tiles start. */
    private final int[] positions;

    private final Tiling tiles;
    private final Reduction sums;

    private Probe(String name, int[] cells, Layout layout) {
        this.name = name;
        this.layout = layout;
        isPoint = layout.ranks.sum(cells.length) == 1;
        positions = Arrays.stream(cells).map(layout::position).sorted().toArray();

        tiles = layout.tiles.withEdges(edge -> {
            int found = Arrays.binarySearch(positions, edge);
            return found >= 0 ? found : -found - 1;
        });
        sums = layout.reduction(2);
    }

    static Probe over(String name, Region region, Layout layout) {
        Mesh mesh = layout.share.mesh;
        int[] cells = layout.share
                .ownCells()
                .filter(layout.materials::isFluid)
                .filter(cell -> region.contains(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2)))
                .toArray();
        if (layout.ranks.all(cells.length == 0)) {
            throw new InvalidInputException(
                    "probe." + name,
                    "the probe \"" + name + "\" holds no" + (layout.materials.fluid() == null ? "" : " fluid")
                            + " cell's centre; widen its region, or give a point");
        }
        return new Probe(name, cells, layout);
    }

    static Probe at(String name, double[] point, Layout layout) {
        Share share = layout.share;
        Mesh mesh = share.mesh;
        int cell = mesh.cellAt(point);
        if (cell < 0) {
            throw new InvalidInputException(
                    "probe." + name,
                    "the point " + Arrays.toString(point) + " of the probe \"" + name + "\" is not in the mesh; give "
                            + mesh.dimension() + " coordinates inside it");
        }
        // The rank that owns that cell holds its neighbours too.
        boolean decides = share.owns(cell);
        for (int corner = 0; decides && !layout.materials.isFluid(cell) && corner < 1 << point.length; corner++) {
            cell = besidePoint(point, corner, (Grid) mesh);
        }
        long number = layout.ranks.sum(decides && layout.materials.isFluid(cell) ? share.number(cell) + 1 : 0) - 1;
        if (number < 0) {
            throw new InvalidInputException(
                    "probe." + name,
                    "the point " + Arrays.toString(point) + " of the probe \"" + name
                            + "\" lies in a solid; move it into the fluid");
        }
        return new Probe(
                name,
                share.ownerOf(number) == layout.ranks.rank() ? new int[] {share.cellOf(number)} : new int[0],
                layout);
    }

    /** Returns the cell on one side, along each axis, of a point that may lie on faces. */
    private static int besidePoint(double[] point, int corner, Grid grid) {
        double[] moved = new double[point.length];
        for (int axis = 0; axis < point.length; axis++) {
            double low = grid.node(axis, 0);
            double high = grid.node(axis, grid.cells(axis));
            double nudge = 1e-12 * (high - low) + 4 * Math.ulp(point[axis]);
            moved[axis] = Math.max(low, Math.min(high, point[axis] + ((corner >> axis) % 2 == 0 ? -nudge : nudge)));
        }
        return grid.cellAt(moved);
    }

    /** Takes the value at each position. */
    double read(IntToDoubleFunction field, Workers workers) {
        if (isPoint) {
            return layout.ranks.max(positions.length > 0 ? field.applyAsDouble(positions[0]) : 0);
        }
        double[] volume = layout.volume;
        workers.forEach(tiles.count(), (tile, worker) -> {
            double amount = 0;
            double room = 0;
            for (int k = tiles.first(tile); k < tiles.end(tile); k++) {
                amount += Aligned.get(volume, positions[k]) * field.applyAsDouble(positions[k]);
                room += Aligned.get(volume, positions[k]);
            }
            sums.put(0, tile, amount);
            sums.put(1, tile, room);
        });
        return sums.sum(0) / sums.sum(1);
    }
}
