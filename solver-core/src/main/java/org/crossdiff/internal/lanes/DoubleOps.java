package org.crossdiff.internal.lanes;

/** Element-wise operations on runs of {@link Aligned} doubles. A count is a multiple of {@link Aligned#STEP}; an array without an offset is read from its start. An output may be one of the inputs, at the same offset. */
public interface DoubleOps {
    /** Makes every subnormal number normal. */
    double NORMALISER = 0x1p110;

    /** Lost in rounding beside any normalised number but 0, whose bits it keeps from wrapping round. */
    double ABOVE_ZERO = 0x1p-1020;

    long HALF_BINADE = 1L << 51;
    long EXPONENT = -1L << 52;
    double LOG_2 = 0.6931471805599453;

    /** out = p x + q y. */
    void combine(double[] out, int outAt, double p, double[] x, int xAt, double q, double[] y, int yAt, int count);

    /** out = s x y + base. */
    void multiplyAdd(
            double[] out,
            int outAt,
            double s,
            double[] x,
            int xAt,
            double[] y,
            int yAt,
            double[] base,
            int baseAt,
            int count);

    /** out = 1/x. */
    void reciprocal(double[] out, int outAt, double[] x, int xAt, int count);

    /** out = base + (x - y). */
    void addDifference(double[] out, double[] base, double[] x, int xAt, double[] y, int yAt, int count);

    /** out = base + s x. */
    void widen(double[] out, double[] base, double s, float[] x, int xAt, int count);

    /** out = s (x - y) where the volume is positive, and otherwise 0; all are at one offset. */
    void narrowDifference(float[] out, double s, double[] x, double[] y, double[] volume, int at, int count);

    /** u += u (a - mean). */
    void tilt(double[] u, int at, double a, double[] mean, int count);

    /** out = (x y) s, in that order, so that a huge s cannot overflow where x is 0. */
    void narrowProduct(float[] out, int outAt, double s, double[] x, int xAt, double[] y, int count);

    /** out = s (volume (u - previous) + outflow); all but the outflow are at one offset. */
    void imbalance(
            float[] out, double s, double[] volume, double[] u, double[] previous, int at, double[] outflow, int count);

    /** change becomes u + change, but at least a tenth of u; and sum = base + change. */
    void move(double[] change, double[] u, int uAt, double[] sum, double[] base, int count);

    /** Lowers least and raises most to x, wherever the volume is positive. */
    void extremes(double[] least, double[] most, double[] x, int xAt, double[] volume, int volumeAt, int count);

    /** sum += volume (u logRatio - (u - mean)), and mass += volume u. */
    void addEntropy(
            double[] sum,
            double[] mass,
            double[] volume,
            double[] u,
            int at,
            double[] logRatio,
            double mean,
            int count);

    /** out = log(a/b) to 2 ulps, for positive a and b below 1e270, subnormal ones too; finite garbage if one of them is 0. A power of two 2^e brings b within a factor 1.5 of a, where a - b is exact, and the rest is 2 atanh((a - b)/(a + b)) by its series. The JDK's own logarithm may change its bits once compiled. */
    void logRatio(double[] out, double[] a, int aAt, double[] b, int bAt, int count);

    /** out = base + the sum of four weights times their terms, from index {@code first} on. */
    void addFourTerms(double[] out, double[] base, double[] weights, double[][] terms, int first, int count);
}
