package org.crossdiff.simulation;

import static org.crossdiff.simulation.ThreadRanks.onRanks;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole simulations on two and three ranks give the bits of one, or are refused. The time limit only ends a deadlock. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RanksTest {
    private static final Grid SMALL = Grid.uniform(40, 70);

    /** One rank's view of a run: every measure of every step, and its cells' last fractions. */
    private record Run(double[] history, double[][] fractions, Layout layout) {}

    static Stream<Named<Supplier<Simulation.Builder>>> runs() {
        return Stream.of(
                named(
                        "two divided levels",
                        () -> closed(Grid.uniform(135, 128), 3).step(1e-2).end(2e-2)),
                named("a small grid", () -> closed(SMALL, 2)),
                named(
                        "a short step, with few levels",
                        () -> closed(SMALL, 3).step(1e-6).end(3e-6)),
                named(
                        "an odd periodic axis",
                        () -> closed(Grid.uniform(67, 101).periodic(0).periodic(1), 3)),
                named(
                        "an even periodic axis, by BiCGstab",
                        () -> closed(Grid.uniform(64, 96).periodic(1), 3).linearSolver(LinearSolver.BICGSTAB)),
                named(
                        "thin periodic shares, by GMRES",
                        () -> closed(Grid.uniform(21, 18, 13).periodic(1).periodic(2), 2)
                                .linearSolver(LinearSolver.GMRES)),
                named(
                        "odd and periodic, with a thin and a thick share",
                        () -> closed(Grid.uniform(24, 5, 45).periodic(2), 2)),
                named(
                        "3D with two divided levels",
                        () -> closed(Grid.uniform(33, 32, 48).periodic(2), 2).end(2e-3)),
                named(
                        "graded, with slabs across x, by BDF2",
                        () -> closed(Grid.graded(Cases.graded(20, 4), Cases.graded(9, 2), Cases.graded(41, 3)), 4)
                                .order(2)
                                .end(4e-3)),
                named(
                        "open, with adaptive steps",
                        () -> open(SMALL).timeTolerance(3e-2).order(2).end(1e-3)),
                named(
                        "open and graded, to the steady state",
                        () -> open(Grid.graded(Cases.graded(36, 3), Cases.graded(69, 0.2)))
                                .untilSteady()),
                named(
                        "open in 3D",
                        () -> open(Grid.uniform(14, 12, 22))
                                .boundary(Boundary.fractions(
                                                "floor",
                                                Map.of("A", (x, y, z, t) -> 0.2 + t * x, "B", Field.constant(0.3)))
                                        .where((x, y, z) -> z < 1e-9))
                                .step(1e-2)
                                .end(3e-2)),
                named(
                        "open with slabs across x, and a varying rate",
                        () -> open(Grid.uniform(24, 200))
                                .reaction(new Reaction(
                                        Map.of("B", 1),
                                        Map.of("C", 1),
                                        (x, y, z, t) -> x * StrictMath.exp(-200 * y * t)))
                                .order(2)
                                .step(1e-2)
                                .end(3e-2)),
                named(
                        "a trace that flows in",
                        () -> Simulation.builder(Cases.published(), SMALL)
                                .initial("A", 0)
                                .initial("B", 0.5)
                                .boundary(Boundary.flux(
                                        "top", Map.of("A", Field.constant(-1e-6), "B", Field.constant(1e-6))))
                                .timeTolerance(0.1)
                                .end(1e-4)),
                named(
                        "a closed reactor, to the steady state",
                        () -> Cases.hills(Cases.published(), SMALL, false)
                                .reaction(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(1e-3)))
                                .reaction(new Reaction(Map.of("B", 1), Map.of("A", 1), Field.constant(2e-3)))
                                .untilSteady()));
    }

    private static Simulation.Builder closed(Mesh mesh, int species) {
        return Cases.hills(Cases.random(species, 10, new SplittableRandom(1)), mesh, true)
                .step(2e-3)
                .end(6e-3);
    }

    private static Simulation.Builder open(Mesh mesh) {
        Map<String, Field> fractions = Map.of("A", Field.constant(0.5), "B", Field.constant(0.1));
        return Cases.hills(Cases.published(), mesh, false)
                .boundary(Boundary.fractions("right", fractions))
                .boundary(Boundary.fractions("lid", fractions).where((x, y, z) -> x < 0.5 && Math.max(y, z) > 1 - 1e-9))
                .boundary(Boundary.flux("left", Map.of("A", Field.constant(-0.02), "C", Field.constant(0.02))))
                .reaction(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(3)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void ranksChangeNoBit(Supplier<Simulation.Builder> builder) {
        Run expected = run(builder.get().threads(1), Ranks.ONE);
        for (int count = 2; count <= 3; count++) {
            int[] owners = new int[expected.layout.cells];
            for (Run run : onRanks(count, ranks -> run(builder.get().threads(1 + ranks.rank() % 2), ranks))) {
                assertArrayEquals(expected.history, run.history);
                for (int visit = 0; visit < run.layout.owned.count(); visit++) {
                    int cell = run.layout.owned.cell(visit);
                    assertArrayEquals(expected.fractions[cell], run.fractions[cell]);
                    owners[cell]++;
                }
            }
            assertTrue(Arrays.stream(owners).allMatch(found -> found == 1));
        }
    }

    @Test
    void aRankHoldsItsShareOfEachFieldAndLevel() {
        for (ThreadRanks rank : onRanks(2, ranks -> {
            Layout layout = run(closed(Grid.uniform(135, 128), 2).end(2e-3).threads(1), ranks).layout;
            assertEquals(135 * 64, layout.positions.length);
            assertEquals(layout.wholeLength / 130 * 66, layout.length);
            return (ThreadRanks) ranks;
        })) {
            assertEquals(2, rank.floatMessageLengths.size(), "the two finest levels are divided, and the rest is not");
        }
    }

    @Test
    void whatNeedsTheWholeMeshIsRefusedOnEveryRank() {
        refused("1D grid", () -> closed(Grid.uniform(9000), 2), Simulation.Builder::build);
        refused("unstructured mesh", () -> closed(Cases.honeycomb(9, 1), 2), Simulation.Builder::build);
        refused("grid this small", () -> closed(Grid.uniform(9, 9), 2), Simulation.Builder::build);
        Supplier<Simulation.Builder> plain = () -> closed(SMALL, 2);
        refused(
                "direct solver",
                plain,
                builder -> builder.linearSolver(LinearSolver.DIRECT).build());
        refused("restoring", plain, builder -> builder.restore(InputStream.nullInputStream()));
        refused("saving", plain, builder -> builder.build().save(OutputStream.nullOutputStream()));
        refused("whole field", plain, builder -> builder.build().state().copyFractions(0, new double[2800]));
        refused("whole field", plain, builder -> builder.build().state().copyFluxes(new double[2][2][2800]));
        refused("another rank's cell", plain, builder -> {
            State state = builder.build().state();
            state.fraction(0, 0);
            state.fraction(0, 2799);
        });
        refused(
                "rescue",
                RanksTest::drained,
                builder -> builder.step(1).end(1).build().run());
    }

    @Test
    void aFluxThatRunsOutOnOneRankFailsAlikeOnAll() {
        Function<Ranks, String> failure = ranks -> assertThrows(
                        SolveException.class,
                        () -> run(drained().step(1e-5).end(1).threads(1), ranks))
                .getMessage();
        String expected = failure.apply(Ranks.ONE);
        assertTrue(expected.contains("runs out"), expected);
        assertEquals(List.of(expected, expected), onRanks(2, failure));
    }

    @Test
    void aFailureOnOneRankEndsTheOthers() {
        List<CompletableFuture<Run>> runs = ThreadRanks.start(
                3,
                ranks -> run(
                        closed(SMALL, 2)
                                .initial("S0", (x, y, z, t) -> y > 0.9 ? 2 : 0.5)
                                .threads(1),
                        ranks));
        assertInstanceOf(
                InvalidInputException.class,
                assertThrows(ExecutionException.class, runs.get(2)::get).getCause());
        assertThrows(CancellationException.class, runs.get(0)::get);
        assertThrows(CancellationException.class, runs.get(1)::get);
    }

    /** Draws more of a species through the top than there is. */
    private static Simulation.Builder drained() {
        return Simulation.builder(Cases.published(), SMALL)
                .initial("A", 0.1)
                .initial("B", 0.4)
                .boundary(Boundary.flux("top", Map.of("A", Field.constant(12), "B", Field.constant(-12))));
    }

    private static void refused(
            String feature, Supplier<Simulation.Builder> builder, ThrowingConsumer<Simulation.Builder> use) {
        for (String message : onRanks(
                2,
                ranks -> assertThrows(
                                UnsupportedOperationException.class,
                                () -> use.accept(on(ranks, builder.get().threads(1))))
                        .getMessage())) {
            assertTrue(message.contains(feature), message);
        }
    }

    private static Simulation.Builder on(Ranks ranks, Simulation.Builder builder) {
        builder.settings.ranks = ranks;
        return builder;
    }

    private static Run run(Simulation.Builder builder, Ranks ranks) {
        Settings settings = builder.settings;
        builder.probe("band", (x, y, z) -> x + y > 0.7);
        builder.probeAt("point", Arrays.copyOf(new double[] {0.9, 0.8, 0.7}, settings.mesh.dimension()));
        int species = settings.mixture.species().size();
        DoubleStream.Builder history = DoubleStream.builder();
        try (Simulation simulation = on(ranks, builder).build()) {
            State last = simulation.run(state -> measure(state, settings, history));
            Layout layout = ((LiveState) last).layout;
            double[][] fractions = new double[layout.cells][species];
            for (int visit = 0; visit < layout.owned.count(); visit++) {
                int cell = layout.owned.cell(visit);
                Arrays.setAll(fractions[cell], i -> last.fraction(i, cell));
            }
            return new Run(history.build().toArray(), fractions, layout);
        }
    }

    private static void measure(State state, Settings settings, DoubleStream.Builder history) {
        history.add(state.time())
                .add(state.entropy())
                .add(state.relativeEntropy())
                .add(state.dissipation());
        history.add(state.newtonIterations()).add(state.linearIterations()).add((double) state.rejectedSteps());
        history.add(state.minFraction()).add(state.maxSumError()).add(state.balanceCorrection());
        for (int i = 0; i < settings.mixture.species().size(); i++) {
            history.add(state.mass(i))
                    .add(state.reacted(i))
                    .add(state.probe(0, i))
                    .add(state.probe(1, i));
            for (int boundary = 0; boundary < settings.boundaries.size(); boundary++) {
                history.add(state.flow(boundary, i));
            }
        }
    }
}
