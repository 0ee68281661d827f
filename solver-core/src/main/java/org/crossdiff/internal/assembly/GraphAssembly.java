package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Optional;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Prefetcher;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.graph.CellGraph;
import org.crossdiff.internal.linear.graph.GraphMatrix;
import org.crossdiff.internal.linear.graph.GraphMultigrid;
import org.crossdiff.internal.linear.graph.RunLayout;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;

/**
 * The residual and Jacobian on an unstructured mesh. Each face is evaluated from both its sides. That costs less than
 * scattering its results would, keeps every write in lanes, and leaves threads nothing to share.
 */
final class GraphAssembly implements Domain.Assembly {
    private final RunLayout runs;
    private final Equations equations;
    private final Kernels kernels;
    private final Workers workers;
    private final GraphMatrix matrix;
    private final double[] tau;
    private final FaceList fixedFaces;
    private final Walker[] walkers;
    private final Reduction dissipation;

    GraphAssembly(
            CellGraph graph, RunLayout runs, Layout layout, Equations equations, Kernels kernels, Workers workers) {
        this.runs = runs;
        this.equations = equations;
        this.kernels = kernels;
        this.workers = workers;
        matrix = new GraphMatrix(graph, runs, equations.unknowns, !equations.reactions.isEmpty(), workers);
        tau = Aligned.doubles(runs.column.length);
        for (int link = 0; link < graph.neighbour.length; link++) {
            Aligned.set(tau, runs.entry[link], graph.transmissibility[link]);
        }
        fixedFaces = FaceList.toFixedNodes(layout, equations, kernels);
        walkers = new Walker[workers.count()];
        for (int worker = 0; worker < walkers.length; worker++) {
            walkers[worker] = new Walker(layout);
        }
        dissipation = new Reduction(1, runs.tiles.length);
    }

    @Override
    public double assemble() {
        matrix.setMassFactor(equations.rowFactor());
        workers.forEach(runs.tiles.length, (tile, worker) -> {
            runs.prefetch(tile, equations.u, walkers[worker].prefetcher);
            for (Run run : runs.tiles[tile]) {
                walkers[worker].walk(run);
            }
            dissipation.put(0, tile, walkers[worker].faces.takeDissipation());
        });
        // Faces to fixed nodes have been seen from one side only.
        return equations.wantsDissipation
                ? (dissipation.sum(0) + fixedFaces.evaluate((face, species, flow) -> {})) / 2
                : 0;
    }

    @Override
    public BlockSystem newSystem() {
        return new GraphMultigrid(matrix, kernels, workers);
    }

    @Override
    public Optional<CorrectionSolver> elimination() {
        return Optional.empty();
    }

    private final class Walker {
        private final FaceTerms faces = new FaceTerms(equations, kernels);
        private final Prefetcher prefetcher = new Prefetcher();
        private final CellTerms cells;
        private final double[][] beyond = Aligned.doubles(equations.unknowns + 1, BLOCK);
        private final double[][] flow = Aligned.doubles(equations.unknowns, BLOCK);
        private final double[][] outflow = Aligned.doubles(equations.unknowns, BLOCK);
        private final float[][] byOwn = Aligned.floats(matrix.coupling.length, BLOCK);
        private final boolean hasFixedNodes;

        Walker(Layout layout) {
            cells = new CellTerms(equations, layout.volume, kernels.doubles());
            hasFixedNodes = !layout.fixedNodes.isEmpty();
        }

        void walk(Run run) {
            for (int entry = 0; equations.wantsJacobian && entry < byOwn.length; entry++) {
                Aligned.fill(matrix.diagonal[entry], run.at, run.count, 0);
            }
            for (int lane = 0; lane < run.count; lane += BLOCK) {
                for (double[] species : outflow) {
                    Aligned.fill(species, 0, BLOCK, 0);
                }
                for (int slot = 0;
                        slot + 1 < run.slots.length && run.slots[slot] + lane < run.slots[slot + 1];
                        slot++) {
                    int first = run.slots[slot] + lane;
                    addFaces(run.at + lane, first, Math.min(BLOCK, run.slots[slot + 1] - first));
                }
                cells.finish(outflow, run.at + lane, matrix.local, Math.min(BLOCK, run.count - lane));
            }
        }

        private void addFaces(int at, int first, int count) {
            Aligned.gather(beyond, equations.u, runs.column, first, count);
            faces.flow(equations.u, at, beyond, 0, tau, first, 1, flow, 0, count);
            for (int i = 0; i < flow.length; i++) {
                kernels.doubles().combine(outflow[i], 0, 1, flow[i], 0, 1, outflow[i], 0, count);
            }
            if (equations.wantsDissipation) {
                faces.addDissipation(tau, first, 1, count);
            }
            if (equations.wantsJacobian) {
                faces.derivatives(tau, first, 1, byOwn, 0, matrix.coupling, first, count);
                for (int entry = 0; entry < byOwn.length; entry++) {
                    kernels.floats()
                            .combine(
                                    matrix.diagonal[entry],
                                    at,
                                    1,
                                    byOwn[entry],
                                    0,
                                    1,
                                    matrix.diagonal[entry],
                                    at,
                                    count);
                }
                for (int lane = 0; hasFixedNodes && lane < count; lane++) {
                    for (int entry = 0; runs.column[first + lane] >= runs.firstFixed && entry < byOwn.length; entry++) {
                        Aligned.set(matrix.coupling[entry], first + lane, Aligned.get(byOwn[entry], lane));
                    }
                }
            }
        }
    }
}
