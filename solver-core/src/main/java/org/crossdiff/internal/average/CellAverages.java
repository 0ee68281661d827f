package org.crossdiff.internal.average;

import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.model.Field;

/**
 * The average of a fraction over each cell: about 1e-12 where it is smooth or jumps across an axis, and about 1e-8 in
 * cells that a curved jump cuts. A constant is exact, also beside a jump that lies on a face. A {@link PiecewiseField}
 * says where it jumps; any other field is sampled, and a feature much smaller than a cell can then escape.
 */
public final class CellAverages {
    private CellAverages() {}

    /** Fills {@code into} at a share's own cells, for t = 0. A cell where the field is not finite gets NaN. */
    public static void compute(Share share, Field field, Workers workers, double[] into, Doubts doubts) {
        Places cells = Places.cells(share, workers);
        double largest = field instanceof PiecewiseField piecewise
                ? piecewise.bound(cells.box()).magnitude()
                : 1;
        cells.average(field, Resolution.of(largest < 1 ? largest : 1, cells, Care.ONCE, doubts), into);
    }
}
