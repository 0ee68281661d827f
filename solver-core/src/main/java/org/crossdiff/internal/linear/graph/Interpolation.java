package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Interpolates linearly from the centres of a cell's own aggregate and of the two neighbouring ones that frame it. With
 * constants alone, cycles that smooth only on the way up would converge several times as slowly.
 */
final class Interpolation {
    private static final int TILE = 1 << 12;

    /** Beyond this share for the neighbours, a frame is too flat to trust. */
    private static final double LARGEST_SHARE = 0.9;

    /** By fine position: three coarse positions, and their weights. Padding has weight zero. */
    private final int[][] sources;

    private final float[][] weights;

    Interpolation(Aggregation aggregation, RunLayout fine, RunLayout coarse, Workers workers) {
        sources = new int[3][fine.firstFixed];
        weights = Aligned.floats(3, fine.firstFixed);
        int cells = aggregation.fine.cells;
        workers.forEach((cells + TILE - 1) / TILE, (tile, worker) -> {
            for (int cell = tile * TILE; cell < Math.min(cells, (tile + 1) * TILE); cell++) {
                frame(aggregation, cell, fine.position[cell], coarse.position);
            }
        });
    }

    /** Adds the interpolant to x on a run, or puts it there unless {@code keep}. */
    void apply(PairedField coarse, float[][] x, boolean keep, Run run, Scratch scratch) {
        for (int source = 0; source < sources.length; source++) {
            coarse.gather(scratch.work, sources[source], run.at, run.count, scratch);
            boolean adds = keep || source > 0;
            for (int i = 0; i < x.length; i++) {
                scratch.rowSum
                        .plus(adds ? x[i] : scratch.zeros[i], adds ? run.at : 0)
                        .plus(weights[source], run.at, scratch.work[i], 0)
                        .into(x[i], run.at, run.count);
            }
        }
    }

    /** Picks the pair whose non-negative weights reproduce the cell's place best, and among those the nearest. */
    private void frame(Aggregation aggregation, int cell, int at, int[] positions) {
        CellGraph graph = aggregation.coarse;
        int parent = aggregation.parent[cell];
        int degree = Math.min(graph.degree(parent), 12);
        double[][] arms = new double[degree + 1][graph.places.length];
        double[] offset = arms[degree];
        for (int axis = 0; axis < offset.length; axis++) {
            offset[axis] = aggregation.fine.places[axis][cell] - graph.places[axis][parent];
            for (int k = 0; k < degree; k++) {
                arms[k][axis] = graph.step(parent, graph.start[parent] + k, axis);
            }
        }
        double square = dot(offset, offset);
        double best = 1;
        for (int[] source : sources) {
            source[at] = positions[parent];
        }
        weigh(at, 0, 0);
        for (int p = 0; p < degree; p++) {
            double pp = dot(arms[p], arms[p]);
            double po = dot(arms[p], offset);
            if (!(po > 0)) {
                continue;
            }
            for (int q = 0; q < degree; q++) {
                double pq = dot(arms[p], arms[q]);
                double qq = dot(arms[q], arms[q]);
                double qo = dot(arms[q], offset);
                double determinant = pp * qq - pq * pq;
                boolean isPair = determinant > 1e-3 * pp * qq;
                double a = isPair ? (po * qq - qo * pq) / determinant : po / pp;
                double b = isPair ? (qo * pp - po * pq) / determinant : 0;
                double cost = 1 - (a * po + b * qo) / square + 0.01 * (a * pp + b * qq) / square;
                if (a >= 0 && b >= 0 && a + b <= LARGEST_SHARE && cost < best) {
                    best = cost;
                    sources[1][at] = positions[graph.neighbour[graph.start[parent] + p]];
                    sources[2][at] = positions[graph.neighbour[graph.start[parent] + q]];
                    weigh(at, a, b);
                }
            }
        }
    }

    private void weigh(int at, double firstWeight, double secondWeight) {
        Aligned.set(weights[0], at, (float) (1 - firstWeight - secondWeight));
        Aligned.set(weights[1], at, (float) firstWeight);
        Aligned.set(weights[2], at, (float) secondWeight);
    }

    private static double dot(double[] a, double[] b) {
        return SmallMatrix.dot(a, 0, b, 0, a.length);
    }
}
