package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.domain.Domain;
import org.crossdiff.internal.kernel.Kernels;
import org.crossdiff.internal.parallel.Workers;

/**
 * Keeps a trial state lawful as solvers move it: non-negative, summing to 1, with its boundary values in place, and with
 * the masses that are known beforehand.
 */
final class Trial {
    private static final double MASS_SLACK = 1e-13;

    /** Relative to the volume. */
    private static final double ENTROPY_SLACK = 3e-14;

    final Mover mover;
    final CensusTaker censusTaker;

    private final Domain domain;
    private final Forcing forcing;
    private final MassRestorer restorer;
    private final boolean knowsMasses;

    private double[] target = new double[0];
    private double[] roughMass = new double[0];
    private double[] pendingTilt;

    Trial(Domain domain, Forcing forcing, Stoichiometry stoichiometry, int species, Kernels kernels, Workers workers) {
        this.domain = domain;
        this.forcing = forcing;
        mover = new Mover(domain.layout(), species, kernels.doubles(), workers);
        censusTaker = new CensusTaker(domain.layout(), species, kernels.doubles(), workers);
        restorer = new MassRestorer(stoichiometry);
        knowsMasses = domain.layout().fixedNodes.isEmpty();
        pendingTilt = new double[0];
    }

    /** Sets the masses, of all but the last species, that follow without fixed boundaries and reactions. */
    void aimAt(double[] target, double[] roughMass) {
        this.target = target;
        this.roughMass = roughMass;
    }

    /** Measures a state that has only its cells, and gives the padding the mean fractions so that kernels find it tame. */
    Census start(double[][] u) {
        roughMass = new double[u.length];
        Arrays.fill(roughMass, censusTaker.totalVolume / u.length);
        roughMass = censusTaker.take(u, roughMass, (at, count, scratch) -> {}).mass;
        for (int i = 0; i < u.length; i++) {
            mover.pad(u[i], roughMass[i] / censusTaker.totalVolume);
        }
        return settleAndMeasure(u);
    }

    /** Makes a first guess, whose masses do not matter yet. */
    void guess(double[][] from, Shift shift, double[][] u) {
        mover.move(from, shift, u);
        fillGhosts(u);
    }

    /** Moves u; {@link #settle} or {@link #settleAndMeasure} must follow. */
    void move(double[][] from, Shift shift, double[][] u) {
        if (knowsMasses) {
            pendingTilt = restorer.tilt(mover.moveAndWeigh(from, shift, u), target);
        } else {
            mover.move(from, shift, u);
        }
    }

    void settle(double[][] u) {
        restoreMasses(u);
        fillGhosts(u);
    }

    void restoreMasses(double[][] u) {
        if (pendingTilt.length > 0) {
            mover.tilt(u, pendingTilt);
        }
        abandon();
    }

    /** Forgets the last move. */
    void abandon() {
        pendingTilt = new double[0];
    }

    Census settleAndMeasure(double[][] u) {
        double[] tilt = pendingTilt;
        abandon();
        forcing.impose(u);
        Census census = censusTaker.take(u, roughMass, (at, count, scratch) -> {
            if (tilt.length > 0) {
                mover.tiltBlock(u, tilt, at, count, scratch.work[0]);
            }
        });
        domain.wrap(u);
        return census;
    }

    boolean keepsMasses(Census census) {
        return !knowsMasses || restorer.drift(census.mass, target) <= MASS_SLACK;
    }

    /** Returns whether the entropy, plus what was dissipated, stays under a ceiling but for rounding. */
    boolean staysUnder(Census census, double dissipated, double ceiling) {
        return census.entropy + dissipated <= ceiling + ENTROPY_SLACK * censusTaker.totalVolume;
    }

    private void fillGhosts(double[][] u) {
        forcing.impose(u);
        domain.wrap(u);
    }
}
