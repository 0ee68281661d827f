package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.assembly.Linearised;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MixtureLaws;
import org.jspecify.annotations.Nullable;

/** What crosses all {@link Opening}s at one state, beyond the given fluxes, and how that changes with the cells behind them. */
public final class OpeningFlows {
    public final List<Opening> openings;

    /** By face of all openings in turn, the position of its cell. */
    final int[] positions;
    /** The faces in the order of their positions. */
    final int[] sorted;

    private final Unknowns unknowns;
    private final Workers workers;
    private final Ranks ranks;
    private final List<Batch> batches = new ArrayList<>();
    private final BoundaryPoints[] points;
    private final OutflowRates[] outflows;
    /** Amounts per time, as {@code [face][species]}. */
    private final double[][] flows;
    /** By face, the derivatives of the block's rows by the cell's unknowns, per time and in their units. */
    final double[][] slopes;

    /** By face, the amounts per time that its reactions make; an empty row without any. */
    private final double[][] made;

    /** By face, the state of its point if a law may be invalid there. */
    final double[] @Nullable [] doubtful;

    /** By face, the state of its point; no rows unless that is asked for. */
    double[][] states = new double[0][];

    /** At most a block of one opening's faces; {@code offset} is the number of its first among all. */
    record Batch(Opening opening, int offset, int first, int end) {}

    /** Takes the terms of one of the layout's flux faces, in an object that is used again. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int face, Linearised terms);
    }

    OpeningFlows(
            List<Opening> openings,
            Unknowns unknowns,
            MixtureLaws mixture,
            Layout layout,
            Kernels kernels,
            Workers workers) {
        this.openings = openings;
        this.unknowns = unknowns;
        this.workers = workers;
        ranks = layout.ranks;
        positions = openings.stream()
                .flatMap(opening -> opening.faces.stream())
                .mapToInt(Layout.FluxFace::position)
                .toArray();
        sorted = IntStream.range(0, positions.length)
                .mapToLong(face -> ((long) positions[face] << Integer.SIZE) | face)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
        flows = new double[positions.length][unknowns.species()];
        slopes = new double[positions.length][unknowns.blockSize() * unknowns.blockSize()];
        made = new double[positions.length][];
        doubtful = new double[positions.length][];
        double[] nothing = new double[0];
        int offset = 0;
        for (Opening opening : openings) {
            boolean reacts = !opening.reactions().isEmpty();
            for (int face = 0; face < opening.faces.size(); face++) {
                made[offset + face] = reacts ? new double[unknowns.species()] : nothing;
            }
            addBatches(opening, offset, layout);
            offset += opening.faces.size();
        }
        points = new BoundaryPoints[openings.stream().allMatch(Opening::isOutflow) ? 0 : workers.count()];
        Arrays.setAll(points, worker -> new BoundaryPoints(unknowns, mixture, layout, kernels));
        outflows = new OutflowRates[openings.stream().noneMatch(Opening::isOutflow) ? 0 : workers.count()];
        Arrays.setAll(outflows, worker -> new OutflowRates(unknowns, layout));
    }

    /** With laws, the points of a batch share their units. It then keeps to one strip, so that no bit depends on the ranks. */
    private void addBatches(Opening opening, int offset, Layout layout) {
        IntUnaryOperator strip = face -> opening.surface.isEmpty()
                ? 0
                : layout.owned.stripOf(opening.faces.get(face).contact().cell());
        for (int first = 0, end = 1; end <= opening.faces.size(); end++) {
            if (end == opening.faces.size()
                    || end - first == BLOCK
                    || strip.applyAsInt(end) != strip.applyAsInt(first)) {
                batches.add(new Batch(opening, offset, first, end));
                first = end;
            }
        }
    }

    public boolean isEmpty() {
        return openings.isEmpty();
    }

    /** Returns amounts per time as {@code [face of all openings in turn][species]}. They are NaN where no solution was found. */
    public double[][] flows() {
        return flows;
    }

    /** Returns what reactions on the faces make, likewise. It is part of the flows, with the other sign. */
    public double[][] made() {
        return made;
    }

