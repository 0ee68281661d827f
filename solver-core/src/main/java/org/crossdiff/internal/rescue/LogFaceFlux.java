package org.crossdiff.internal.rescue;

import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * The Maxwell-Stefan flux through one face, from the logarithms of the fractions on its two sides, with its exact
 * derivatives. One thread's scratch space.
 *
 * <p>Each species is measured in its own unit s_i, the larger of its two fractions. With c* J_i d = s_i f_i, w_i = s_i
 * m_i and friction in units of c*, the flux equation becomes
 *
 * <pre>(1 + Σ_j c̄_ij w_j) f_i - m_i Σ_j c̄_ij s_j f_j = (u_iK - u_iL) / s_i,</pre>
 *
 * in which no term that matters underflows, however small the species is.
 */
final class LogFaceFlux {
    private static final double SERIES_GAP = 0.05;

    /** log s. */
    final double[] logUnit;
    /** f, from the first side to the second. */
    final double[] flux;
    /** The derivatives of s_i f_i by log u_k on the first side, over s_i; row-major. */
    final double[] byFrom;
    /** The same for the second side. */
    final double[] byTo;

    private final int n;
    private final double[] unit;
    private final double[] mean;
    private final double[] drop;
    private final double[] valueFrom;
    private final double[] valueTo;
    private final double[] meanByFrom;
    private final double[] meanByTo;
    private final double[] inverse;
    private final double[] meanChange;
    private final double[] force;
    private final double[] drag;
    private final double[] response;

    LogFaceFlux(int species) {
        n = species;
        logUnit = new double[n];
        flux = new double[n];
        unit = new double[n];
        mean = new double[n];
        drop = new double[n];
        valueFrom = new double[n];
        valueTo = new double[n];
        meanByFrom = new double[n];
        meanByTo = new double[n];
        byFrom = new double[n * n];
        byTo = new double[n * n];
        inverse = new double[n * n];
        meanChange = new double[n];
        force = new double[n];
        drag = new double[n * n];
        response = new double[n * n];
    }

    /** Computes the flux between two nodes, given c̄/c* row by row. */
    void evaluate(double[] excess, double[] logs, int from, int to) {
        for (int i = 0; i < n; i++) {
            average(i, logs[from * n + i], logs[to * n + i]);
        }
        for (int i = 0; i < n; i++) {
            double resistance = 1;
            for (int j = 0; j < n; j++) {
                double coupling = excess[i * n + j] * unit[j];
                resistance += coupling * mean[j];
                inverse[i * n + j] = -mean[i] * coupling;
            }
            inverse[i * n + i] = resistance;
            flux[i] = 0;
        }
        SmallMatrix.invert(inverse, 0, n);
        SmallMatrix.addProduct(n, inverse, 0, drop, 0, flux, 0);
    }

    /** The logarithmic mean of 1 and e^-g is m = (1 - e^-g)/g; by the lower logarithm it grows as (m - e^-g)/g. */
    private void average(int i, double logFrom, double logTo) {
        double gap = Math.abs(logFrom - logTo);
        double lower;
        double m;
        double byHigher;
        if (gap < SERIES_GAP) {
            double tail = 1 / 720. - gap * (1 / 5040. - gap * (1 / 40320. - gap * (1 / 362880.)));
            byHigher = 1 / 2. - gap * (1 / 6. - gap * (1 / 24. - gap * (1 / 120. - gap * tail)));
            m = 1 - gap * byHigher;
            lower = 1 - gap * m;
        } else {
            lower = Logs.visible(-gap, 0);
            m = (1 - lower) / gap;
            byHigher = (1 - m) / gap;
        }
        boolean falls = logFrom >= logTo;
        logUnit[i] = falls ? logFrom : logTo;
        unit[i] = Logs.visible(logUnit[i], 0);
        mean[i] = m;
        drop[i] = (logFrom - logTo) * m;
        valueFrom[i] = falls ? 1 : lower;
        valueTo[i] = falls ? lower : 1;
        meanByFrom[i] = falls ? byHigher : m - byHigher;
        meanByTo[i] = falls ? m - byHigher : byHigher;
    }

    /**
     * Computes the derivatives of the flux that was last evaluated.
     *
     * @param about the flux at which the products of flux and mean are linearised; {@link #flux} for exact derivatives
     */
    void differentiate(double[] excess, double[] about) {
        findDrag(excess, about);
        SmallMatrix.multiply(n, inverse, 0, drag, 0, response);
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                int at = i * n + k;
                byFrom[at] = response[at] * meanByFrom[k] + inverse[at] * valueFrom[k];
                byTo[at] = response[at] * meanByTo[k] - inverse[at] * valueTo[k];
            }
        }
    }

    /** The derivatives of the flux equation's right side by the means m, with the friction terms moved there. */
    private void findDrag(double[] excess, double[] about) {
        for (int i = 0; i < n; i++) {
            double pull = 0;
            for (int j = 0; j < n; j++) {
                double coupling = excess[i * n + j] * unit[j];
                pull += coupling * about[j];
                drag[i * n + j] = -coupling * about[i];
            }
            drag[i * n + i] = pull;
        }
    }

    /** Adds to {@link #flux} its linear response to changes of log u, which are zero beyond the array's end. */
    void extrapolate(double[] excess, double[] about, double[] change, int from, int to) {
        findDrag(excess, about);
        for (int k = 0; k < n; k++) {
            double atTo = to * n < change.length ? change[to * n + k] : 0;
            meanChange[k] = meanByFrom[k] * change[from * n + k] + meanByTo[k] * atTo;
            force[k] = valueFrom[k] * change[from * n + k] - valueTo[k] * atTo;
        }
        SmallMatrix.addProduct(n, drag, 0, meanChange, 0, force, 0);
        SmallMatrix.addProduct(n, inverse, 0, force, 0, flux, 0);
    }

    /** A species' unit s divided by 2 to the given power. */
    double unitOver(int i, int exponent) {
        return unit[i] > 0 && Math.abs(exponent) < 500
                ? Logs.scale(unit[i], -exponent)
                : Logs.visible(logUnit[i], exponent);
    }

    /** The part of a species' derivative by its own logarithm on one side that does not come through its mean. */
    double diffusion(int i, boolean fromSide) {
        return inverse[i * n + i] * (fromSide ? valueFrom[i] : valueTo[i]);
    }

    /** How much of a species' flux is the drag of the others. Needs the derivatives. */
    double drift(int i) {
        return Math.abs(response[i * n + i]) * mean[i];
    }

    /** Σ_i |c* J_i d| of the flux that was last evaluated. */
    double traffic() {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += unit[i] * Math.abs(flux[i]);
        }
        return sum;
    }

    /** Σ_i (c* J_i d)² of the flux that was last evaluated. */
    double fluxSquared() {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += (unit[i] * flux[i]) * (unit[i] * flux[i]);
        }
        return sum;
    }

    /** Σ_i (√u_iK - √u_iL)² on the face that was last evaluated. */
    double rootDifferenceSquared() {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            double difference = drop[i] / (Math.sqrt(valueFrom[i]) + Math.sqrt(valueTo[i]));
            sum += unit[i] * difference * difference;
        }
        return sum;
    }
}
