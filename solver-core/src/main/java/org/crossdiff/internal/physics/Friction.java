package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;

/**
 * Friction coefficients split as the scheme uses them: c_ij = {@code least} + {@code excess[i][j]}. The split is the
 * whole mixture's even when absent species are left out, because the discrete flux depends on it.
 *
 * @param least c*, the smallest coefficient
 * @param excess symmetric, with a zero diagonal
 * @param alpha 4/(c* + 2 max excess), the weight of the square-root term in the dissipation
 */
public record Friction(double least, double[][] excess, double alpha) {
    /** Returns the whole mixture's largest coefficient. */
    public double greatest() {
        return (4 / alpha + least) / 2;
    }

    /** Returns a table like {@link #excess} from its entries under the diagonal, row by row. */
    public static Expr[][] symmetric(int species, Expr[] lower, Expr zero) {
        Expr[][] table = new Expr[species][species];
        int next = 0;
        for (int i = 0; i < species; i++) {
            for (int k = 0; k < i; k++) {
                table[i][k] = lower[next];
                table[k][i] = lower[next++];
            }
            table[i][i] = zero;
        }
        return table;
    }

    public int species() {
        return excess.length;
    }

    public boolean hasExcess() {
        for (double[] row : excess) {
            for (double value : row) {
                if (value != 0) {
                    return true;
                }
            }
        }
        return false;
    }
}
