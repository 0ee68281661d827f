package org.crossdiff.simulation;

import java.util.stream.IntStream;
import org.crossdiff.model.Mixture;

/** Integrates the differential equations along a line with constant fluxes, by Runge and Kutta's rule. */
final class SteadyProfile {
    private static final int STEPS = 400;

    private final Mixture mixture;
    private final double[] flux;
    private final double poreDiameter;

    SteadyProfile(Mixture mixture, double[] flux) {
        this(mixture, flux, Double.POSITIVE_INFINITY);
    }

    /** The dusty gas of {@link Flows} in straight pores, where u is the partial pressure over the reference. */
    SteadyProfile(Mixture mixture, double[] flux, double poreDiameter) {
        this.mixture = mixture;
        this.flux = flux;
        this.poreDiameter = poreDiameter;
    }

    double[] march(double[] start, double way) {
        double h = way / STEPS;
        double[] u = start;
        for (int step = 0; step < STEPS; step++) {
            double[] first = slope(u);
            double[] second = slope(plus(u, h / 2, first));
            double[] third = slope(plus(u, h / 2, second));
            double[] fourth = slope(plus(u, h, third));
            u = plus(plus(plus(plus(u, h / 6, first), h / 3, second), h / 3, third), h / 6, fourth);
        }
        return u;
    }

    private double[] slope(double[] u) {
        double[] slope = new double[u.length];
        double[] wall = new double[u.length];
        double mobility = poreDiameter * poreDiameter / 32 * Flows.PRESSURE / Flows.VISCOSITY;
        double pushed = 0;
        double held = 0;
        for (int i = 0; i < u.length; i++) {
            wall[i] = 1 / Flows.knudsen(i, poreDiameter);
            pushed += wall[i] * flux[i];
            held += wall[i] * u[i];
        }
        double velocity = held == 0 ? 0 : mobility * pushed / (1 + mobility * held);
        for (int i = 0; i < u.length; i++) {
            slope[i] = -wall[i] * (flux[i] - velocity * u[i]);
            for (int j = 0; j < u.length; j++) {
                slope[i] -= i == j ? 0 : mixture.friction(i, j) * (u[j] * flux[i] - u[i] * flux[j]);
            }
        }
        return slope;
    }

    private static double[] plus(double[] u, double factor, double[] slope) {
        return IntStream.range(0, u.length)
                .mapToDouble(i -> u[i] + factor * slope[i])
                .toArray();
    }
}
