package org.crossdiff.cli.converge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** Makes one case on grids of other sizes, with the same proportions between the axes and the same grading. */
final class Refinement {
    private static final int MAX_GRADED_CELLS = 1_000_000;

    private final Case original;
    private final List<String> sets;
    private final Grid grid;
    private final TomlTable keys;

    Refinement(Case original, List<String> sets) {
        this.original = original;
        this.sets = sets;
        keys = Toml.parse(original.text());
        if (!(original.mesh() instanceof Grid given)) {
            throw refusal(
                    "mesh.file: converge refines grids only; run the case on three meshes, and give converge their folders");
        }
        grid = given;
        if (keys.contains("mesh.image")) {
            throw refusal(
                    "mesh.image: an image has one resolution; run the case on three images, and give converge their folders");
        }
    }

    /** Returns the case with this many cells along x. An axis of one cell keeps it. */
    Case withCells(int alongX) {
        int[] cells = new int[grid.dimension()];
        double total = 1;
        for (int axis = 0; axis < cells.length; axis++) {
            double scaled = Math.rint((double) alongX * grid.cells(axis) / grid.cells(0));
            cells[axis] = axis > 0 && grid.cells(axis) == 1 ? 1 : (int) Math.max(1, scaled);
            total *= cells[axis];
        }
        if (total > Mesh.MAX_CELLS) {
            throw refusal(
                    Arrays.toString(cells) + " cells are over the limit of " + Mesh.MAX_CELLS + "; ask for fewer");
        }
        List<String> refined = new ArrayList<>(sets);
        if (keys.contains("mesh.cells")) {
            refined.add("mesh.cells=" + Arrays.toString(cells));
        }
        for (int axis = 0; axis < cells.length; axis++) {
            if (keys.contains("mesh." + Axes.NAMES.get(axis))) {
                refined.add("mesh." + Axes.NAMES.get(axis) + "=" + Arrays.toString(gradedNodes(axis, cells[axis])));
            }
        }
        return CaseFile.read(original.file(), refined);
    }

    /** Spaces the nodes evenly in the original's node number. */
    private double[] gradedNodes(int axis, int cells) {
        if (cells > MAX_GRADED_CELLS) {
            throw refusal("a graded axis can be refined to " + MAX_GRADED_CELLS + " cells; ask for fewer");
        }
        double[] nodes = new double[cells + 1];
        for (int i = 0; i <= cells; i++) {
            long scaled = (long) i * grid.cells(axis);
            int below = (int) (scaled / cells);
            nodes[i] = grid.node(axis, below);
            if (scaled % cells != 0) {
                nodes[i] += (grid.node(axis, below + 1) - nodes[i]) * (scaled % cells) / cells;
            }
        }
        return nodes;
    }

    private UserError refusal(String message) {
        return new UserError(original.file() + ": " + message);
    }
}
