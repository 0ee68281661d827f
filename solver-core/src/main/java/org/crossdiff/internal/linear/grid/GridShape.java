package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tiling;

/**
 * Where a grid's cells lie in a field. A row holds its even cells and then its odd ones, so each colour of a red-black
 * sweep is a contiguous run, and so are its neighbours in every direction. Runs are padded to whole vectors. Ghost cells
 * surround the grid, and a face has the position of the cell above it.
 *
 * <p>Slabs are the layers across the last axis: rows in 2D and planes in 3D. A rank holds its own slabs and one of ghosts
 * on each side. Indices are those of the whole grid.
 */
public final class GridShape {
    final Division division;

    /** On a coarse level, the slabs over each rank's fine ones. A field has room for these too. */
    final Division shares;

    private final boolean divided;

    /** The first slab that a field has room for, but for its ghosts. */
    private final int firstHeld;

    private final int dimension;
    private final int[] counts = {1, 1, 1};
    private final boolean[] periodic = new boolean[3];
    private final int half;
    private final long slabLength;
    private final int planeStride;
    private final long origin;
    private final long length;

    GridShape(Axis[] axes, Division division, Division shares) {
        this.division = division;
        this.shares = shares;
        divided = division.isDivided();
        int rank = division.ranks.rank();
        Division one = division.isEmpty(rank) ? shares : division;
        Division other = shares.isEmpty(rank) ? one : shares;
        firstHeld = Math.min(one.first(), other.first());
        dimension = axes.length;
        for (int axis = 0; axis < dimension; axis++) {
            counts[axis] = axes[axis].count();
            periodic[axis] = axes[axis].isPeriodic();
        }
        half = Aligned.padded(counts[0] / 2 + 2);
        slabLength = 2L * half * (dimension > 2 ? counts[1] + 2 : 1);
        planeStride = (int) slabLength;
        length = slabLength * (dimension > 1 ? Math.max(one.end(), other.end()) - firstHeld + 2 : 1);
        origin = (dimension > 1 ? (1 - firstHeld) * slabLength : 0) + (dimension > 2 ? 2 * half : 0);
    }

    static GridShape whole(Axis[] axes) {
        Division all = Division.whole(axes.length > 1 ? axes[axes.length - 1].count() : 1);
        return new GridShape(axes, all, all);
    }

    /** Returns this rank's share of a grid. There must be no more than {@link #mostRanks}. */
    public static GridShape of(Axis[] axes, Ranks ranks) {
        if (axes.length == 1) {
            return whole(axes);
        }
        Division division = Division.of(axes, strips(axes), ranks);
        return new GridShape(axes, division, division);
    }

    public static int mostRanks(Axis[] axes) {
        return axes.length == 1 ? 1 : strips(axes).length - 1;
    }

    private static int[] strips(Axis[] axes) {
        return Division.strips(axes, Tiling.countFor(whole(axes).length));
    }

    /** Returns each rank's first slab, and then the number of slabs. */
    public int[] cuts() {
        return division.cuts();
    }

    public Ranks ranks() {
        return division.ranks;
    }

    boolean isDivided() {
        return divided;
    }

    /** Returns where a slab starts, which may be one past either end; or -1 if a field has no room for it. */
    int slabStart(int slab) {
        long at = (slab - firstHeld + 1) * slabLength;
        return at >= 0 && at < length ? (int) at : -1;
    }

    /** Returns the positions in this rank's field, which may be more than an array can hold. */
    public long ownPositions() {
        return length;
    }

    boolean isPeriodic(int axis) {
        return periodic[axis];
    }

    /** Returns the first index along an axis that this rank owns. */
    public int first(int axis) {
        return axis == slabAxis() ? division.first() : 0;
    }

    public int end(int axis) {
        return axis == slabAxis() ? division.end() : counts[axis];
    }

    /** Returns this rank's slabs in runs that do not depend on the ranks. */
    public Tiling strips() {
        return division.strips;
    }

    /** Returns this rank's positions in tiles that do not depend on the ranks; if asked, with the grid's two outer ghost slabs. */
    public Tiling tiles(boolean withEnds) {
        Tiling positions = strips().withEdges(slab -> {
            if (dimension == 1 || (withEnds && (slab == 0 || slab == slabs()))) {
                return slab == 0 ? 0 : length();
            }
            return (slab - division.first() + 1) * planeStride;
        });
        return positions.split((double) positions() / Tiling.countFor(positions()), Aligned.BLOCK);
    }

    public int dimension() {
        return dimension;
    }

    public int count(int axis) {
        return counts[axis];
    }

    /** Returns the positions in a field of the whole grid, which may be more than an array can hold. */
    public long positions() {
        return slabLength * (dimension > 1 ? slabs() + 2 : 1);
    }

    long cells() {
        return (long) counts[0] * counts[1] * counts[2];
    }

    /** Returns the positions in this rank's field. */
    public int length() {
        return Math.toIntExact(length);
    }

    public int rowLength() {
        return 2 * half;
    }

    /** Returns the distance between neighbours along axis 1 or 2. */
    public int stride(int axis) {
        return axis == 1 ? 2 * half : planeStride;
    }

    /** Returns where a row starts. One that another rank owns is found among the ghosts, also across a periodic seam. */
    public int row(int j, int k) {
        long at = origin + j * 2L * half + k * slabLength;
        if (at >= 0 && at < length) {
            return (int) at;
        }
        return (int) (at - slabLength * slabs() * Long.signum(at));
    }

    /** Returns the place of cell i in its row, for i from -1 to the count. */
    public int inRow(int i) {
        return (i & 1) * half + (i >> 1);
    }

    /** Returns the distance from the cells of one parity to the next ones along an axis, and so to their upper faces. */
    public int toNext(int axis, int parity) {
        return axis == 0 ? inRow(parity + 1) - inRow(parity) : stride(axis);
    }

    /** Returns the padded number of cells of one parity in a row. */
    public int run(int parity) {
        return Aligned.padded(cells(parity));
    }

    /** Returns the padded number of faces across axis 0 that have the positions of one parity. */
    public int faceRun(int parity) {
        return Aligned.padded((counts[0] + 2 - parity) / 2);
    }

    /** Returns how many runs a row's cells are best taken in: by parity, or as one with the padding between, if that is short. */
    public int runsInRow() {
        return half + run(1) <= Aligned.BLOCK ? 1 : 2;
    }

    /** Returns where in its row one of those ends. */
    public int endOfRun(int run) {
        return run == 0 && runsInRow() == 2 ? run(0) : half + run(1);
    }

    private int cells(int parity) {
        return (counts[0] + 1 - parity) / 2;
    }

    public int slabAxis() {
        return dimension == 3 ? 2 : 1;
    }

    int slabs() {
        return counts[slabAxis()];
    }

    int slabLength() {
        return planeStride;
    }

    int rowsInSlab() {
        return dimension == 3 ? counts[1] : 1;
    }

    int j(int slab, int row) {
        return dimension == 3 ? row : slab;
    }

    int k(int slab) {
        return dimension == 3 ? slab : 0;
    }
}
