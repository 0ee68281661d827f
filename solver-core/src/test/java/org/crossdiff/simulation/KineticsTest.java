package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;
import org.crossdiff.model.Material;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rates and fluxes that depend on the state, against closed forms. */
class KineticsTest {
    private static Simulation.Builder fed(Mesh mesh, double start) {
        return Simulation.builder(Samples.PAIR, mesh)
                .initial("A", start)
                .boundary(Samples.fixed("left", 0.9))
                .untilSteady();
    }

    private static double inflow(Simulation.Builder builder) {
        try (Simulation simulation = builder.build()) {
            return -simulation.run().flow(0, 0);
        }
    }

    static Stream<Arguments> rates() {
        return Stream.of(1e-6, 3.0, 1e9, 1e24)
                .flatMap(rate -> Stream.of(0.0, 1.0).map(start -> Arguments.of(rate, start)));
    }

    @ParameterizedTest
    @MethodSource("rates")
    void aWallIsInSeriesWithDiffusionAtAnyRate(double rate, double start) {
        Grid grid = Grid.uniform(5, 3);
        double series = 0.9 / (1 + 1 / rate);
        Reaction forward = Liquids.turning(Field.constant(rate));
        assertEquals(series, inflow(fed(grid, start).boundary(Liquids.wall(forward))), 1e-7 * series);
        assertEquals(
                series,
                inflow(fed(grid, start)
                        .boundary(Boundary.flux("right", Map.of("A", Law.of(u -> rate * u[0])))
                                .withRest("B"))),
                1e-7 * series);
        double reversible = (0.9 * 1.5 - 0.5) / (1.5 + 1 / rate);
        assertEquals(
                reversible,
                inflow(fed(grid, start)
                        .boundary(Liquids.wall(forward).withReaction(forward.reversed(Field.constant(rate / 2))))),
                1e-7 * reversible);
        double second = Liquids.root(flux -> flux - 2 * rate * (0.9 - flux) * (0.9 - flux), 0, 0.9);
        assertEquals(
                second,
                inflow(fed(grid, start)
                        .boundary(Liquids.wall(new Reaction(Map.of("A", 2), Map.of("B", 2), Field.constant(rate))))),
                1e-7 * second);
    }

    @Test
    void aSplittingReactionBlowsAgainstItsOwnSupply() {
        Reaction splitting = new Reaction(Map.of("A", 1), Map.of("B", 2), Liquids.law("50/(1 + 4*A)"));
        DoubleUnaryOperator onWall = flux -> 1.9 * Math.exp(-flux) - 1;
        double exact = Liquids.root(
                flux -> flux - 50 * onWall.applyAsDouble(flux) / (1 + 4 * onWall.applyAsDouble(flux)),
                0,
                Math.log(1.9));
        assertEquals(
                exact, inflow(fed(Grid.uniform(7), 0).flow(Flow.stefan()).boundary(Liquids.wall(splitting))), 1e-9);
    }

    @Test
    void aSolidsSurfaceReactsInClosedPoresToo() {
        Grid grid = Grid.uniform(10, 4);
        try (Simulation simulation = fed(grid, 0.5)
                .material(Material.solid("catalyst").where((x, y, z) -> x > 0.5 && x < 0.7))
                .boundary(Boundary.flux("surface", Map.of())
                        .on("catalyst")
                        .withReaction(Liquids.turning(Field.constant(2))))
                .build()) {
            State end = simulation.run();
            assertEquals(0.9, -end.flow(0, 0), 1e-9);
            assertEquals(0, end.flow(1, 0));
            assertEquals(0, end.fraction(0, 9), 1e-9);
        }
    }

