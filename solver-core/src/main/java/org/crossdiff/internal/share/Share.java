package org.crossdiff.internal.share;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/**
 * The cells that one rank owns, and the ghosts beside them. A cell has a 64-bit <i>number</i> in the whole mesh, but the
 * solver knows it as a cell of {@link #mesh}. Ranks own ranges of slabs: a grid's layers across one axis, or a mesh's cells.
 *
 * <p>Of a grid, {@link #mesh} is a window. It has the own slabs and one of ghosts on each side, and the rest of the grid as one
 * thick slab at either end, which nothing reads. Its box, sides and seams are thus those of the whole.
 */
public final class Share {
    /** No cell, or no slab. */
    public static final int NONE = -1;

    public final Ranks ranks;
    public final Mesh whole;
    public final Mesh mesh;

    /** The grid's axis that is cut. */
    public final int axis;

    /** Each rank's first slab, and then the number of slabs. */
    private final int[] cuts;

    /** The cells between one slab and the next. */
    private final int stride;

    /** The slabs of {@link #mesh}, and the range of the own ones among them. */
    private final int slabs;

    private final int first;
    private final int end;

    /** By slab of a window, that of the whole grid or {@link #NONE}; empty where they are the same. */
    private final int[] inWhole;

    /** Takes a range of cells. */
    @FunctionalInterface
    public interface Runs<E extends Exception> {
        void accept(int from, int to) throws E;
    }

    Share(Ranks ranks, Mesh whole, Mesh mesh, int axis, int[] cuts, int[] inWhole) {
        this.ranks = ranks;
        this.whole = whole;
        this.mesh = mesh;
        this.axis = axis;
        this.cuts = cuts;
        this.inWhole = inWhole;
        boolean isWindow = inWhole.length > 0;
        slabs = isWindow ? inWhole.length : mesh.cellCount();
        stride = isWindow && mesh instanceof Grid grid
                ? (axis > 0 ? grid.cells(0) : 1) * (axis > 1 ? grid.cells(1) : 1)
                : 1;
        int firstSlab = cuts[ranks.rank()];
        first = isWindow
                ? IntStream.range(0, slabs)
                        .filter(slab -> inWhole[slab] == firstSlab)
                        .findFirst()
                        .orElseThrow()
                : firstSlab;
        end = first + cuts[ranks.rank() + 1] - firstSlab;
    }

    /** Returns all of a mesh, on one rank. */
    public static Share whole(Mesh mesh) {
        return new Share(Ranks.ONE, mesh, mesh, 0, new int[] {0, mesh.cellCount()}, new int[0]);
    }

    /** Returns whether {@link #mesh} is a window. Otherwise its cells are the whole mesh's. */
    public boolean isWindow() {
        return inWhole.length > 0;
    }

    /** Returns the first index that this rank owns along any axis of the whole grid. */
    public int first(int along) {
        return isWindow() && along == axis ? cuts[ranks.rank()] : 0;
    }

    public int end(int along) {
        return isWindow() && along == axis ? cuts[ranks.rank() + 1] : ((Grid) whole).cells(along);
    }

    /** Turns an index along an axis of the whole grid into the window's; {@link #NONE} unless it is owned or a ghost. */
    public int local(int along, int index) {
        return isWindow() && along == axis ? localSlab(index) : index;
    }

    /** The other way round. */
    public int inWhole(int along, int index) {
        return isWindow() && along == axis ? inWhole[index] : index;
    }

    private int localSlab(int slab) {
        int shifted = slab - cuts[ranks.rank()] + first;
        if (shifted >= 0 && shifted < slabs && inWhole[shifted] == slab) {
            return shifted;
        }
        return inWhole[0] == slab ? 0 : inWhole[slabs - 1] == slab ? slabs - 1 : NONE;
    }

    public boolean owns(int cell) {
        if (!ranks.areSeveral()) {
            return true;
        }
        int slab = cell / stride % slabs;
        return slab >= first && slab < end;
    }

    /** Returns whether a cell is one of the whole mesh's, and not a thick one. */
    public boolean holds(int cell) {
        return !isWindow() || inWhole[cell / stride % slabs] != NONE;
    }

