package org.crossdiff.internal.assembly;

import org.crossdiff.internal.parallel.Workers;

/** One worker's terms for one pass, with the state and what is wanted of it. */
record WorkerPass(FaceTerms faces, CellTerms cells, double[][] u, Wanted wanted) {
    static WorkerPass[] forAll(Workers workers, Terms terms, double[][] u, Wanted wanted) {
        WorkerPass[] passes = new WorkerPass[workers.count()];
        for (int worker = 0; worker < passes.length; worker++) {
            FaceTerms faces = terms.faces(worker);
            passes[worker] = new WorkerPass(
                    wanted.jacobian() ? faces : faces.withoutDerivatives(), terms.cells(worker), u, wanted);
        }
        return passes;
    }

    /** {@code local} has no rows if the cells have no local blocks. */
    void finishCells(int at, double[][] outflow, float[][] rightSide, float[][] local, int count) {
        cells.finish(u, at, outflow, rightSide, count);
        if (wanted.jacobian() && local.length > 0) {
            cells.derivatives(local);
        }
    }
}
