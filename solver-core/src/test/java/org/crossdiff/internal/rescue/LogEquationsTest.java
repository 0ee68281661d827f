package org.crossdiff.internal.rescue;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.ScaledSystem;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.ExactStep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogEquationsTest {
    private static final MathContext DIGITS = new MathContext(50);
    private static final int TRACE = 1;

    /** The logarithms lie within the given spread below -1, and those of one species below -1000. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3, 0.1, 3, 30, 3000})
    void theJacobianMatchesDifferencesInSeventyDigits(double spread) {
        for (int seed = 0; seed < 8; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            boolean reacts = seed % 2 == 0;
            Trial trial = prepared(Trial.random(seed, 100, true, reacts ? 2 : 0, 3));
            int n = trial.friction().species();
            TiledNetwork mesh = new TiledNetwork(trial.network(), new Workers(1));
            Iterate iterate = new Iterate(mesh, Passage.of(trial.friction()));
            iterate.prepare(trial.step());
            for (int row = 0; row < mesh.cells * n; row++) {
                iterate.logs[row] = (row % n == TRACE ? -1000 : -1) - spread * random.nextDouble();
            }
            iterate.save();
            iterate.restore();
            ScaledSystem system =
                    assembled(trial, mesh, iterate, Kernels.scalar()).system();
            int cell = seed % 4 < 2 ? 0 : random.nextInt(mesh.cells);
            compare(trial, system, iterate.logs, cell);
            if (!reacts) {
                assertTrue(system.exponent()[cell * n + TRACE] < -1300, "the trace's row is on its own scale");
            }
        }
    }

    @Test
    void vectorsGiveTheSameBits() {
        Trial trial = Trial.random(1, 100, true, 0, 12);
        TiledNetwork mesh = new TiledNetwork(trial.network(), new Workers(1));
        Iterate iterate = new Iterate(mesh, Passage.of(trial.friction()));
        iterate.prepare(trial.step());
        iterate.start(trial.step().previous(), 14);
        Assembled scalar = assembled(trial, mesh, iterate, Kernels.scalar());
        Assembled vector = assembled(trial, mesh, iterate, Kernels.vector());
        assertArrayEquals(scalar.system.rightSide(), vector.system.rightSide());
        assertArrayEquals(
                scalar.system.matrix().values(), vector.system.matrix().values());
        assertArrayEquals(scalar.equations.direct, vector.equations.direct);
        assertArrayEquals(scalar.equations.drift, vector.equations.drift);
    }

    private record Assembled(LogEquations equations, ScaledSystem system) {}

    private static Assembled assembled(Trial trial, TiledNetwork mesh, Iterate iterate, Kernels kernels) {
        Passage passage = Passage.of(trial.friction());
        LogFaceFlux[] faces = {new LogFaceFlux(trial.network(), iterate.logs, passage, kernels)};
        Network network = trial.network();
        BlockMatrix whole = new BlockMatrix(
                mesh.cells, network.from(), network.to(), trial.friction().species());
        LogEquations equations = new LogEquations(mesh, iterate, passage, faces, whole);
        equations.assemble(
                new Stage(trial.step(), trial.friction()),
                (rows, first, end) -> System.arraycopy(
                        rows.matrix().values(),
                        0,
                        whole.values(),
                        whole.rowOffset(first),
                        rows.matrix().rowOffset(end)));
        return new Assembled(equations, new ScaledSystem(whole, equations.gain, equations.exponent, new double[0]));
    }

    /** Takes the trace out of the data, and slows the reactions: the fastest are differentiated only approximately. */
    private static Trial prepared(Trial trial) {
        Arrays.fill(trial.step().previous()[TRACE], 0);
        Arrays.fill(trial.step().fixed()[TRACE], 0);
        trial.step().reactions().forEach(reaction -> Arrays.fill(reaction.rate(), Math.min(100, reaction.rate()[0])));
        return trial;
    }

    /** Compares the columns of one cell. A row's largest term is about 1, which sets the floor of its round-off. */
    private static void compare(Trial trial, ScaledSystem system, double[] logs, int cell) {
        int n = trial.friction().species();
        BlockMatrix matrix = system.matrix();
        BigDecimal[][] u = new BigDecimal[matrix.cells()][n];
        for (int row = 0; row < matrix.cells() * n; row++) {
            u[row / n][row % n] = exp(logs[row]);
        }
        ExactStep exact = exactStep(trial);
        double dt = trial.step().dt();
        for (int k = 0; k < n; k++) {
            BigDecimal[][] slopes = exact.slopeByLog(trial.step().previous(), u, dt, cell, k);
            for (int row = 0; row < matrix.cells() * n; row++) {
                BigDecimal scale = BigDecimal.valueOf(2).pow(-system.exponent()[row], DIGITS);
                double slope = slopes[row % n][row / n].multiply(scale, DIGITS).doubleValue() / dt;
                double entry = touches(trial.network(), row / n, cell)
                        ? matrix.values()[matrix.offset(row / n, cell) + row % n * n + k]
                        : 0;
                assertEquals(slope, entry, 1e-9 * Math.abs(slope) + 1e-14, "row " + row + ", species " + k);
            }
        }
    }

    private static BigDecimal exp(double x) {
        BigDecimal small = new BigDecimal(Math.scalb(x, -28), DIGITS);
        BigDecimal series = BigDecimal.ONE;
        for (int k = 8; k > 0; k--) {
            series = BigDecimal.ONE.add(series.multiply(small).divide(BigDecimal.valueOf(k), DIGITS));
        }
        return series.pow(1 << 28, DIGITS);
    }

    private static ExactStep exactStep(Trial trial) {
        Network network = trial.network();
        int n = trial.friction().species();
        ExactStep exact = new ExactStep(mixture(trial.friction()), network.volume());
        for (int face = 0; face < network.faces(); face++) {
            int node = network.to()[face] - network.cells();
            if (node < 0) {
                exact.face(network.from()[face], network.to()[face], network.transmissibility()[face]);
            } else {
                double[] beyond = Arrays.stream(trial.step().fixed())
                        .mapToDouble(u -> u[node])
                        .toArray();
                exact.fixed(network.from()[face], network.transmissibility()[face], beyond);
            }
        }
        for (MassAction reaction : trial.step().reactions()) {
            Map<String, Integer> reactants = new HashMap<>();
            Map<String, Integer> products = new HashMap<>();
            for (int i = 0; i < n; i++) {
                reactants.put("S" + i, reaction.order()[i]);
                products.put("S" + i, reaction.order()[i] + reaction.change()[i]);
            }
            exact.reaction(reactants, products, reaction.rate()[0]);
        }
        return exact;
    }

    private static Mixture mixture(Friction friction) {
        Mixture.Builder mixture = Mixture.of(
                IntStream.range(0, friction.species()).mapToObj(i -> "S" + i).toArray(String[]::new));
        for (int i = 0; i < friction.species(); i++) {
            for (int k = 0; k < i; k++) {
                mixture.friction("S" + i, "S" + k, friction.least() + friction.excess()[i][k]);
            }
        }
        return mixture.build();
    }

    private static boolean touches(Network network, int first, int second) {
        boolean touches = first == second;
        for (int face = 0; face < network.faces(); face++) {
            touches |= network.from()[face] == Math.min(first, second) && network.to()[face] == Math.max(first, second);
        }
        return touches;
    }
}
