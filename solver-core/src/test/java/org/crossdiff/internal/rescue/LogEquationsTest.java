package org.crossdiff.internal.rescue;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogEquationsTest {
    /** The logarithms lie within the given spread of a level that is each species' own. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3, 0.1, 3, 30, 3000})
    void theJacobianMatchesCentralDifferences(double spread) {
        for (int seed = 0; seed < 8; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Trial trial = withModerateReactions(Trial.random(seed, 100, true, 2, 3));
            int n = trial.friction().species();
            TiledNetwork mesh = new TiledNetwork(trial.network(), new Workers(1));
            Iterate iterate = new Iterate(mesh, n);
            iterate.prepare(trial.step());
            for (int row = 0; row < mesh.cells * n; row++) {
                iterate.logs[row] = (row % n == 1 ? -2000 : -1) - spread * random.nextDouble();
            }
            compare(mesh, new Stage(trial.step(), trial.friction()), iterate.logs, random.nextInt(mesh.cells - 1));
        }
    }

    /** Near equilibrium, the fastest opposed reactions are differentiated only approximately. */
    private static Trial withModerateReactions(Trial trial) {
        trial.step().reactions().forEach(reaction -> Arrays.fill(reaction.rate(), Math.min(100, reaction.rate()[0])));
        return trial;
    }

    /** Compares the columns of one cell. */
    private static void compare(TiledNetwork mesh, Stage stage, double[] logs, int cell) {
        int n = stage.species;
        LogEquations exact = assembled(mesh, stage, logs, 0, 0);
        BlockMatrix matrix = exact.system.matrix();
        for (int k = 0; k < n; k++) {
            LogEquations above = assembled(mesh, stage, logs, cell * n + k, 1e-5);
            LogEquations below = assembled(mesh, stage, logs, cell * n + k, -1e-5);
            for (int row = 0; row < mesh.cells * n; row++) {
                int exponent = exact.system.exponent()[row];
                double slope = (gain(below, row, exponent) - gain(above, row, exponent)) / 2e-5;
                double entry = touches(mesh, row / n, cell)
                        ? matrix.values()[matrix.offset(row / n, cell) + row % n * n + k]
                        : 0;
                assertEquals(slope, entry, 1e-6 * (1 + Math.abs(slope)), "row " + row + ", species " + k);
            }
        }
    }

    private static boolean touches(TiledNetwork mesh, int first, int second) {
        boolean touches = first == second;
        for (int face = 0; face < mesh.network.faces(); face++) {
            touches |= mesh.network.from()[face] == Math.min(first, second)
                    && mesh.network.to()[face] == Math.max(first, second);
        }
        return touches;
    }

    private static LogEquations assembled(TiledNetwork mesh, Stage stage, double[] logs, int row, double shift) {
        double[] shifted = logs.clone();
        shifted[row] += shift;
        LogEquations equations = new LogEquations(mesh, shifted, stage.species);
        equations.assemble(stage);
        return equations;
    }

    private static double gain(LogEquations equations, int row, int exponent) {
        return Math.scalb(equations.system.rightSide()[row], equations.system.exponent()[row] - exponent);
    }
}