    /** The slowest mode decays as e^(-λ² t), with λ tan λ = k. */
    @Test
    void aClosedVesselKeepsWhatItsWallConserves() {
        double mode = Liquids.root(root -> root * Math.tan(root) - 2, 0, 1.5);
        try (Simulation simulation = Simulation.builder(Cases.ternary(1, 1, 1), Grid.uniform(100, 2))
                .initial("A", (x, y, z, t) -> 0.5 * Math.cos(mode * x))
                .initial("C", 0.25)
                .boundary(Liquids.wall(Liquids.turning(Field.constant(2))))
                .order(2)
                .step(2e-3)
                .end(0.5)
                .build()) {
            double first = simulation.state().mass(0);
            State end = simulation.run(state -> {
                assertEquals(0.25, state.mass(2), 1e-14);
                assertEquals(first, state.mass(0) - state.reacted(0), 1e-13);
                assertEquals(0, state.outflow(0, 0));
            });
            assertEquals(Math.exp(-mode * mode / 2), end.mass(0) / first, 2e-5);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-7, 1, 1e12})
    void aClosedVesselReachesItsWallsEquilibrium(double rate) {
        Reaction forward = Liquids.turning(Field.constant(rate));
        Mesh mesh = Cases.honeycomb(8, 1);
        double[][] u = Cases.solve(
                Simulation.builder(Cases.published(), mesh)
                        .initial("A", 0.6)
                        .initial("B", 0)
                        .boundary(Liquids.wall(forward).withReaction(forward.reversed(Field.constant(2 * rate))))
                        .untilSteady(),
                3,
                mesh);
        assertEquals(0.4, u[0][0], 1e-8);
    }

    static Stream<Arguments> batches() {
        return Stream.of(
                Arguments.of(
                        Liquids.law("2/(1 + 3*A)"), Liquids.root(a -> Math.log(a / 0.8) + 3 * (a - 0.8) + 2, 0, 1)),
                Arguments.of(
                        Law.of(u -> 2 / (1 + 3 * u[0])),
                        Liquids.root(a -> Math.log(a / 0.8) + 3 * (a - 0.8) + 2, 0, 1)),
                Arguments.of(Liquids.law("A^-0.5"), Math.pow(Math.sqrt(0.8) - 0.5, 2)),
                Arguments.of(Liquids.law("4*t*A"), 1 / (1 / 0.8 + 2)),
                Arguments.of((Law) (u, x, y, z, t) -> 4 * t * u[0], 1 / (1 / 0.8 + 2)),
                Arguments.of(Liquids.law("if(t > 0.30005 and t < 0.30025, 10*A, 0)"), 1 / (1 / 0.8 + 2e-3)));
    }

    @ParameterizedTest
    @MethodSource("batches")
    void aBatchFollowsItsRateLaw(Law rate, double exact) {
        Grid grid = Grid.uniform(3);
        assertEquals(
                exact,
                Cases.solve(
                        Simulation.builder(Samples.PAIR, grid)
                                .initial("A", 0.8)
                                .reaction(Liquids.turning(rate))
                                .order(2)
                                .step(2e-3)
                                .end(1),
                        2,
                        grid)[0][1],
                2e-5);
    }

    /** A reaction of order one half leaves a dead core, beside which A = (k x²/12)². */
    @Test
    void aLawMayBeInfiniteWhereItsReactantIsGone() {
        double exact = Math.sqrt(4.0 / 3 * 100) * Math.pow(0.9, 0.75);
        assertEquals(
                exact,
                inflow(fed(Grid.uniform(400), 0).reaction(Liquids.turning(Liquids.law("100/sqrt(A)")))),
                1e-3 * exact);
    }

    static Stream<Simulation.Builder> negativeRates() {
        Reaction reaction = Liquids.turning(Liquids.law("0.5 - A"));
        return Stream.of(
                fed(Grid.uniform(8), 0).reaction(reaction),
                fed(Grid.uniform(8), 0).boundary(Liquids.wall(reaction)));
    }

    @ParameterizedTest
    @MethodSource("negativeRates")
    void aNegativeRateIsNamedWithItsPlaceAndState(Simulation.Builder builder) {
        try (Simulation simulation = builder.build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(
                    message.contains("\"0.5 - A\" is -0.")
                            && message.contains(" at x = ")
                            && message.contains("where A = 0."),
                    message);
        }
    }

    @Test
    void lawsThatNeedNotCancelAreRefusedWithoutAPressure() {
        Simulation.Builder builder = fed(Grid.uniform(8), 0)
                .boundary(Boundary.flux("right", Map.of("A", Liquids.law("A"), "B", Liquids.law("-B"))));
        assertTrue(assertThrows(InvalidInputException.class, builder::build)
                .getMessage()
                .contains("rest"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"5/sqrt(A)", "5*A^-0.2", "2/A"})
    void aReactantOfLowOrderRunsOutInFiniteTime(String rate) {
        Grid grid = Grid.uniform(2);
        Simulation.Builder builder = Simulation.builder(Samples.PAIR, grid)
                .initial("A", 1)
                .reaction(Liquids.turning(Liquids.law(rate)))
                .step(0.01)
                .end(2);
        assertEquals(0, Cases.solve(builder, 2, grid)[0][0], 1e-30);
    }
}
