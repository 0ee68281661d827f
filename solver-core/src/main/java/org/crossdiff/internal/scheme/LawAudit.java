package org.crossdiff.internal.scheme;

import static java.util.Objects.requireNonNull;
import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.physics.MixtureLaws;
import org.crossdiff.internal.physics.StateLaw;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.LawRows;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OpeningFlows;
import org.crossdiff.internal.problem.Stability;
import org.crossdiff.internal.problem.VaryingFaces;
import org.jspecify.annotations.Nullable;

/**
 * Holds the laws to a state that the run really has: each must be valid, and the free energy convex, in the cells and halfway between
 * them. It looks only where there is a doubt: a law has been invalid at some trial state, or is so at some composition.
 */
final class LawAudit {
    /** Factors: the range of a friction that is worth a look, and its change across a face that is worth a note. */
    private static final double WIDE = 100;

    private static final int STEEP = 4;
    private static final String ON_BOUNDARY = "on the boundary";

    private final Setup setup;
    private final Layout layout;
    private final MixtureLaws mixture;
    private final List<MassAction> reactions;
    private final double[][] table;
    private final List<StateLaw> surfaceLaws;
    private final @Nullable Examiner[] examiners;

    /** The positions on either side of each face. */
    private int[][] faces = new int[0][];

    LawAudit(Setup setup) {
        this.setup = setup;
        layout = setup.domain().layout();
        mixture = setup.species().friction().laws();
        reactions = setup.forcing().reactions;
        table = MassAction.rates(reactions);
        examiners = new Examiner[setup.workers().count()];
        surfaceLaws = setup.forcing().openings.stream()
                .flatMap(opening -> MassAction.laws(opening.surface).stream())
                .toList();
    }

    /** Returns what is wrong with a state in which a run starts. Its ghosts must be in place. */
    Optional<String> ofStart(double[][] u) {
        return mixture.isEmpty() && MassAction.laws(reactions).isEmpty()
                ? Optional.empty()
                : layout.ranks.first(ofCells(u, setup.tolerance())
                        .or(() -> mixture.mayFail() ? ofFaces(u, setup.tolerance()) : Optional.empty()));
    }

    /** The same for the solution of a step. */
    Optional<String> ofSolution(Equations equations, double[][] u, double tolerance) {
        boolean hasLaws = !mixture.isEmpty() || !MassAction.laws(reactions).isEmpty() || !surfaceLaws.isEmpty();
        return hasLaws ? layout.ranks.first(ofOwnCells(equations, u, tolerance)) : Optional.empty();
    }

    private Optional<String> ofOwnCells(Equations equations, double[][] u, double tolerance) {
        boolean onFaces = takeDoubts(mixture.laws()) || mixture.mayFail();
        boolean inCells = takeDoubts(MassAction.laws(reactions)) || onFaces;
        Optional<String> fault = inCells ? ofCells(u, tolerance) : Optional.empty();
        return fault.or(() -> onFaces ? ofFaces(u, tolerance) : Optional.empty())
                .or(() -> takeDoubts(surfaceLaws) || mixture.mayFail()
                        ? ofPoints(equations.throughOpenings(u), tolerance)
                        : Optional.empty());
    }

    private static boolean takeDoubts(List<StateLaw> laws) {
        return laws.stream().mapToInt(law -> law.takeDoubt() ? 1 : 0).sum() > 0;
    }

    private Optional<String> ofCells(double[][] u, double tolerance) {
        return first(u, layout.positions, layout.positions, tolerance);
    }

    private int[][] faces() {
        if (faces.length == 0) {
            faces = setup.domain().neighbours();
        }
        return faces;
    }

    /** Looks at the fixed fractions too. */
    private Optional<String> ofFaces(double[][] u, double tolerance) {
        return first(u, faces()[0], faces()[1], tolerance)
                .or(() -> layout.fixedNodes.stream()
                        .map(node -> examiner(0).examine(Aligned.column(u, node.position()), node.point(), tolerance))
                        .flatMap(Optional::stream)
                        .findFirst());
    }

