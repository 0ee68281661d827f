package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Additions;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Prefetcher;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.linear.AndersonSolver;
import org.crossdiff.internal.linear.BlockEntries;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.graph.EntryWeights;
import org.crossdiff.internal.linear.graph.GraphLevels;
import org.crossdiff.internal.linear.graph.GraphMatrix;
import org.crossdiff.internal.linear.graph.GraphMultigrid;
import org.crossdiff.internal.linear.graph.LinkKernels;
import org.crossdiff.internal.linear.graph.PieceLevels;
import org.crossdiff.internal.linear.graph.RunLayout;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;

/**
 * The residual and Jacobian on an unstructured mesh. Each face is evaluated from both its sides. That costs less than
 * scattering its results would, keeps every write in lanes, and leaves threads nothing to share.
 */
final class GraphAssembly implements Domain.Assembly {
    private final RunLayout runs;
    private final boolean inPieces;
    private final TermSizes sizes;
    private final float[][] rightSide;
    private final Kernels kernels;
    private final Workers workers;
    private final GraphMatrix matrix;
    private final EntryWeights transmissibilities;
    /** By entry. */
    private final double[][] traits;

    private final FaceList fixedFaces;
    private final Walker[] walkers;
    private final Reduction dissipation;
    private final Ranks ranks;

    GraphAssembly(
            GraphLevels levels, double[][] traits, Layout layout, TermSizes sizes, Kernels kernels, Workers workers) {
        runs = levels.layout();
        this.traits = traits;
        inPieces = levels.pieces() != null;
        transmissibilities = levels.transmissibilities();
        this.sizes = sizes;
        rightSide = Fields.floats(sizes.blockSize(), layout.length, workers);
        this.kernels = kernels;
        this.workers = workers;
        matrix = new GraphMatrix(levels.finest(), sizes.form(), workers);
        fixedFaces = FaceList.toFixedNodes(layout, sizes);
        walkers = new Walker[workers.count()];
        for (int worker = 0; worker < walkers.length; worker++) {
            walkers[worker] = new Walker();
        }
        ranks = layout.ranks;
        dissipation = new Reduction(1, runs.tiles.length);
    }

    /** Returns a row by entry for each of the layout's traits. */
    static double[][] newTraits(GraphLevels levels, Layout layout, Workers workers) {
        double[][] traits = Fields.doubles(layout.traits.count(), levels.layout().column.length, workers);
        workers.forEach(traits.length, (trait, worker) -> Arrays.fill(traits[trait], layout.traits.neutral()));
        return traits;
    }

    /** An opening ties its part down through the cell's own block, of which the levels know nothing. */
    static void releaseOpenings(PieceLevels pieces, Layout layout) {
        pieces.release(Arrays.stream(layout.openings())
                .map(face -> layout.fluxFaces.get(face).position())
                .toArray());
    }

    /** See {@link Domain#neighbours}. */
    static int[][] neighbours(RunLayout runs) {
        IntStream.Builder own = IntStream.builder();
        IntStream.Builder other = IntStream.builder();
        for (int tile = 0; tile < runs.tiles.length; tile++) {
            runs.forEachLink(tile, (entry, from, to) -> {
                if (to > from) {
                    own.add(from);
                    other.add(to);
                }
            });
        }
        return new int[][] {own.build().toArray(), other.build().toArray()};
    }

    @Override
    public double assemble(Terms terms, double[][] u, Wanted wanted) {
        matrix.setStorage(terms.storage());
        WorkerPass[] passes = WorkerPass.forAll(workers, terms, u, wanted);
        workers.forEach(runs.tiles.length, (tile, worker) -> {
            walkers[worker].walk(tile, passes[worker]);
            dissipation.put(0, tile, passes[worker].faces().takeDissipation());
        });
        // Faces to fixed nodes have been seen from one side only.
        return wanted.dissipation()
                ? Tally.sum(
                                ranks,
                                DoubleStream.of(
                                        dissipation.sum(0), fixedFaces.evaluate(terms, u, (face, row, flow) -> {})))
                        / 2
                : 0;
    }

