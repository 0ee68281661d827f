package org.crossdiff.internal.lanes;

import java.util.List;
import org.crossdiff.internal.lanes.Sketch.Port;

/** Routines that add so many rows of their first port to those of their second. */
public final class Additions {
    private Additions() {}

    public static Routine ofDoubles(int rows) {
        return Routine.inDoubles(List.of("add doubles", rows), sketch -> add(sketch.doubles(), sketch.doubles(), rows));
    }

    private static void add(Port terms, Port sums, int rows) {
        for (int row = 0; row < rows; row++) {
            terms.get(row).trace().cut();
            sums.set(row, sums.get(row).plus(terms.get(row)));
        }
    }
}
