package org.crossdiff.internal.physics;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.crossdiff.internal.formula.Expr;

/**
 * Friction coefficients split as the scheme uses them: c_ij = {@code least} + {@code excess[i][j]}. The split is the
 * whole mixture's even when absent species are left out, because the discrete flux depends on it.
 *
 * @param least c*, the smallest coefficient
 * @param excess symmetric, with a zero diagonal
 * @param alpha 4/(c* + 2 max excess), the weight of the square-root term in the dissipation
 * @param laws what depends on the state; the numbers are then the extremes over all compositions, and serve only as scales
 */
public record Friction(double least, double[][] excess, double alpha, MixtureLaws laws) {
    /** For constant frictions in an ideal mixture. */
    public Friction(double least, double[][] excess, double alpha) {
        this(least, excess, alpha, MixtureLaws.NONE);
    }

    public Friction with(MixtureLaws laws) {
        return new Friction(least, excess, alpha, laws);
    }

    /** Returns the constant frictions that it has at one state. */
    public Friction at(double[] u) {
        double[][] local = Arrays.stream(excess).map(double[]::clone).toArray(double[][]::new);
        for (MixtureLaws.Pair pair : laws.pairs()) {
            double friction = pair.law().at(u, new double[0]);
            local[pair.first()][pair.second()] =
                    pair.law().admits(friction) ? friction - (pair.law().normalises ? 0 : least) : 0;
            local[pair.second()][pair.first()] = local[pair.first()][pair.second()];
        }
        return new Friction(least, local, alpha);
    }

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

    /** Gives the excess over c* of each pair, in the order that {@link #symmetric} takes. */
    public void forEachPair(DoubleConsumer taker) {
        for (int i = 0; i < excess.length; i++) {
            for (int k = 0; k < i; k++) {
                taker.accept(excess[i][k] / least);
            }
        }
    }

    public int species() {
        return excess.length;
    }

    /** Returns whether the face law is any more than plain diffusion. */
    public boolean hasExcess() {
        for (double[] row : excess) {
            for (double value : row) {
                if (value != 0) {
                    return true;
                }
            }
        }
        return !laws.isEmpty();
    }
}
