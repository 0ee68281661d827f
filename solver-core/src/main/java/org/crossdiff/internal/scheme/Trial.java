package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Unknowns;
import org.jspecify.annotations.Nullable;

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
    final Parts parts;

    private final Unknowns unknowns;
    private final Domain domain;
    private final Forcing forcing;
    private final MassRestorer restorer;
    private final MassRestorer everySpecies;
    private final @Nullable PartMasses partMasses;
    private final boolean knowsMasses;

    private double[] target = new double[0];
    private double[] roughMass = new double[0];
    private double[] pendingTilt = new double[0];

    Trial(Setup setup) {
        domain = setup.domain();
        forcing = setup.forcing();
        parts = domain.parts();
        unknowns = setup.unknowns();
        Stoichiometry stoichiometry = new Stoichiometry(forcing.allReactions(), unknowns);
        mover = new Mover(domain.layout(), unknowns, setup.kernels(), setup.workers());
        censusTaker = new CensusTaker(
                domain.layout(),
                unknowns,
                setup.species().friction().laws().activity(),
                setup.kernels(),
                setup.workers());
        restorer = new MassRestorer(stoichiometry);
        everySpecies = new MassRestorer(new Stoichiometry(List.of(), unknowns));
        partMasses = parts.total() > 1 ? new PartMasses(setup, parts, stoichiometry) : null;
        knowsMasses = domain.layout().isSealed();
    }

    /**
     * Begins a step of length {@code dt} from {@code previous}. The target is the masses of the booked species that
     * follow without fixed boundaries and reactions.
     */
    void aimAt(double[] target, double[] roughMass, double[][] previous, double dt) {
        this.target = Arrays.copyOf(target, unknowns.conserved());
        this.roughMass = roughMass;
        if (partMasses != null) {
            partMasses.feed(previous, forcing.supply, dt);
            if (knowsMasses) {
                partMasses.matchTotal(this.target);
            }
        }
    }

    /** Finds the closed parts on this rank that the step in hand would more than empty. */
    Stream<PartMasses.Drained> drained() {
        return partMasses == null ? Stream.empty() : partMasses.drained().stream();
    }

    /** Measures a state that has only its cells, and gives the padding the mean fractions so that kernels find it tame. */
    Census start(double[][] u) {
        roughMass = new double[unknowns.species()];
        Arrays.fill(roughMass, censusTaker.totalVolume / unknowns.species());
        roughMass = censusTaker.take(u, roughMass, (at, count, scratch) -> {}).mass;
        for (int i = 0; i < unknowns.species(); i++) {
            mover.pad(u[i], roughMass[i] / censusTaker.totalVolume);
        }
        if (unknowns.isCompressible()) {
            mover.pad(u[unknowns.pressure()], Arrays.stream(roughMass).sum() / censusTaker.totalVolume - 1);
        }
        return settleAndMeasure(u);
    }

    /** Makes a first guess, whose masses do not matter yet. */
    void guess(double[][] from, Shift shift, double[][] u) {
        mover.move(from, shift, u);
        fillGhosts(u);
    }

    /**
     * Sets u = from + shift and takes the shift's rounding out of its masses, unless positivity keeps a species more than
     * {@code allowed} from that sum.
     */
    boolean blend(double[][] from, Shift shift, double[] masses, double[] allowed, double[][] u) {
        Moments moments = mover.moveAndWeigh(from, shift, u);
        if (mover.miss(from, shift, u, allowed) > 1) {
            return false;
        }
        if (partMasses == null) {
            mover.tilt(
                    u,
                    moments.complete(
                            everySpecies.tilt(moments, Arrays.copyOf(masses, unknowns.conserved())), unknowns));
        } else {
            partMasses.keep(from);
            partMasses.restore(u);
        }
        return true;
    }

    /** Moves u; {@link #settle} or {@link #settleAndMeasure} must follow. */
    void move(double[][] from, Shift shift, double[][] u) {
        if (knowsMasses && partMasses == null) {
            Moments moments = mover.moveAndWeigh(from, shift, u);
            pendingTilt = moments.complete(restorer.tilt(moments, target), unknowns);
            return;
        }
        mover.move(from, shift, u);
        if (partMasses != null) {
            partMasses.restore(u);
        }
    }

    void settle(double[][] u) {
        double[] tilt = takeTilt();
        if (tilt.length > 0) {
            mover.tilt(u, tilt);
        }
        fillGhosts(u);
    }

    Census settleAndMeasure(double[][] u) {
        double[] tilt = takeTilt();
        forcing.impose(u);
        Census census = censusTaker.take(u, roughMass, (at, count, scratch) -> {
            if (tilt.length > 0) {
                mover.updates[scratch.worker].tiltBlock(u, tilt, at, count);
            }
        });
        domain.fillGhosts(u);
        return census;
    }

    boolean keepsMasses(double[][] u, Census census) {
        return (!knowsMasses || restorer.drift(census.mass, target) <= MASS_SLACK)
                && (partMasses == null || partMasses.drift(u) <= MASS_SLACK);
    }

    /** Returns whether the entropy, plus what was dissipated, stays under a ceiling but for rounding. A flow promises only that it falls. */
    boolean staysUnder(Census census, double dissipated, double ceiling) {
        return census.entropy + (unknowns.carrier().flows() ? 0 : dissipated)
                <= ceiling + ENTROPY_SLACK * censusTaker.totalVolume;
    }

    private double[] takeTilt() {
        double[] tilt = pendingTilt;
        pendingTilt = new double[0];
        return tilt;
    }

    private void fillGhosts(double[][] u) {
        forcing.impose(u);
        domain.fillGhosts(u);
    }
}
