package org.crossdiff.internal.layout;

import java.util.Arrays;
import org.crossdiff.mesh.Grid;

/** The factors of a grid's materials on its masses and transmissibilities, by the mesh's numbers for cells and axes. */
public final class Medium {
    private final Grid grid;
    private final MaterialMap materials;

    /** By axis, two for each cell; see {@link Grid#halfResistance}. */
    private final double[][] halves;

    public Medium(Grid grid, MaterialMap materials) {
        this.grid = grid;
        this.materials = materials;
        halves = new double[grid.dimension()][];
        Arrays.setAll(halves, axis -> halves(grid, axis));
    }

    static double[] halves(Grid grid, int axis) {
        double[] halves = new double[2 * grid.cells(axis)];
        Arrays.setAll(halves, half -> grid.halfResistance(axis, half / 2, half % 2));
        return halves;
    }

    static int stride(Grid grid, int axis) {
        return (axis > 0 ? grid.cells(0) : 1) * (axis > 1 ? grid.cells(1) : 1);
    }

    double mass(int cell) {
        return materials.porosity(cell);
    }

    /**
     * Returns the factor of a cell's face, whose half cells are in series. Its side is twice the axis, plus 1 for the upper
     * face, which is only asked for on the boundary.
     */
    double face(int cell, int side) {
        int axis = side / 2;
        int stride = stride(grid, axis);
        int index = cell / stride % grid.cells(axis);
        double own = materials.resistivity(cell, axis);
        if (side % 2 == 1 || (index == 0 && !grid.isPeriodic(axis))) {
            return 1 / own;
        }
        int lower = (index == 0 ? grid.cells(axis) : index) - 1;
        double near = halves[axis][2 * index];
        double far = halves[axis][2 * lower + 1];
        return (near + far) / (near * own + far * materials.resistivity(cell + stride * (lower - index), axis));
    }
}