    @Override
    public float[][] rightSide() {
        return rightSide;
    }

    @Override
    public BlockEntries jacobian() {
        return matrix;
    }

    @Override
    public BlockSystem newSystem() {
        return new GraphMultigrid(matrix, kernels, workers);
    }

    @Override
    public Optional<CorrectionSolver> ownSolver() {
        return inPieces
                ? Optional.of(new AndersonSolver(new GraphMultigrid(matrix, kernels, workers), kernels, workers))
                : Optional.empty();
    }

    private final class Walker {

        private final Prefetcher prefetcher = new Prefetcher();

        private final double[][] beyond = Aligned.doubles(sizes.stateRows(), BLOCK);
        private final double[][] flow = Aligned.doubles(sizes.flowRows(), BLOCK);
        private final double[][] outflow = Aligned.doubles(sizes.blockSize(), BLOCK);
        private final float[][] byOwn = Aligned.floats(matrix.coupling.length, BLOCK);
        private final Call addFlows = kernels.call(Additions.ofDoubles(outflow.length));
        private final Call addBlocks = kernels.call(LinkKernels.addFaces(byOwn.length));
        private final double[] tau = Aligned.doubles(BLOCK);
        private int tile;

        void walk(int next, WorkerPass pass) {
            tile = next;
            runs.prefetch(tile, pass.u(), prefetcher);
            for (Run run : runs.tiles[tile]) {
                walk(run, pass);
            }
        }

        private void walk(Run run, WorkerPass pass) {
            for (int entry = 0; pass.wanted().jacobian() && entry < byOwn.length; entry++) {
                Aligned.fill(matrix.diagonal[entry], run.at, run.count, 0);
                Aligned.fill(matrix.excess[entry], run.at, run.count, 0);
            }
            for (int lane = 0; lane < run.count; lane += BLOCK) {
                for (double[] row : outflow) {
                    Aligned.fill(row, 0, BLOCK, 0);
                }
                for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                    int first = run.slots[slot] + lane;
                    if (first >= run.slots[slot + 1]) {
                        break;
                    }
                    addFaces(pass, run.at + lane, first, Math.min(BLOCK, run.slots[slot + 1] - first));
                }
                pass.finishCells(run.at + lane, outflow, rightSide, matrix.local, Math.min(BLOCK, run.count - lane));
            }
        }

        private void addFaces(WorkerPass pass, int at, int first, int count) {
            FaceTerms faces = pass.faces();
            Aligned.gather(beyond, pass.u(), runs.column, first, count);
            transmissibilities.read(tile, first, count, tau);
            faces.from(pass.u(), at)
                    .to(beyond, 0)
                    .across(tau, 0, 1)
                    .traits(traits, first)
                    .flow(flow, 0, count);
            addFlows.with(flow, 0).with(outflow, 0).run(count);
            if (pass.wanted().dissipation()) {
                faces.addDissipation(tau, 0);
            }
            if (pass.wanted().jacobian()) {
                faces.derivatives(byOwn, 0, matrix.coupling, first);
                if (runs.touchesFixed(tile)) {
                    keepOwnBlocksOfFixedFaces(first, count);
                }
                addBlocks.with(byOwn, 0).with(matrix.coupling, first).with(matrix.diagonal, at);
                addBlocks.with(matrix.excess, at).run(count);
            }
        }

        private void keepOwnBlocksOfFixedFaces(int first, int count) {
            for (int lane = 0; lane < count; lane++) {
                if (runs.column[first + lane] >= runs.firstFixed) {
                    for (int entry = 0; entry < byOwn.length; entry++) {
                        Aligned.set(matrix.coupling[entry], first + lane, Aligned.get(byOwn[entry], lane));
                    }
                }
            }
        }
    }
}
