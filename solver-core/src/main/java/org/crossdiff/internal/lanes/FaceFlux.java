package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

/**
 * The flux of the scheme and its exact derivatives on a block of faces, with one thread's scratch space.
 *
 * <p>In units of c*, the flux j from side a to side b solves (I + A(w)) j = a - b, where (A(w) j)_i = Σ_k e_ik (w_k j_i
 * - w_i j_k) and e is the excess friction. As the fluxes sum to zero, the last species is eliminated. With G_ik = e_ik
 * j_i - δ_ik Σ_l e_il j_l, the derivative is dj = inverse (d(a - b) - G dw). Three species have fused kernels; any other
 * number runs the same algebra entry by entry.
 */
public final class FaceFlux {
    private static final double[] ZERO = Aligned.constant(0);
    private static final double[] ONE = Aligned.constant(1);

    final double[][] excess;
    final LogMean[] means;
    final double[][][] inverse;
    final double[][] flux;

    final double[] weight = Aligned.doubles(BLOCK);

    /** By species k, Σ_l e_kl j_l. */
    final double[][] drag;

    /** For the row r in hand, Σ_l e_kl inverse_rl j_l: k is the column in hand, and the last species. */
    final double[] pull = Aligned.doubles(BLOCK);

    final double[] lastPull = Aligned.doubles(BLOCK);

    private final Kernels kernels;
    private final double[] scales;
    private final int unknowns;
    private final double[][] faceValues;
    private final double[][] products;
    private final double[] first = Aligned.doubles(BLOCK);

    /**
     * Keeps both arrays, which the owner may change between blocks.
     *
     * @param excess (c_ij - c*)/c*
     * @param scales the unit of each species in the derivatives, so that traces fit in single precision
     */
    public FaceFlux(Kernels kernels, double[][] excess, double[] scales) {
        this.kernels = kernels;
        this.excess = excess;
        this.scales = scales;
        unknowns = excess.length - 1;
        means = new LogMean[excess.length];
        faceValues = new double[excess.length][];
        for (int i = 0; i < means.length; i++) {
            means[i] = new LogMean(kernels);
            faceValues[i] = means[i].mean;
        }
        inverse = new double[unknowns][][];
        for (int i = 0; i < unknowns; i++) {
            inverse[i] = Aligned.doubles(unknowns, BLOCK);
        }
        flux = Aligned.doubles(excess.length, BLOCK);
        products = Aligned.doubles(unknowns, BLOCK);
        drag = Aligned.doubles(unknowns, BLOCK);
    }

    /** Computes the face values, which the next {@link #flow} uses. See {@link LogMean#compute}. */
    public void faceValues(double[][] a, int aAt, double[][] b, int bAt, double negligible, int count) {
        for (int i = 0; i < means.length; i++) {
            means[i].compute(a[i], aAt, b[i], bAt, negligible * scales[i], count);
        }
    }

    /** Writes flow = tau tauFactor j for all species but the last. */
    public void flow(
            double[][] a,
            int aAt,
            double[][] b,
            int bAt,
            double[] tau,
            int tauAt,
            double tauFactor,
            double[][] flow,
            int flowAt,
            int count) {
        if (unknowns == 2) {
            kernels.faces().ternaryFlux(this, a, aAt, b, bAt, tau, tauAt, tauFactor, flow, flowAt, count);
            return;
        }
        DoubleOps ops = kernels.doubles();
        fillFrictionMatrix(ops, count);
        invert(ops, count);
        for (int k = 0; k < unknowns; k++) {
            ops.addDifference(first, ZERO, a[k], aAt, b[k], bAt, count);
            for (int i = 0; i < unknowns; i++) {
                ops.multiplyAdd(flux[i], 0, 1, inverse[i][k], 0, first, 0, k == 0 ? ZERO : flux[i], 0, count);
            }
        }
        for (int i = 0; i < unknowns; i++) {
            ops.multiplyAdd(flow[i], flowAt, tauFactor, tau, tauAt, flux[i], 0, ZERO, 0, count);
            ops.addDifference(flux[unknowns], i == 0 ? ZERO : flux[unknowns], ZERO, 0, flux[i], 0, count);
        }
    }

