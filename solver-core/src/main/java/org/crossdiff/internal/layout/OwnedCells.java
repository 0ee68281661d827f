package org.crossdiff.internal.layout;

import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Tiling;
import org.jspecify.annotations.Nullable;

/**
 * The cells that this rank owns. They are <i>visited</i> slab by slab, in tiles that do not depend on the ranks, and
 * <i>stored</i> in the mesh's order. The two orders differ only where the slabs lie across the mesh's first axis.
 */
public final class OwnedCells {
    private static final int TILE = 1 << 12;

    /** Tiles of visits. */
    public final Tiling tiles;

    private final int slabs;
    private final int firstSlab;
    private final int ownSlabs;
    private final int perSlab;
    private final boolean interleaved;

    /** Where some cells are solid: the others, as a set and as a list. */
    private final @Nullable CellSet fluid;

    private final int[] members;

    /** All of a mesh that has so many fluid cells. */
    OwnedCells(int cells, @Nullable CellSet fluid) {
        this.fluid = fluid;
        members = fluid == null ? new int[0] : fluid.members();
        slabs = 1;
        firstSlab = 0;
        ownSlabs = 1;
        perSlab = cells;
        interleaved = false;
        tiles = new Tiling(0, cells).split(TILE, 1);
    }

    OwnedCells(GridAxes axes) {
        fluid = null;
        members = new int[0];
        GridShape shape = axes.shape;
        int axis = shape.slabAxis();
        slabs = shape.count(axis);
        firstSlab = shape.first(axis);
        ownSlabs = shape.end(axis) - firstSlab;
        perSlab = axes.grid.cellCount() / slabs;
        interleaved = axes.order[axis] == 0;
        tiles = shape.strips().withEdges(slab -> (slab - firstSlab) * perSlab).split(TILE, 1);
    }

    public int count() {
        return ownSlabs * perSlab;
    }

    /** Returns the mesh's number for the cell of a visit. */
    public int cell(int visit) {
        return interleaved
                ? firstSlab + visit / perSlab + visit % perSlab * slabs
                : fluidCell(firstSlab * perSlab + visit);
    }

    /** Returns the mesh's number for one of all its fluid cells. */
    public int fluidCell(int index) {
        return fluid == null ? index : members[index];
    }

    boolean isVisitedAsStored() {
        return !interleaved;
    }

    /** Returns where one of the mesh's cells is stored, or -1 if it is solid or another rank owns it. */
    public int indexOf(int cell) {
        if (fluid != null) {
            return fluid.contains(cell) ? fluid.rank(cell) : -1;
        }
        if (interleaved) {
            int slab = cell % slabs - firstSlab;
            return slab >= 0 && slab < ownSlabs ? slab + cell / slabs * ownSlabs : -1;
        }
        int index = cell - firstSlab * perSlab;
        return index >= 0 && index < count() ? index : -1;
    }

    /** Returns the tile of an owned cell. */
    int tileOf(int cell) {
        return tiles.tileOf(interleaved ? (cell % slabs - firstSlab) * perSlab + cell / slabs : indexOf(cell));
    }
}
