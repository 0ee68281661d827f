package org.crossdiff.internal.share;

import java.util.function.IntPredicate;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;

/** Reads what is given by the cells of a whole grid in the cells of a window. */
public final class Windows {
    private Windows() {}

    /** Returns a test of the cells that a share holds. A refusal names the setting. */
    public static IntPredicate narrowed(IntPredicate byNumber, Share share, String setting) {
        if (byNumber instanceof BoxedCells boxed && share.whole instanceof Grid grid) {
            return share.isWindow() ? inBoxes(boxed, share) : boxed.within(0, 0, grid.cells(0));
        }
        if (share.whole.totalCells() > Integer.MAX_VALUE) {
            throw new InvalidInputException(
                    setting, "the grid has too many cells to number them with an int; give a region instead");
        }
        return share.isWindow() ? cell -> byNumber.test((int) share.number(cell)) : byNumber;
    }

    /** The own slabs and the ghosts beside them make one box. A ghost across a periodic seam makes another. */
    private static IntPredicate inBoxes(BoxedCells boxed, Share share) {
        int axis = share.axis;
        Grid window = (Grid) share.mesh;
        int slabs = window.cells(axis);
        int stride = (axis > 0 ? window.cells(0) : 1) * (axis > 1 ? window.cells(1) : 1);
        int first = Math.max(0, share.first(axis) - 1);
        int end = Math.min(((Grid) share.whole).cells(axis), share.end(axis) + 1);
        IntPredicate main = boxed.within(axis, first, end);
        if (share.runs() == 1 && !window.isPeriodic(axis)) {
            int before = share.local(axis, first) * stride;
            return cell -> main.test(cell - before);
        }
        IntPredicate[] bySlab = new IntPredicate[slabs];
        for (int local = 0; local < slabs; local++) {
            int slab = share.inWhole(axis, local);
            bySlab[local] =
                    slab == Share.NONE || (slab >= first && slab < end) ? main : boxed.within(axis, slab, slab + 1);
        }
        return cell -> {
            int local = cell / stride % slabs;
            int slab = share.inWhole(axis, local);
            int run = cell / stride / slabs;
            return bySlab[local].test(
                    cell % stride + stride * (slab >= first && slab < end ? slab - first + (end - first) * run : run));
        };
    }
}
