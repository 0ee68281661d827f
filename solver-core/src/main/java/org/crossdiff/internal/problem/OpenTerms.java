package org.crossdiff.internal.problem;

import org.crossdiff.internal.assembly.CellTerms;
import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.assembly.Terms;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.Storage;

/** A step's equations with what crosses the openings at one state. To the traversals, that is part of the cells' own terms. */
record OpenTerms(Equations equations, OpeningFlows openings) implements Terms {
    @Override
    public TermSizes sizes() {
        return equations.sizes();
    }

    @Override
    public Storage storage() {
        return equations.storage();
    }

    @Override
    public FaceTerms faces(int worker) {
        return equations.faces(worker);
    }

    @Override
    public CellTerms cells(int worker) {
        return new OpenCells(equations.cells(worker));
    }

    private final class OpenCells implements CellTerms {
        private final CellTerms closed;
        private final int size = equations.sizes().blockSize();
        /** The range of the sorted faces that lie behind the block in hand. */
        private int first;

        private int end;

        OpenCells(CellTerms closed) {
            this.closed = closed;
        }

        @Override
        public void finish(double[][] u, int at, double[][] outflow, float[][] rightSide, int count) {
            first = firstFrom(at);
            for (end = first; end < openings.sorted.length && position(end) < at + count; end++) {
                for (int row = 0; row < size; row++) {
                    Aligned.add(
                            outflow[row],
                            position(end) - at,
                            equations.dt() * openings.flowIn(openings.sorted[end], row));
                }
            }
            closed.finish(u, at, outflow, rightSide, count);
        }

        @Override
        public void derivatives(float[][] local) {
            // Without reactions, nothing else overwrites the last Jacobian's blocks.
            for (int k = first; k < end; k++) {
                for (float[] entry : local) {
                    Aligned.set(entry, position(k), 0);
                }
            }
            closed.derivatives(local);
            for (int k = first; k < end; k++) {
                for (int entry = 0; entry < local.length; entry++) {
                    double factor = equations.dt() * equations.factor(entry / size);
                    Aligned.add(
                            local[entry], position(k), (float) (factor * openings.slope(openings.sorted[k], entry)));
                }
            }
        }

        private int position(int k) {
            return openings.positions[openings.sorted[k]];
        }

        private int firstFrom(int at) {
            int low = 0;
            int high = openings.sorted.length;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (position(middle) < at) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }
    }
}
