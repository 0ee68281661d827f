package org.crossdiff.simulation;

import static org.crossdiff.internal.parallel.ThreadRanks.onRanks;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.ThreadRanks;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole simulations on several ranks give the bits of one, or on pores and meshes its values. The time limit only ends a deadlock. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RanksTest {
    private static final Grid SMALL = Grid.uniform(40, 70);

    /** One rank's view of a run: every measure of every step, and the last fractions by species and cell. */
    private record Run(double[] history, double[][] fractions, Layout layout, List<String> notices) {}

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
                                .untilSteady()),
                named(
                        "a vortex",
                        () -> Cases.hills(Cases.published(), SMALL, true)
                                .flow(Flows.vortex(20))
                                .step(1e-3)
                                .end(3e-3)),
                named("a Stefan tube", () -> tube(SMALL, Flow.stefan()).untilSteady()),
                named(
                        "a dusty gas",
                        () -> tube(Cases.box(new int[] {12, 10, 20}, 1e-3, 1e-3, 1e-3), Flows.DUSTY)
                                .material(Flows.plug("plug", 1e-6, Samples.EVERYWHERE))
                                .step(1e-2)
                                .end(3e-2)),
                named(
                        "a liquid with a catalytic wall",
                        () -> Cases.hills(
                                        Liquids.vignes()
                                                .activity(Liquids.nrtl())
                                                .build(),
                                        SMALL,
                                        false)
                                .boundary(Liquids.wall(Liquids.turning(Field.constant(2))))
                                .step(1e-3)
                                .end(3e-3)),
                named(
                        "a mildly porous band",
                        () -> open(SMALL)
                                .material(Material.porous("felt", 0.8, 1.2).where((x, y, z) -> y > 0.45))
                                .step(1e-2)
                                .end(3e-2)),
                named("steps that are rescued", RanksTest::hard),
                named("a line, which each rank solves whole", () -> closed(Grid.uniform(900), 3)),
                named(
                        "the direct solver, likewise",
                        () -> closed(Grid.uniform(12, 20), 2).linearSolver(LinearSolver.DIRECT)));
    }

    static Stream<Named<Supplier<Simulation.Builder>>> unevenRuns() {
        return Stream.of(
                named("hexagons", () -> closed(Cases.honeycomb(70, 1), 3)),
                named(
                        "open hexagons, by BDF2",
                        () -> Cases.hills(Cases.published(), Cases.honeycomb(40, 2), false)
                                .boundary(Flows.fixed("right", 0.5, 0.1))
                                .order(2)
                                .step(1e-2)
                                .end(4e-2)),
                named(
                        "closed pores and dead ends",
                        () -> grainy(
                                closed(Grid.uniform(90, 80).periodic(1), 3)
                                        .step(1)
                                        .end(2),
                                90 * 80,
                                0.4)),
                named(
                        "open pores in 3D",
                        () -> grainy(open(Grid.uniform(20, 18, 24)).step(1e-1).end(2e-1), 20 * 18 * 24, 0.6)),
                named(
                        "ranks that are mostly solid",
                        () -> open(SMALL)
                                .material(Material.solid("block").where((x, y, z) -> y > 0.1 && y < 0.9 && x > 0.03))
                                .step(1e-2)
                                .end(2e-2)),
                named(
                        "a tight layer along the cuts",
                        () -> closed(SMALL, 3)
                                .boundary(Boundary.fractions(
                                        "top", Map.of("S0", Field.constant(0.7), "S1", Field.constant(0.1))))
                                .material(
                                        Material.porous("skin", 1e-3, 1e3).where((x, y, z) -> Math.abs(y - 0.5) < 0.05))
                                .step(1)
                                .end(2)),
                named(
                        "Stefan flow past grains",
                        () -> grainy(tube(SMALL, Flow.stefan()).step(10).end(30), 40 * 70, 0.2)));
    }

    private static Simulation.Builder grainy(Simulation.Builder builder, int cells, double solid) {
        double[] draw = new SplittableRandom(3).doubles(cells).toArray();
        return builder.material(Material.solid("grains").inCells(cell -> draw[cell] < solid));
    }

    private static Simulation.Builder tube(Mesh mesh, Flow flow) {
        return Flows.even(Flows.GASES, mesh, flow)
                .boundary(Flows.liquid("bottom", 0.3, 0.4))
                .boundary(Flows.fixed("top", 0.01, 0.02));
    }

    /** Long steps from pure regions, with frictions four decades apart. */
    private static Simulation.Builder hard() {
        return Simulation.builder(Cases.ternary(1e-2, 1e2, 1), Grid.uniform(32, 60))
                .initial("A", (x, y, z, t) -> x < 0.5 && y < 0.5 ? 1 : 0)
                .initial("B", (x, y, z, t) -> x < 0.5 && y < 0.5 ? 0 : y < 0.75 ? 1 : 0)
                .step(2e-2)
                .end(0.1);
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
        for (int count : new int[] {2, 3}) {
            for (Run run : onRanks(count, ranks -> run(builder.get().threads(1 + ranks.rank() % 2), ranks))) {
                assertArrayEquals(expected.history, run.history);
                assertArrayEquals(expected.fractions, run.fractions);
            }
        }
    }

    @Test
    void norDoManyRanksThatFallIdleOnCoarseLevels() {
        Supplier<Simulation.Builder> builder =
                () -> closed(Grid.uniform(40, 38, 45).periodic(2), 2)
                        .step(1e-2)
                        .end(2e-2)
                        .threads(1);
        Run expected = run(builder.get(), Ranks.ONE);
        for (Run run : onRanks(7, ranks -> run(builder.get(), ranks))) {
            assertTrue(run.layout.positions.length <= 40 * 38 * 12);
            assertArrayEquals(expected.history, run.history);
            assertArrayEquals(expected.fractions, run.fractions);
        }
    }

    @ParameterizedTest
    @MethodSource("unevenRuns")
    void poresAndMeshesAgreeWithinTheTolerance(Supplier<Simulation.Builder> builder) {
        Run expected = run(builder.get().threads(1), Ranks.ONE);
        for (int count : new int[] {2, 5}) {
            List<Run> runs = onRanks(count, ranks -> run(builder.get().threads(1), ranks));
            assertEquals(
                    expected.layout.positions.length,
                    runs.stream().mapToInt(run -> run.layout.positions.length).sum());
            for (Run run : runs) {
                assertArrayEquals(runs.get(0).history, run.history);
                for (int i = 0; i < run.fractions.length; i++) {
                    assertArrayEquals(expected.fractions[i], run.fractions[i], 1e-8);
                }
            }
        }
    }

    @Test
    void aRankHoldsItsShareOfEachField() {
        Supplier<Simulation.Builder> builder =
                () -> closed(Grid.uniform(135, 128), 2).end(2e-3).threads(1);
        int whole = run(builder.get(), Ranks.ONE).layout.length;
        for (Run run : onRanks(2, ranks -> run(builder.get(), ranks))) {
            assertEquals(135 * 64, run.layout.positions.length);
            assertEquals(whole / 130 * 66, run.layout.length);
        }
    }

    @Test
    void poresAreBalancedByTheirFluid() {
        Material block = Material.solid("block").where((x, y, z) -> y > 0.2 && x > 0.1);
        for (Run run : onRanks(
                2, ranks -> run(closed(Grid.uniform(60, 100), 2).material(block).threads(1), ranks))) {
            assertEquals(840, run.layout.positions.length, 60);
        }
    }

    @ParameterizedTest
    @MethodSource("resumed")
    void aSavedStateGoesOnWithAnyNumberOfRanks(Supplier<Simulation.Builder> builder) {
        byte[] whole = goOn(builder, 1, goOn(builder, 1, new byte[0], 2), 2);
        assertArrayEquals(whole, goOn(builder, 1, goOn(builder, 3, new byte[0], 2), 2));
        assertArrayEquals(whole, goOn(builder, 4, goOn(builder, 1, new byte[0], 2), 2));
        assertArrayEquals(whole, goOn(builder, 2, goOn(builder, 3, new byte[0], 2), 2));
    }

    static Stream<Named<Supplier<Simulation.Builder>>> resumed() {
        return Stream.of(
                named(
                        "adaptive BDF2",
                        () -> open(SMALL).timeTolerance(3e-2).order(2).end(1)),
                named(
                        "slabs across x",
                        () -> open(Grid.uniform(24, 200)).step(1e-2).end(1)),
                named(
                        "with a pressure",
                        () -> tube(SMALL, Flow.stefan()).step(10).end(100)),
                named("rescued", RanksTest::hard));
    }

    /** Takes some steps from a saved state, or without one from the start, and returns what is then saved. */
    private static byte[] goOn(Supplier<Simulation.Builder> builder, int count, byte[] saved, int steps) {
        return onRanks(count, ranks -> {
                    Simulation.Builder own = builder.get().threads(1).ranks(ranks);
                    try (Simulation simulation =
                            saved.length == 0 ? own.build() : own.restore(new ByteArrayInputStream(saved))) {
                        for (int step = 0; step < steps; step++) {
                            assertTrue(simulation.advance());
                        }
                        ByteArrayOutputStream out = new ByteArrayOutputStream();
                        simulation.save(out);
                        return out.toByteArray();
                    } catch (IOException impossible) {
                        throw new UncheckedIOException(impossible);
                    }
                })
                .get(0);
    }

    @Test
    void theRescueGathersTheMeshOnlyIfThatFits() {
        for (Run run : onRanks(2, ranks -> run(hard().threads(1), ranks))) {
            assertTrue(
                    run.notices.stream().anyMatch(notice -> notice.contains("first rank runs alone")),
                    run.notices::toString);
        }
        for (String message : onRanks(2, ranks -> {
            Simulation.Builder builder = hard().threads(1);
            builder.settings.heap = 1;
            return assertThrows(SolveException.class, () -> run(builder, ranks)).getMessage();
        })) {
            assertTrue(message.contains("one rank"), message);
        }
    }

    @Test
    void aGridOfBillionsIsRefusedByNameOnOneRank() {
        Simulation.Builder builder = Simulation.builder(Samples.PAIR, Grid.uniform(2000, 2000, 2000))
                .initial("A", 0.5)
                .step(1)
                .end(1);
        String message =
                assertThrows(InvalidInputException.class, builder::build).getMessage();
        assertTrue(message.contains("divide them among ranks"), message);
    }

    @Test
    void aLargeGridWithTooFewSlabsIsRefused() {
        for (String message : onRanks(
                5,
                ranks -> assertThrows(
                                InvalidInputException.class,
                                () -> Simulation.builder(Samples.PAIR, Grid.uniform(1000, 1000, 4))
                                        .ranks(ranks)
                                        .share())
                        .getMessage())) {
            assertTrue(message.contains("use fewer ranks"), message);
        }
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
    void badInputOnOneRankIsRefusedAlikeOnAll() {
        Function<Ranks, String> failure = ranks -> assertThrows(
                        InvalidInputException.class,
                        () -> run(
                                closed(SMALL, 2)
                                        .initial("S0", (x, y, z, t) -> y > 0.9 ? 2 : 0.5)
                                        .threads(1),
                                ranks))
                .getMessage();
        String expected = failure.apply(Ranks.ONE);
        assertEquals(List.of(expected, expected, expected), onRanks(3, failure));
    }

    @Test
    void anyOtherExceptionOnOneRankEndsTheOthers() {
        List<CompletableFuture<Run>> runs = ThreadRanks.start(
                3,
                ranks -> run(
                        closed(SMALL, 2)
                                .initial("S0", (x, y, z, t) -> {
                                    if (y > 0.9) {
                                        throw new ArithmeticException("a user's field");
                                    }
                                    return 0.5;
                                })
                                .threads(1),
                        ranks));
        assertInstanceOf(
                ArithmeticException.class,
                assertThrows(ExecutionException.class, runs.get(2)::get).getCause());
        for (CompletableFuture<Run> other : runs.subList(0, 2)) {
            assertThrows(Exception.class, other::get);
        }
    }

    /** Draws more of a species through the top than there is. */
    private static Simulation.Builder drained() {
        return Simulation.builder(Cases.published(), SMALL)
                .initial("A", 0.1)
                .initial("B", 0.4)
                .boundary(Boundary.flux("top", Map.of("A", Field.constant(12), "B", Field.constant(-12))));
    }

    private static Run run(Simulation.Builder builder, Ranks ranks) {
        Settings settings = builder.settings;
        builder.probe("band", (x, y, z) -> x < 2 * y + 0.1);
        Mesh mesh = settings.mesh;
        if (!settings.hasMaterials()) {
            builder.probeAt(
                    "point",
                    IntStream.range(0, mesh.dimension())
                            .mapToDouble(axis -> 0.99 * mesh.centre(mesh.cellCount() * 5 / 7, axis))
                            .toArray());
        }
        int species = settings.mixture.species().size();
        DoubleStream.Builder history = DoubleStream.builder();
        try (Simulation simulation = builder.ranks(ranks).build()) {
            State last = simulation.run(state -> measure(state, settings, history));
            return new Run(
                    history.build().toArray(),
                    Cases.fractions(last, species, settings.mesh),
                    ((LiveState) last).layout,
                    simulation.notices());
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
            history.add(state.mass(i)).add(state.reacted(i));
            for (int probe = 0; probe < settings.probes.size(); probe++) {
                history.add(state.probe(probe, i));
            }
            for (int boundary = 0; boundary < settings.boundaries.size(); boundary++) {
                history.add(state.flow(boundary, i));
            }
        }
    }
}