    private Examiner examiner(int worker) {
        Examiner own = examiners[worker] == null ? new Examiner() : examiners[worker];
        examiners[worker] = own;
        return own;
    }

    /** Returns a note if a friction of a wide range differs much between two neighbours, as its value between them then says little. */
    Optional<String> steepness(double[][] u) {
        return layout.ranks.first(ownSteepness(u));
    }

    private Optional<String> ownSteepness(double[][] u) {
        for (StateLaw law : mixture.laws()) {
            DoubleSummaryStatistics range = Compositions.of(setup.species().count(), 0).stream()
                    .mapToDouble(sample -> law.at(sample, new double[0]))
                    .filter(law::admits)
                    .summaryStatistics();
            int[][] sides = range.getMax() > WIDE * range.getMin() ? faces() : new int[2][0];
            for (int face = 0; face < sides[0].length; face++) {
                int from = sides[0][face];
                int to = sides[1][face];
                if (IntStream.range(0, setup.species().count())
                                .anyMatch(i -> Math.abs(Aligned.get(u[i], from) - Aligned.get(u[i], to)) > 1 / WIDE)
                        && Math.abs(StrictMath.log(law.at(Aligned.column(u, from), new double[0])
                                        / law.at(Aligned.column(u, to), new double[0])))
                                > StrictMath.log(STEEP)) {
                    return Optional.of(law.name + " changes over " + STEEP + "-fold across one face, at "
                            + Point.centre(setup.mesh(), layout.cellAt(from))
                                    .describe(setup.mesh().dimension())
                            + "; the flux there may be far off, so use smaller cells");
                }
            }
        }
        return Optional.empty();
    }

    private Optional<String> first(double[][] u, int[] from, int[] to, double tolerance) {
        Tiling tiles = new Tiling(0, from.length).split(32 * BLOCK, BLOCK);
        @Nullable String[] faults = new String[tiles.count()];
        setup.workers().forEach(tiles.count(), (tile, worker) -> {
            for (int at = tiles.first(tile); at < tiles.end(tile) && faults[tile] == null; at += BLOCK) {
                faults[tile] =
                        examiner(worker).examine(u, from, to, at, Math.min(BLOCK, tiles.end(tile) - at), tolerance);
            }
        });
        return Arrays.stream(faults).filter(Objects::nonNull).findFirst();
    }

    private Optional<String> ofPoints(OpeningFlows flows, double tolerance) {
        int number = 0;
        for (Opening opening : flows.openings) {
            for (int face = 0; face < opening.faces.size(); face++) {
                double[] state = flows.doubtful(number++).orElse(null);
                Optional<String> fault = state == null ? Optional.empty() : ofPoint(opening, face, state, tolerance);
                if (fault.isPresent()) {
                    return fault;
                }
            }
        }
        return Optional.empty();
    }

    private Optional<String> ofPoint(Opening opening, int face, double[] state, double tolerance) {
        Point point = opening.faces.get(face).contact().point();
        for (MassAction term : opening.surface) {
            StateLaw law = requireNonNull(term.law());
            if (law.failsAt(state, term.coefficientsAt(face), tolerance)) {
                return Optional.of(law.fault(state, term.coefficientsAt(face), where(ON_BOUNDARY, point, state)));
            }
        }
        return mixture.mayFail() ? examiner(0).examine(state, point, tolerance) : Optional.empty();
    }

    private String where(String what, Point point, double[] state) {
        return what + " at " + point.describe(setup.mesh().dimension()) + ", where "
                + setup.species().describe(state);
    }

