package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Activity;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;
import org.crossdiff.model.Mixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MixtureLawsTest {
    static Stream<Arguments> models() {
        return Stream.of(0.0, 4.0)
                .flatMap(velocity -> Stream.of(
                        Arguments.of(Liquids.nrtl(), (UnaryOperator<double[]>) Liquids::nrtlLogs, velocity),
                        Arguments.of(
                                new Activity.LogCoefficients(Liquids::nrtlLogs),
                                (UnaryOperator<double[]>) Liquids::nrtlLogs,
                                velocity),
                        Arguments.of(
                                Activity.wilson(Liquids.LAMBDA),
                                (UnaryOperator<double[]>) Liquids::wilsonLogs,
                                velocity),
                        Arguments.of(
                                new Activity.Excess(
                                        Liquids.law(
                                                "-A*log(A + 0.3*B + 0.8*C) - B*log(0.5*A + B + 1.4*C) - C*log(0.6*A + 0.9*B + C)")),
                                (UnaryOperator<double[]>) Liquids::wilsonLogs,
                                velocity)));
    }

    /** The differential law is -u_i dμ_i/dx = Σ c_ij (u_j N_i - u_i N_j), with N the same everywhere. */
    @ParameterizedTest
    @MethodSource("models")
    void aSteadyLiquidObeysTheDifferentialLaw(Activity activity, UnaryOperator<double[]> logs, double velocity) {
        Mixture mixture = Liquids.vignes().activity(activity).build();
        Grid grid = Grid.uniform(200);
        Simulation.Builder builder = Simulation.builder(mixture, grid)
                .initial("A", 0.3)
                .initial("B", 0.3)
                .boundary(Flows.fixed("left", 0.7, 0.1))
                .boundary(Flows.fixed("right", 0.1, 0.5))
                .untilSteady();
        try (Simulation simulation =
                (velocity == 0 ? builder : builder.flow(Flow.given(Field.constant(velocity)))).build()) {
            State end = simulation.run();
            for (int cell = 10; cell < 195; cell += 20) {
                double[] before = at(end, cell - 1);
                double[] u = at(end, cell);
                double[] after = at(end, cell + 1);
                double[] drag = new double[3];
                for (Mixture.PairLaw pair : mixture.pairLaws()) {
                    double force = pair.friction(u)
                            * (u[pair.second()] * end.flow(1, pair.first())
                                    - u[pair.first()] * end.flow(1, pair.second()));
                    drag[pair.first()] += force;
                    drag[pair.second()] -= force;
                }
                for (int i = 0; i < 3; i++) {
                    assertEquals(
                            drag[i],
                            -100
                                    * u[i]
                                    * (Math.log(after[i] / before[i]) + logs.apply(after)[i] - logs.apply(before)[i]),
                            3e-3);
                }
            }
        }
    }

    private static double[] at(State state, int cell) {
        return IntStream.range(0, 3).mapToDouble(i -> state.fraction(i, cell)).toArray();
    }

    /** Fick's diffusivity is then D (1 - 2 a A B), and the flux is its integral. */
    @Test
    void aPairHasTheFluxOfKirchhoffsIntegral() {
        assertEquals(1 - 1.5 / 3, fluxAcross(Liquids.margules(1.5).build()), 2e-5);
        assertEquals(
                Math.expm1(3) / 3,
                fluxAcross(Mixture.of("A", "B")
                        .diffusivity("A", "B", Law.of(u -> Math.exp(3 * u[0])))
                        .build()),
                1e-3);
        assertEquals(
                1.0 / 3,
                fluxAcross(Mixture.of("A", "B")
                        .diffusivity("A", "B", Liquids.law("A^2"))
                        .build()),
                1e-3);
    }

    private static double fluxAcross(Mixture mixture) {
        try (Simulation simulation = Simulation.builder(mixture, Grid.uniform(400))
                .initial("A", 0.5)
                .boundary(Samples.fixed("left", 1))
                .boundary(Samples.fixed("right", 0))
                .untilSteady()
                .build()) {
            return simulation.run().flow(1, 0);
        }
    }

    @Test
    void aLawThatIsConstantGivesTheConstantScheme() {
        Grid grid = Grid.uniform(12, 9);
        Mixture disguised = Mixture.of("A", "B", "C")
                .friction("A", "B", Law.of(u -> 0.1))
                .diffusivity("A", "C", Liquids.law("5*(A + B + C)"))
                .friction("B", "C", 2)
                .build();
        assertEquals(
                0,
                Cases.distance(
                        Cases.solve(
                                Cases.hills(Cases.published(), grid, true)
                                        .step(1e-3)
                                        .end(3e-3),
                                3,
                                grid),
                        Cases.solve(
                                Cases.hills(disguised, grid, true).step(1e-3).end(3e-3), 3, grid)),
                1e-9);
    }

    static Stream<Mesh> meshes() {
        return Stream.of(Grid.uniform(60), Grid.uniform(16, 12), Cases.honeycomb(12, 1));
    }

    @ParameterizedTest
    @MethodSource("meshes")
    void pureLiquidsLoseAtLeastWhatTheyDissipate(Mesh mesh) {
        Mixture mixture = Liquids.vignes()
                .friction("B", "C", Liquids.law("100*2^C"))
                .activity(Liquids.nrtl())
                .build();
        double[] last = {Double.NaN};
        Cases.solve(
                Simulation.builder(mixture, mesh)
                        .initial("A", (x, y, z, t) -> x < 0.25 ? 1 : 0)
                        .initial("B", (x, y, z, t) -> x > 0.5 ? 1 : 0)
                        .step(2e-3)
                        .end(8e-3),
                3,
                mesh,
                state -> {
                    double energy = IntStream.range(0, mesh.cellCount())
                            .mapToDouble(cell -> mesh.volume(cell) * freeEnergy(at(state, cell)))
                            .sum();
                    assertEquals(energy, state.entropy(), 1e-12);
                    assertTrue(state.step() == 0
                            || (state.dissipation() > 0
                                    && energy + state.dt() * state.dissipation() <= last[0] + 1e-12));
                    last[0] = energy;
                });
    }

    private static double freeEnergy(double[] u) {
        return IntStream.range(0, 3)
                .mapToDouble(i -> u[i] == 0 ? 0 : u[i] * (Math.log(u[i]) + Liquids.nrtlLogs(u)[i]))
                .sum();
    }

    @Test
    void aMixtureStopsWhereItWouldSplit() {
        Simulation.Builder drifting = Simulation.builder(Liquids.margules(3).build(), Grid.uniform(5))
                .initial("A", 0.99)
                .reaction(Liquids.turning(Field.constant(10)))
                .order(2)
                .step(1e-4)
                .end(1);
        try (Simulation simulation = drifting.build()) {
            assertTrue(assertThrows(SolveException.class, simulation::run)
                    .getMessage()
                    .contains("two phases"));
            assertEquals(0.5 + Math.sqrt(1.0 / 12), simulation.state().fraction(0, 2), 1e-3);
        }
        Simulation.Builder layered = Simulation.builder(Liquids.margules(3).build(), Grid.uniform(6))
                .initial("A", (x, y, z, t) -> x < 0.5 ? 0.95 : 0.05)
                .step(1)
                .end(1);
        try (Simulation simulation = layered.build()) {
            assertTrue(assertThrows(SolveException.class, simulation::run)
                    .getMessage()
                    .contains("on a face of the cell at x = 0.41"));
        }
    }

    @Test
    void aDiffusivityStopsTheRunOnlyWhereItIsNegativeInTheSolution() {
        Mixture mixture = Mixture.of("A", "B")
                .diffusivity("A", "B", Liquids.law("1 - 2*A"))
                .build();
        Simulation.Builder builder = Simulation.builder(mixture, Grid.uniform(20))
                .initial("A", (x, y, z, t) -> 0.4 * x)
                .step(0.1)
                .end(3);
        assertEquals(0.2, Cases.solve(builder, 2, Grid.uniform(20))[0][0], 1e-6);
        try (Simulation simulation = builder.reaction(
                        Liquids.turning(Field.constant(0)).reversed(Field.constant(1)))
                .build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(
                    message.contains("1 - 2*A") && message.contains("in the cell at x") && message.contains("A = 0.5"),
                    message);
        }
    }

    @Test
    void theDustyGasIsIdeal() {
        Simulation.Builder builder = Flows.even(
                        Liquids.vignes().activity(Liquids.nrtl()).build(), Grid.uniform(4), Flows.DUSTY)
                .step(1)
                .end(1);
        assertTrue(assertThrows(InvalidInputException.class, builder::build)
                .getMessage()
                .contains("ideal"));
    }

    static Stream<Arguments> badBoundaries() {
        return Stream.of(
                Arguments.of(Liquids.margules(2.5), 0.3, "two phases"),
                Arguments.of(
                        Mixture.of("A", "B").diffusivity("A", "B", Liquids.law("sqrt(0.7 - A)")), 1.0, "undefined"),
                Arguments.of(Mixture.of("A", "B").diffusivity("A", "B", Liquids.law("1/A")), 0.0, "Infinity"));
    }

    @ParameterizedTest
    @MethodSource("badBoundaries")
    void fixedFractionsAreAStateOfTheRunToo(Mixture.Builder mixture, double fixed, String words) {
        try (Simulation simulation = Simulation.builder(mixture.build(), Grid.uniform(20))
                .initial("A", 0.1)
                .boundary(Samples.fixed("left", fixed))
                .untilSteady()
                .build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(message.contains(words) && message.contains("on the boundary at x = 0.0"), message);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 1000})
    void aFrictionThatTheCellsDoNotResolveGetsANote(int cells) {
        Mixture mixture = Mixture.of("A", "B")
                .diffusivity("A", "B", Liquids.law("exp(6*A)"))
                .build();
        try (Simulation simulation = Simulation.builder(mixture, Grid.uniform(cells))
                .initial("A", 0.5)
                .boundary(Samples.fixed("left", 1))
                .boundary(Samples.fixed("right", 0))
                .untilSteady()
                .build()) {
            simulation.run();
            assertEquals(cells == 5, simulation.notices().stream().anyMatch(note -> note.contains("smaller cells")));
        }
    }
}