    /** After {@link #flow}: sum += tau (fluxWeight |j|² + gapWeight |√a - √b|²). */
    public void addDissipation(double[] tau, int tauAt, double fluxWeight, double gapWeight, double[] sum, int count) {
        if (unknowns == 2) {
            kernels.faces().ternaryDissipation(this, tau, tauAt, fluxWeight, gapWeight, sum, count);
            return;
        }
        DoubleOps ops = kernels.doubles();
        for (int i = 0; i <= unknowns; i++) {
            ops.combine(first, 0, gapWeight, means[i].rootGap, 0, 1, i == 0 ? ZERO : first, 0, count);
            ops.multiplyAdd(first, 0, fluxWeight, flux[i], 0, flux[i], 0, first, 0, count);
        }
        ops.multiplyAdd(sum, 0, 1, tau, tauAt, first, 0, sum, 0, count);
    }

    /** After {@link #flow}: writes the blocks for which d(flow) = byFrom da - byTo db, in the species' units. */
    public void derivatives(
            double[] tau,
            int tauAt,
            double tauFactor,
            float[][] byFrom,
            int fromAt,
            float[][] byTo,
            int toAt,
            int count) {
        if (unknowns == 2) {
            for (int row = 0; row < unknowns; row++) {
                kernels.faces().ternaryDerivatives(this, row, tau, tauAt, tauFactor, byFrom, fromAt, byTo, toAt, count);
            }
            return;
        }
        DoubleOps ops = kernels.doubles();
        ops.combine(weight, 0, tauFactor, tau, tauAt, 0, ZERO, 0, count);
        for (int k = 0; k < unknowns; k++) {
            weightedSum(ops, drag[k], ZERO, excess[k], flux, unknowns + 1, count);
        }
        for (int row = 0; row < unknowns; row++) {
            derivativeRow(ops, row, byFrom, fromAt, byTo, toAt, count);
        }
    }

    double rescaling(int row, int column) {
        return scales[column] / scales[row];
    }

    private void derivativeRow(
            DoubleOps ops, int row, float[][] byFrom, int fromAt, float[][] byTo, int toAt, int count) {
        for (int k = 0; k < unknowns; k++) {
            ops.multiplyAdd(products[k], 0, 1, inverse[row][k], 0, flux[k], 0, ZERO, 0, count);
        }
        weightedSum(ops, lastPull, ZERO, excess[unknowns], products, unknowns, count);
        for (int k = 0; k < unknowns; k++) {
            weightedSum(ops, pull, ZERO, excess[k], products, unknowns, count);
            int entry = row * unknowns + k;
            kernels.faces().derivativeEntry(this, row, k, byFrom[entry], fromAt, byTo[entry], toAt, count);
        }
    }

    private void fillFrictionMatrix(DoubleOps ops, int count) {
        for (int i = 0; i < unknowns; i++) {
            for (int k = 0; k < unknowns; k++) {
                double coupling = excess[i][unknowns] - excess[i][k];
                ops.combine(inverse[i][k], 0, coupling, faceValues[i], 0, 1, i == k ? ONE : ZERO, 0, count);
            }
            weightedSum(ops, inverse[i][i], inverse[i][i], excess[i], faceValues, unknowns + 1, count);
        }
    }

    /** Gauss-Jordan in place. Lanes cannot pivot, and need not: the matrix comes from an M-matrix. */
    private void invert(DoubleOps ops, int count) {
        for (int p = 0; p < unknowns; p++) {
            double[][] pivotRow = inverse[p];
            ops.reciprocal(pivotRow[p], 0, pivotRow[p], 0, count);
            for (int k = 0; k < unknowns; k++) {
                if (k != p) {
                    ops.multiplyAdd(pivotRow[k], 0, 1, pivotRow[k], 0, pivotRow[p], 0, ZERO, 0, count);
                }
            }
            for (int i = 0; i < unknowns; i++) {
                for (int shift = 1; i != p && shift <= unknowns; shift++) {
                    int k = (p + shift) % unknowns;
                    double[] entry = inverse[i][k];
                    ops.multiplyAdd(entry, 0, -1, inverse[i][p], 0, pivotRow[k], 0, k == p ? ZERO : entry, 0, count);
                }
            }
        }
    }

    private static void weightedSum(
            DoubleOps ops, double[] out, double[] base, double[] weights, double[][] terms, int termCount, int count) {
        double[] sum = base;
        int k = 0;
        for (; k + 4 <= termCount; k += 4) {
            ops.addFourTerms(out, sum, weights, terms, k, count);
            sum = out;
        }
        for (; k < termCount; k++) {
            if (weights[k] != 0 || k == 0) {
                ops.combine(out, 0, weights[k], terms[k], 0, 1, sum, 0, count);
                sum = out;
            }
        }
    }
}
