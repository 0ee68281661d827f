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

    private static final int MOST_ARMS = 12;

    /** Beyond this share for the neighbours, a frame is too flat to trust. */
    private static final double LARGEST_SHARE = 0.9;

    /** By fine position: three coarse positions, and their weights. Padding has weight zero. */
    private final int[][] sources;

    private final float[][] weights;

    Interpolation(Aggregation aggregation, RunLayout fine, RunLayout coarse, Workers workers) {
        sources = new int[3][fine.firstFixed];
        weights = Aligned.floats(3, fine.firstFixed);
        workers.forEachRange(aggregation.fine.cells, (first, end) -> {
            Framer framer = new Framer(aggregation, coarse.position);
            for (int cell = first; cell < end; cell++) {
                framer.frame(cell, fine.position[cell]);
            }
        });
    }

    /** Adds the interpolant to x on a run, or puts it there unless {@code keep}. */
    void apply(GraphTransfer from, float[][] x, boolean keep, Run run, Scratch scratch) {
        for (int source = 0; source < sources.length; source++) {
            from.gatherSolution(scratch.work, sources[source], run.at, run.count, scratch);
            boolean adds = keep || source > 0;
            for (int i = 0; i < x.length; i++) {
                scratch.rowSum
                        .plus(adds ? x[i] : scratch.zeros[i], adds ? run.at : 0)
                        .plus(weights[source], run.at, scratch.work[i], 0)
                        .into(x[i], run.at, run.count);
            }
        }
    }

    private void weigh(int at, double firstWeight, double secondWeight) {
        Aligned.set(weights[0], at, (float) (1 - firstWeight - secondWeight));
        Aligned.set(weights[1], at, (float) firstWeight);
        Aligned.set(weights[2], at, (float) secondWeight);
    }

    /** One thread's search for frames. */
    private final class Framer {
        private final Aggregation aggregation;
        private final CellGraph graph;
        private final int[] positions;

        /** From the aggregate's centre to each neighbour's, and last to the cell; three numbers each. */
        private final double[] arms = new double[3 * (MOST_ARMS + 1)];

        private final double[] squares = new double[MOST_ARMS];
        private final double[] alongOffset = new double[MOST_ARMS];

        Framer(Aggregation aggregation, int[] positions) {
            this.aggregation = aggregation;
            this.positions = positions;
            graph = aggregation.coarse;
        }

        /** Picks the pair whose non-negative weights reproduce the cell's place best, and among those the nearest. */
        void frame(int cell, int at) {
            int parent = aggregation.parent[cell];
            int degree = Math.min(graph.degree(parent), MOST_ARMS);
            measure(cell, parent, degree);
            double square = dot(MOST_ARMS, MOST_ARMS);
            double best = 0;
            for (int[] source : sources) {
                source[at] = positions[parent];
            }
            weigh(at, 0, 0);
            for (int p = 0; p < degree; p++) {
                for (int q = 0; q < degree && alongOffset[p] > 0; q++) {
                    if (q < p && alongOffset[q] > 0) {
                        // That pair has had its turn.
                        continue;
                    }
                    double pq = dot(p, q);
                    double determinant = squares[p] * squares[q] - pq * pq;
                    boolean isPair = determinant > 1e-3 * squares[p] * squares[q];
                    double a = isPair ? alongOffset[p] * squares[q] - alongOffset[q] * pq : alongOffset[p];
                    double b = isPair ? alongOffset[q] * squares[p] - alongOffset[p] * pq : 0;
                    double divisor = isPair ? determinant : squares[p];
                    if (a >= 0 && b >= 0 && a + b <= LARGEST_SHARE * divisor) {
                        double gain =
                                a * (alongOffset[p] - 0.01 * squares[p]) + b * (alongOffset[q] - 0.01 * squares[q]);
                        if (gain > best * divisor * square) {
                            best = gain / (divisor * square);
                            sources[1][at] = positions[graph.neighbour[graph.start[parent] + p]];
                            sources[2][at] = positions[graph.neighbour[graph.start[parent] + q]];
                            weigh(at, a / divisor, b / divisor);
                        }
                    }
                }
            }
        }

        private void measure(int cell, int parent, int degree) {
            for (int axis = 0; axis < graph.places.length; axis++) {
                arms[3 * MOST_ARMS + axis] = aggregation.fine.places[axis][cell] - graph.places[axis][parent];
                for (int k = 0; k < degree; k++) {
                    arms[3 * k + axis] = graph.step(parent, graph.start[parent] + k, axis);
                }
            }
            for (int k = 0; k < degree; k++) {
                squares[k] = dot(k, k);
                alongOffset[k] = dot(k, MOST_ARMS);
            }
        }

        private double dot(int p, int q) {
            return SmallMatrix.dot3(arms, 3 * p, arms, 3 * q);
        }
    }
}
