package org.crossdiff.internal.lanes;

/** The kernels that run across a block of faces, a face to a lane; a and b are the fractions on the two sides. */
interface FaceOps {
    /** Below this |f| the series are good to an ulp. */
    double NEAR = 0x1p-5;

    /** Half of NEAR^8: a sum of f^8 below it shows that every face is near, however the sum was rounded. */
    double FAR_EIGHTH_POWER = 0x1p-41;

    /** Fills out from the series in f = (a - b)/(a + b), and returns whether some face may be too far apart for it. */
    boolean nearMean(LogMean out, double[] a, int aAt, double[] b, int bAt, int count);

    /** Replaces the series where it does not hold, given log(a/b). */
    void farMean(
            LogMean out, double[] a, int aAt, double[] b, int bAt, double[] logRatio, double negligible, int count);

    /** For three species: inverts the 2 x 2 friction matrix, and gives the flux and the flow. */
    void ternaryFlux(
            FaceFlux face,
            double[][] a,
            int aAt,
            double[][] b,
            int bAt,
            double[] tau,
            int tauAt,
            double tauFactor,
            double[][] flow,
            int flowAt,
            int count);

    /** For three species: sum += tau (fluxWeight |flux|^2 + gapWeight (sum of the root gaps)). */
    void ternaryDissipation(
            FaceFlux face, double[] tau, int tauAt, double fluxWeight, double gapWeight, double[] sum, int count);

    /** For three species: one row of both derivative blocks, after {@link #ternaryFlux}. */
    void ternaryDerivatives(
            FaceFlux face,
            int row,
            double[] tau,
            int tauAt,
            double tauFactor,
            float[][] byFrom,
            int fromAt,
            float[][] byTo,
            int toAt,
            int count);

    /** For any number of species: one entry of both derivative blocks, from the sums that the face holds for it. */
    void derivativeEntry(
            FaceFlux face, int row, int column, float[] byFrom, int fromAt, float[] byTo, int toAt, int count);
}