    /** Returns the number in the whole mesh of a cell that this rank {@link #holds}. */
    public long number(int cell) {
        if (!isWindow()) {
            return cell;
        }
        return cell % stride
                + stride * (inWhole[cell / stride % slabs] + (long) wholeSlabs() * (cell / stride / slabs));
    }

    /** Returns the cell with a number, or {@link #NONE} if this rank does not hold it. */
    public int cellOf(long number) {
        if (!isWindow()) {
            return (int) number;
        }
        int slab = localSlab((int) (number / stride % wholeSlabs()));
        return slab == NONE
                ? NONE
                : (int) (number % stride + stride * (slab + slabs * (number / stride / wholeSlabs())));
    }

    /** Returns the rank that owns the cell with a number. */
    public int ownerOf(long number) {
        int found = Arrays.binarySearch(cuts, (int) (number / stride % wholeSlabs()));
        return found >= 0 ? found : -found - 2;
    }

    /** Returns the first of the ranks that own the most cells. */
    public int busiestRank() {
        return IntStream.range(0, ranks.count())
                .reduce((a, b) -> cuts[b + 1] - cuts[b] > cuts[a + 1] - cuts[a] ? b : a)
                .orElseThrow();
    }

    /** Returns the number of runs of consecutive cells that a rank owns. There is one, unless a grid is cut across x. */
    public int runs() {
        return mesh.cellCount() / stride / slabs;
    }

    public int runLength() {
        return (end - first) * stride;
    }

    public int firstOfRun(int run) {
        return (run * slabs + first) * stride;
    }

    /** Returns the numbers between the start of one run and that of the next. */
    public long runPeriod() {
        return (long) wholeSlabs() * stride;
    }

    public int ownCount() {
        return runs() * runLength();
    }

    /** Lists the own cells, rising. */
    public IntStream ownCells() {
        int length = runLength();
        return runs() == 1
                ? IntStream.range(firstOfRun(0), firstOfRun(0) + length)
                : IntStream.range(0, ownCount()).map(index -> firstOfRun(index / length) + index % length);
    }

    /** Visits the own cells in a range. */
    public <E extends Exception> void forOwn(int from, int to, Runs<E> visit) throws E {
        for (int run = from / stride / slabs; run < runs() && firstOfRun(run) < to; run++) {
            int low = Math.max(from, firstOfRun(run));
            int high = Math.min(to, firstOfRun(run) + runLength());
            if (low < high) {
                visit.accept(low, high);
            }
        }
    }

    /** Lists the cells of other ranks that touch this one's, rising. */
    public int[] ghosts() {
        if (!ranks.areSeveral()) {
            return new int[0];
        }
        if (mesh instanceof UnstructuredMesh cells) {
            MeshGeometry.Faces faces = cells.geometry().faces();
            return IntStream.range(0, faces.from().length)
                    .filter(face -> owns(faces.from()[face]) != owns(faces.to()[face]))
                    .map(face -> (owns(faces.from()[face]) ? faces.to() : faces.from())[face])
                    .sorted()
                    .distinct()
                    .toArray();
        }
        return IntStream.range(0, runs() * slabs)
                .filter(layer -> holds(layer * stride) && !owns(layer * stride))
                .flatMap(layer -> IntStream.range(layer * stride, (layer + 1) * stride))
                .toArray();
    }

    /** Returns the routes from the owners' cells to some of the {@link #ghosts}, which it numbers from 0. All ranks must call. */
    public Routes routesTo(int[] ghosts) {
        return Routes.ask(ranks, owners(ghosts), ghost -> number(ghosts[ghost]), (asker, number) -> cellOf(number));
    }

    public int[] owners(int[] cells) {
        return Arrays.stream(cells).map(cell -> ownerOf(number(cell))).toArray();
    }

    /** Returns the routes from cells to all their ghosts. All ranks must call. */
    public Routes routesToGhosts() {
        int[] ghosts = ghosts();
        return routesTo(ghosts).placed(cell -> cell, ghost -> ghosts[ghost]);
    }

    private int wholeSlabs() {
        return cuts[cuts.length - 1];
    }
}