    /** Returns the state of a face's point, if a law may be invalid there. */
    public Optional<double[]> doubtful(int face) {
        return Optional.ofNullable(doubtful[face]);
    }

    /** Returns the least amount per time with which any opening's laws answer a unit change of a fraction that they heed; or infinity. */
    public double slowestLaw() {
        double slowest = Double.POSITIVE_INFINITY;
        int offset = 0;
        for (Opening opening : openings) {
            for (int i = 0; i < unknowns.balanced() && !opening.surface.isEmpty(); i++) {
                int entry = i * unknowns.blockSize() + i;
                double sum = Tally.sum(
                        ranks,
                        Arrays.stream(slopes, offset, offset + opening.faces.size())
                                .mapToDouble(own -> Math.abs(own[entry])));
                slowest = sum > 0 ? Math.min(slowest, sum) : slowest;
            }
            offset += opening.faces.size();
        }
        return slowest;
    }

    /** Hands over each face's amounts in a step and their derivatives, as {@link Equations#linearise} does. */
    public void linearise(Equations equations, Visitor visitor) {
        Linearised terms = Linearised.of(unknowns.blockSize());
        double[] units = unknowns.ofBlock(equations.units());
        int next = 0;
        for (Opening opening : openings) {
            for (int number : opening.numbers) {
                int face = next++;
                Arrays.setAll(terms.amount(), row -> equations.dt() * flowIn(face, row) / units[row]);
                Arrays.setAll(terms.byFrom(), entry -> equations.dt() * slopes[face][entry]);
                visitor.visit(number, terms);
            }
        }
    }

    /** Returns a face's amount per time in one row of the block. */
    double flowIn(int face, int row) {
        return row < unknowns.balanced()
                ? flows[face][row]
                : Arrays.stream(flows[face]).sum();
    }

    double slope(int face, int entry) {
        return slopes[face][entry];
    }

    double[][] solveForPoints(Equations equations, double[][] u) {
        states = new double[positions.length][unknowns.species()];
        Arrays.stream(states).forEach(state -> Arrays.fill(state, Double.NaN));
        solve(equations, u);
        return states;
    }

    void solve(Equations equations, double[][] u) {
        workers.forEach(batches.size(), (index, worker) -> {
            Batch batch = batches.get(index);
            Opening opening = batch.opening;
            if (!opening.isOutflow()) {
                points[worker].solve(equations, u, batch, this);
            }
            for (int face = batch.first; face < batch.end; face++) {
                int own = face;
                if (opening.overruled.get(face)) {
                    Arrays.setAll(flows[batch.offset + face], i -> opening.plainFlow(own, i));
                    Arrays.fill(slopes[batch.offset + face], 0);
                } else if (opening.isOutflow()) {
                    int position = positions[batch.offset + face];
                    outflows[worker].evaluate(
                            opening,
                            face,
                            row -> Aligned.get(u[row], position),
                            equations.friction(),
                            equations.laws().flow);
                    flowOut(outflows[worker], batch.offset + face, u, equations.units());
                }
            }
        });
    }

    private void flowOut(OutflowRates outflow, int face, double[][] u, double[] units) {
        int size = unknowns.blockSize();
        int position = positions[face];
        Arrays.setAll(flows[face], i -> outflow.rate() * Aligned.get(u[i], position));
        for (int k = 0; k < size; k++) {
            double slope = outflow.slope(unknowns.stateRow(k))
                    + unknowns.share(unknowns.eliminated(), k) * outflow.slope(unknowns.eliminated());
            for (int i = 0; i < size; i++) {
                boolean isTotal = i == unknowns.balanced();
                double held = isTotal ? unknowns.total(u, position) : Aligned.get(u[i], position);
                double own = i == k && (!isTotal || unknowns.isCompressible()) ? outflow.rate() : 0;
                slopes[face][i * size + k] =
                        own + held / units[unknowns.stateRow(i)] * slope * units[unknowns.stateRow(k)];
            }
        }
    }
}
