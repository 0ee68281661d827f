package org.crossdiff.internal.layout;

import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.jspecify.annotations.Nullable;

/**
 * The cells that this rank owns. They are <i>visited</i> slab by slab, in tiles that do not depend on the ranks, and
 * <i>stored</i> in the mesh's order. The two orders differ only where the slabs lie across the mesh's first axis. Cells are those of the {@link Share}'s mesh.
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

    /** Where some cells are solid: the others as a set, the own ones as a list, and how many of the set come before those. */
    private final @Nullable CellSet fluid;

    private final int[] members;
    private final int skipped;

    /** Strips of visits, which no rank's share divides. */
    private final Tiling strips;

    /** The fluid cells of a share whose cells follow one another. */
    OwnedCells(Share share, @Nullable CellSet fluid) {
        this.fluid = fluid;
        slabs = share.mesh.cellCount();
        firstSlab = share.firstOfRun(0);
        int end = firstSlab + share.runLength();
        skipped = fluid == null ? 0 : fluid.rank(firstSlab);
        members = fluid == null ? new int[0] : fluid.members(firstSlab, end);
        ownSlabs = fluid == null ? end - firstSlab : members.length;
        perSlab = 1;
        interleaved = false;
        strips = new Tiling(0, ownSlabs);
        tiles = strips.split(TILE, 1);
    }

    OwnedCells(GridAxes axes) {
        fluid = null;
        members = new int[0];
        skipped = 0;
        GridShape shape = axes.shape;
        int axis = shape.slabAxis();
        slabs = ((Grid) axes.share.mesh).cells(axes.order[axis]);
        firstSlab = axes.share.local(axes.order[axis], shape.first(axis));
        ownSlabs = shape.end(axis) - shape.first(axis);
        perSlab = axes.share.mesh.cellCount() / slabs;
        interleaved = axes.order[axis] == 0;
        strips = shape.strips().withEdges(slab -> (slab - shape.first(axis)) * perSlab);
        tiles = strips.split(TILE, 1);
    }

    public int count() {
        return ownSlabs * perSlab;
    }

    /** Returns the cell of a visit. */
    public int cell(int visit) {
        return interleaved ? firstSlab + visit / perSlab + visit % perSlab * slabs : stored(visit);
    }

    /** Returns the cell that is stored at an index. */
    public int stored(int index) {
        if (interleaved) {
            return firstSlab + index % ownSlabs + index / ownSlabs * slabs;
        }
        return fluid == null ? firstSlab * perSlab + index : members[index];
    }

    /** Returns where the fluid cells in a range of own cells are stored: the first index, and one past the last. */
    public int[] indicesOf(int from, int to) {
        return fluid == null
                ? new int[] {indexOf(from), indexOf(from) + to - from}
                : new int[] {fluid.rank(from) - skipped, fluid.rank(to) - skipped};
    }

    boolean isVisitedAsStored() {
        return !interleaved;
    }

    /** Returns where one of the mesh's cells is stored, or -1 if it is solid or another rank owns it. */
    public int indexOf(int cell) {
        if (fluid != null) {
            int index = fluid.rank(cell) - skipped;
            return fluid.contains(cell) && index >= 0 && index < members.length ? index : -1;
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
        return tiles.tileOf(visitOf(cell));
    }

    /** Returns the strip of an owned cell. Work that is grouped within strips does not depend on the ranks. */
    public int stripOf(int cell) {
        return strips.tileOf(visitOf(cell));
    }

    private int visitOf(int cell) {
        return interleaved ? (cell % slabs - firstSlab) * perSlab + cell / slabs : indexOf(cell);
    }
}