    /** One thread's space. */
    private final class Examiner {
        private final int species = setup.species().count();
        private final double[][] states = Aligned.doubles(species, BLOCK);
        private final double[][] rates = Aligned.doubles(table.length, BLOCK);
        private final VaryingFaces frictions = new VaryingFaces(mixture, setup.unknowns(), setup.kernels());
        private final LawRows rateLaws = LawRows.of(reactions, setup.unknowns(), setup.kernels());
        private final @Nullable Stability stability =
                mixture.activity() == null ? null : new Stability(mixture.activity(), setup.kernels());

        /** Looks halfway between the listed positions, which are the same list for cells. */
        @Nullable
        String examine(double[][] u, int[] from, int[] to, int first, int count, double tolerance) {
            boolean ofCells = from == to;
            int padded = Aligned.padded(count);
            for (int lane = 0; lane < padded; lane++) {
                int at = first + Math.min(lane, count - 1);
                for (int i = 0; i < species; i++) {
                    Aligned.set(states[i], lane, (Aligned.get(u[i], from[at]) + Aligned.get(u[i], to[at])) / 2);
                }
                for (int row = 0; ofCells && row < table.length; row++) {
                    Aligned.set(rates[row], lane, Aligned.get(table[row], from[at]));
                }
            }
            boolean doubted = frictions.computeFrictions(states, 0, states, 0, padded)
                    || (ofCells && rateLaws.compute(states, 0, rates, 0, padded));
            Stability convexity = mixture.mayFail() ? stability : null;
            if (convexity != null) {
                convexity.compute(states, padded);
            }
            for (int lane = 0; lane < count; lane++) {
                int position = from[first + lane];
                int own = lane;
                Supplier<String> place = () -> place(position, ofCells, own);
                String fault = doubted || convexity != null ? ofMixture(lane, doubted, place, tolerance) : null;
                fault = fault == null && doubted && ofCells ? ofRates(position, lane, place, tolerance) : fault;
                if (fault != null) {
                    return fault;
                }
            }
            return null;
        }

        /** Looks at one state on a boundary. */
        Optional<String> examine(double[] state, Point point, double tolerance) {
            IntStream.range(0, species).forEach(i -> Aligned.fill(states[i], 0, Aligned.STEP, state[i]));
            if (stability != null) {
                stability.compute(states, Aligned.STEP);
            }
            return Optional.ofNullable(ofMixture(0, true, () -> where(ON_BOUNDARY, point, state), tolerance));
        }

        private @Nullable String ofMixture(int lane, boolean withFrictions, Supplier<String> place, double tolerance) {
            if (stability != null && mixture.mayFail() && !(stability.isDefined(lane) && stability.exceeds(0, lane))) {
                return stability.isDefined(lane)
                        ? "the mixture would split into two phases, as its free energy is not convex " + place.get()
                                + "; only one phase can be solved for, so keep the fractions out of the miscibility gap, or check the parameters of [activity]"
                        : "the activities are undefined " + place.get()
                                + "; keep the excess free energy and its slopes finite at the fractions that the run reaches";
            }
            for (StateLaw law : withFrictions ? mixture.laws() : List.<StateLaw>of()) {
                if (law.failsAt(Aligned.column(states, lane), new double[0], tolerance)) {
                    return law.fault(Aligned.column(states, lane), new double[0], place.get());
                }
            }
            return null;
        }

        private @Nullable String ofRates(int position, int lane, Supplier<String> place, double tolerance) {
            for (MassAction reaction : reactions) {
                StateLaw law = reaction.law();
                if (law != null
                        && Aligned.get(reaction.rate(), position) > 0
                        && law.failsAt(Aligned.column(states, lane), reaction.coefficientsAt(position), tolerance)) {
                    return law.fault(Aligned.column(states, lane), reaction.coefficientsAt(position), place.get());
                }
            }
            return null;
        }

        private String place(int position, boolean isCell, int lane) {
            return where(
                    isCell ? "in the cell" : "on a face of the cell",
                    Point.centre(setup.mesh(), layout.cellAt(position)),
                    Aligned.column(states, lane));
        }
    }
}
