package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;
import org.junit.jupiter.api.Test;

class KrylovTest {
    private static final int ROWS = 200;

    private final double[] ones = filled(1);
    private final double[] x = filled(9);
    private final WeightedSpace space = new WeightedSpace(ones, new Tiles(ROWS, new Workers(1)), 1);

    /** A diagonal from 1 to 1 + spread, preconditioned by the identity. */
    private static final class Ramp implements Operator<double[]> {
        final double spread;
        int preconditionings;

        Ramp(double spread) {
            this.spread = spread;
        }

        double entry(int row) {
            return 1 + spread * row / ROWS;
        }

        @Override
        public void multiply(double[] in, double[] product) {
            Arrays.setAll(product, row -> entry(row) * in[row]);
        }

        @Override
        public void precondition(double[] rhs, double[] out) {
            preconditionings++;
            System.arraycopy(rhs, 0, out, 0, ROWS);
        }
    }

    @Test
    void biCgStabStopsAtTheHalfStepThatMeetsTheTarget() {
        Ramp ramp = new Ramp(0.01);
        assertTrue(Krylov.biCgStab(space, ramp).solve(ones, x, 0.01, 10).reached());
        assertEquals(1, ramp.preconditionings);
    }

    @Test
    void gmresGoesOnFromItsRestarts() {
        Ramp ramp = new Ramp(30);
        Krylov.Convergence found = Krylov.gmres(space, ramp, 4).solve(ones, x, 1e-10, 200);
        assertTrue(found.reached() && found.iterations() > 8);
        double[] product = new double[ROWS];
        ramp.multiply(x, product);
        assertArrayEquals(ones, product, 1e-10 * Math.sqrt(ROWS));
    }

    @Test
    void aSolveThatRunsOutOfIterationsSaysSo() {
        Krylov.Convergence found = Krylov.biCgStab(space, new Ramp(1000)).solve(ones, x, 1e-10, 3);
        assertFalse(found.reached());
        assertEquals(3, found.iterations());
    }

    private static double[] filled(double value) {
        double[] values = new double[ROWS];
        Arrays.fill(values, value);
        return values;
    }
}
