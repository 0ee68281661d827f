package org.crossdiff.internal.lanes;

/**
 * The face value of the scheme, w = (a - b)/(log a - log b), for one species on a block of faces; a where the two are
 * equal, and 0 where either is 0. Good to 4 ulps for any ratio.
 *
 * <p>With f = (a - b)/(a + b), log(a/b) = 2 atanh f, so w = (a + b)/2 f/atanh f = (a + b)/2 (1 - f²/3 - 4f⁴/45 - ...).
 * Neighbouring cells are nearly always close enough for this series, which needs no logarithm and has no 0/0.
 */
public final class LogMean {
    public final double[] mean = Aligned.doubles(Aligned.BLOCK);

    /** The derivative of the mean by a. */
    public final double[] byA = Aligned.doubles(Aligned.BLOCK);

    /** The derivative of the mean by b. */
    public final double[] byB = Aligned.doubles(Aligned.BLOCK);

    /** (√a - √b)², which the dissipation needs and the same series gives. */
    public final double[] rootGap = Aligned.doubles(Aligned.BLOCK);

    private final double[] logRatio = Aligned.doubles(Aligned.BLOCK);
    private final Kernels kernels;

    public LogMean(Kernels kernels) {
        this.kernels = kernels;
    }

    /**
     * Takes up to a block of non-negative pairs. The derivative by a value grows without bound as that value vanishes,
     * so it is faded out for values below {@code negligible}, which are solver noise; with 0 it is exact.
     */
    public void compute(double[] a, int aAt, double[] b, int bAt, double negligible, int count) {
        if (kernels.faces().nearMean(this, a, aAt, b, bAt, count)) {
            kernels.doubles().logRatio(logRatio, a, aAt, b, bAt, count);
            kernels.faces().farMean(this, a, aAt, b, bAt, logRatio, negligible, count);
        }
    }
}
