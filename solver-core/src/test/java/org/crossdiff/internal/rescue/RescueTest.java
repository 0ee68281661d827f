package org.crossdiff.internal.rescue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RescueTest {
    private static final Friction WIDE = Trial.friction(3, 0.01, 0.2, 10);
    private static final double[][] NONE = new double[0][];

    private record Solved(Outcome outcome, double[][] u) {}

    private static Solved attempt(Trial trial, double tolerance) {
        double[][] u = new double[trial.friction().species()][trial.network().cells()];
        return new Solved(
                new Rescue(trial.network(), trial.friction(), Kernels.scalar(), new Workers(1))
                        .solve(trial.step(), trial.step().previous(), tolerance, u),
                u);
    }

    private static Solved solve(Trial trial, double tolerance) {
        Solved solved = attempt(trial, tolerance);
        assertTrue(solved.outcome.converged(), solved.outcome.toString());
        for (int cell = 0; cell < trial.network().cells(); cell++) {
            double sum = 0;
            for (double[] species : solved.u) {
                assertTrue(species[cell] >= 0);
                sum += species[cell];
            }
            assertEquals(1, sum, 1e-14);
        }
        return solved;
    }

    private static double[][] solve(Trial trial) {
        return solve(trial, 1e-10).u;
    }

    private static double mass(Trial trial, double[] fractions) {
        return Arrays.stream(fractions).sum() * trial.network().volume()[0];
    }

    private static double entropy(Trial trial, double[][] u) {
        return mass(
                trial,
                Arrays.stream(u)
                        .flatMapToDouble(Arrays::stream)
                        .map(x -> x > 0 ? x * Math.log(x) : 0)
                        .toArray());
    }

    private static double[][] patches(int species, int... shape) {
        return Trial.randomStart(new SplittableRandom(3), Trial.Start.PATCHES, species, shape);
    }

    private static double[][] uniform(int cells, double... fractions) {
        double[][] u = new double[fractions.length][cells];
        for (int i = 0; i < u.length; i++) {
            Arrays.fill(u[i], fractions[i]);
        }
        return u;
    }

    private static Trial reacting(double[][] previous, double dt, MassAction... reactions) {
        return new Trial(
                Trial.box(false, previous[0].length),
                WIDE,
                new ImplicitStep(dt, previous, new double[3][0], NONE, List.of(reactions)));
    }

    @Test
    void matchesAnIndependentSolutionOfFivePureLayers() throws IOException {
        Friction friction = Trial.friction(5, 1.12, 63.4, 0.177, 0.0377, 0.494, 0.433, 62.3, 20.5, 1.58, 0.0129);
        double[][] u = columns("hard-five-large.initial.csv");
        for (int step = 0; step < 3; step++) {
            u = solve(Trial.closed(Trial.box(false, u[0].length), friction, 1e-3, u));
        }
        double[][] expected = columns("hard-five-large.expected.csv");
        for (int i = 0; i < u.length; i++) {
            assertArrayEquals(expected[i], u[i], 1e-9);
        }
    }

    private static double[][] columns(String resource) throws IOException {
        try (InputStream in = RescueTest.class.getResourceAsStream(resource)) {
            List<String[]> rows = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(","))
                    .toList();
            double[][] columns = new double[rows.get(0).length][];
            Arrays.setAll(
                    columns,
                    i -> rows.stream()
                            .mapToDouble(row -> Double.parseDouble(row[i]))
                            .toArray());
            return columns;
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-2, 1e-10, 1e-16})
    void closedStepsKeepMassAndDissipateEntropy(double tolerance) {
        for (int seed = 0; seed < 30; seed++) {
            Trial trial = Trial.random(seed, 1e4, false, 0, 5);
            Solved solved = solve(trial, tolerance);
            double[][] previous = trial.step().previous();
            for (int i = 0; i < previous.length; i++) {
                assertEquals(mass(trial, previous[i]), mass(trial, solved.u[i]), 1e-14 * mass(trial, previous[i]));
            }
            double dissipated = trial.step().dt() * solved.outcome.dissipation();
            assertTrue(entropy(trial, solved.u) + dissipated <= entropy(trial, previous) + 1e-12, "seed " + seed);
        }
    }

    @Test
    void outflowClosesTheBalanceOfOpenSteps() {
        for (int seed = 0; seed < 30; seed++) {
            Trial trial = Trial.random(seed, 1e3, true, 0, 5);
            Solved solved = solve(trial, 1e-10);
            double dt = trial.step().dt();
            for (int i = 0; i < solved.u.length; i++) {
                double lost = mass(trial, trial.step().previous()[i]) - mass(trial, solved.u[i]);
                assertEquals(
                        lost, dt * Arrays.stream(solved.outcome.outflow()[i]).sum(), 1e-13 * (1 + 10 * dt));
            }
        }
    }

    @Test
    void randomStiffReactionsConverge() {
        for (int seed = 0; seed < 40; seed++) {
            solve(Trial.random(seed, 100, seed % 2 == 0, 1, 5), 1e-10);
        }
    }

    /** A cosine is an eigenvector of the discrete Laplacian, and a trace in a resting gas obeys Fick's law. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1e-300})
    void aTraceDecaysAsFicksLawSays(double size) {
        int cells = 50;
        double[][] previous = uniform(cells, 0, 1, 0);
        Arrays.setAll(previous[2], cell -> size * (1 + Math.cos(Math.PI * (cell + 0.5) / cells)));
        double[][] u = solve(Trial.closed(Trial.box(false, cells), WIDE, 0.5, previous));
        double decay = 1 / (1 + 0.5 / 10 * Math.pow(2 * cells * Math.sin(Math.PI / 2 / cells), 2));
        for (int cell = 0; cell < cells; cell++) {
            assertEquals(1 + decay * (previous[2][cell] / size - 1), u[2][cell] / size, 1e-10);
            assertEquals(0, u[0][cell]);
        }
    }

    @Test
    void soItDoesAcrossTiles() {
        int side = 100;
        double[][] previous = uniform(side * side, 0, 1, 0);
        IntToDoubleFunction wave = index -> Math.cos(Math.PI * (index + 0.5) / side);
        Arrays.setAll(
                previous[2], cell -> 1e-20 * (1 + wave.applyAsDouble(cell % side) * wave.applyAsDouble(cell / side)));
        double[][] u = solve(Trial.closed(Trial.box(false, side, side), WIDE, 0.5, previous));
        double decay = 1 / (1 + 2 * 0.5 / 10 * Math.pow(2 * side * Math.sin(Math.PI / 2 / side), 2));
        for (int cell = 0; cell < side * side; cell++) {
            assertEquals(1 + decay * (previous[2][cell] / 1e-20 - 1), u[2][cell] / 1e-20, 1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e12, 1e30})
    void anEnormousStepEndsAtTheMean(double dt) {
        for (int[] shape : new int[][] {{2000}, {30, 30}}) {
            Trial trial = Trial.closed(Trial.box(false, shape), WIDE, dt, patches(3, shape));
            double[][] u = solve(trial);
            for (int i = 0; i < 3; i++) {
                assertArrayEquals(uniform(u[i].length, mass(trial, trial.step().previous()[i]))[0], u[i], 1e-10);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1, 1e12, 1e200})
    void aFirstOrderReactionFollowsBackwardEuler(double rate) {
        for (int cells : new int[] {1, 7}) {
            MassAction decay = Trial.reaction(new int[] {1, 0, 0}, new int[] {0, 1, 0}, cells, rate);
            double[][] u = solve(reacting(uniform(cells, 1, 0, 0), 1, decay));
            assertEquals(1, u[0][0] * (1 + rate), 1e-9);
            assertEquals(1, u[1][0] * (1 + rate) / rate, 1e-9);
            assertEquals(0, u[2][0]);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e12, 1e15, 1e18, 1e30})
    void aFastEquilibriumHoldsInEveryCellAndKeepsItsElements(double rate) {
        int[] pair = {1, 1, 0};
        int[] product = {0, 0, 2};
        double[][] previous = patches(3, 40);
        Trial trial = reacting(
                previous,
                1e-2,
                Trial.reaction(pair, product, 40, 100 * rate),
                Trial.reaction(product, pair, 40, 25 * rate));
        double[][] u = solve(trial);
        for (int cell = 0; cell < 40; cell++) {
            assertEquals(4 * u[0][cell] * u[1][cell], u[2][cell] * u[2][cell], 1e-10);
        }
        assertEquals(mass(trial, previous[0]) - mass(trial, previous[1]), mass(trial, u[0]) - mass(trial, u[1]), 1e-13);
    }

    @Test
    void aRingOfReactionsTooFastToResolveIsNotCalledSolved() {
        int[][] pure = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        MassAction[] ring = new MassAction[3];
        Arrays.setAll(ring, i -> Trial.reaction(pure[i], pure[(i + 1) % 3], 4, 1e30));
        assertFalse(attempt(reacting(patches(3, 4), 1, ring), 1e-10).outcome.converged());
    }

    @Test
    void aTraceThatMultipliesItselfTakesOver() {
        MassAction growth = Trial.reaction(new int[] {1, 1, 0}, new int[] {0, 2, 0}, 5, 4);
        assertEquals(0.75, solve(reacting(uniform(5, 1, 1e-200, 0), 1, growth))[1][2], 1e-10);
    }

    @Test
    void separatePartsKeepTheirOwnSpecies() {
        Network parts = new Network(
                new double[] {1, 1, 1, 1, 1}, 0, new int[] {0, 3, 1}, new int[] {2, 1, 3}, new double[] {1, 1, 1});
        double[][] previous = {{1, 0, 0, 0, 0.5}, {0, 1, 1, 0, 0.5}, {0, 0, 0, 1, 0}};
        double[][] u = solve(Trial.closed(parts, WIDE, 1e14, previous));
        assertArrayEquals(new double[] {0.5, 0, 0.5, 0, 0.5}, u[0], 1e-10);
        assertArrayEquals(new double[] {0, 0.5, 0, 0.5, 0}, u[2], 1e-10);
        assertEquals(0, u[0][1] + u[2][0] + u[2][4]);
    }

    @Test
    void oneSpeciesStaysPure() {
        Trial trial = Trial.closed(Trial.box(false, 3, 3), Trial.friction(1), 1, uniform(9, 1));
        assertArrayEquals(uniform(9, 1)[0], solve(trial)[0]);
    }

    private static Trial exchanging(double amount) {
        double[][] supply = new double[3][50];
        supply[1][49] = -amount;
        supply[2][49] = amount;
        return new Trial(
                Trial.box(false, 50),
                WIDE,
                new ImplicitStep(1, uniform(50, 0.5, 0.5, 0), new double[3][0], supply, List.of()));
    }

    @Test
    void aGivenFluxBringsAnAbsentSpecies() {
        Trial trial = exchanging(0.05);
        double[][] u = solve(trial);
        assertEquals(0.45, mass(trial, u[1]), 1e-15);
        assertEquals(0.05, mass(trial, u[2]), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.45, 5})
    void aFluxThatDrainsASpeciesFailsSoonAndNamesIt(double amount) {
        Outcome outcome = attempt(exchanging(amount), 1e-10).outcome;
        Outcome.Unsolved unsolved = Objects.requireNonNull(outcome.unsolved());
        assertEquals(List.of(49, 1), List.of(unsolved.cell(), unsolved.species()));
        assertTrue(unsolved.residual() > 0 && outcome.newtonIterations() < 150, outcome.toString());
    }

    @Test
    void aSmoothStepTakesFewIterations() {
        double[][] previous = Trial.randomStart(new SplittableRandom(1), Trial.Start.SMOOTH, 3, 20, 20);
        assertTrue(solve(Trial.closed(Trial.box(false, 20, 20), WIDE, 1e-5, previous), 1e-10)
                        .outcome
                        .newtonIterations()
                <= 5);
    }

    @Test
    void theBitsDependNeitherOnThreadsNorOnEarlierSolves() {
        Trial trial = Trial.closed(Trial.box(false, 100, 90), WIDE, 1e-4, patches(3, 100, 90));
        Solved alone = solve(trial, 1e-10);
        try (Workers workers = new Workers(3)) {
            Rescue rescue = new Rescue(trial.network(), WIDE, Kernels.scalar(), workers);
            double[][] u = new double[3][9000];
            ImplicitStep next = trial.from(alone.u).step();
            rescue.solve(next, next.previous(), 1e-8, u);
            assertEquals(
                    alone.outcome.dissipation(),
                    rescue.solve(trial.step(), trial.step().previous(), 1e-10, u)
                            .dissipation());
            assertArrayEquals(alone.u, u);
        }
    }
}
