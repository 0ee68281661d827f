package org.crossdiff.internal.rescue;

import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;

/** One problem on the path from plain diffusion, at progress 0, to the step that was asked for, at progress 1. */
final class Stage {
    /** With none, a species that only a flux brings would sink without end, and could not rise again. */
    private static final double LEAST_SUPPLY_SHARE = 0.01;

    final ImplicitStep step;
    final int species;
    /** The rows of a node: the species, and any pressure. */
    final int rows;

    final Friction friction;
    /** The share of the excess friction that applies. */
    final double share;
    /** 1/c*. */
    final double diffusivity;
    /** α c*. */
    final double gapWeight;
    /** c̄/c* under the diagonal, row by row. */
    final double[] excess;
    /** The logarithm of the greatest factor by which a coefficient changes along the path. */
    final double logDifficulty;
    /** Whether any excess friction applies. */
    final boolean hasDrag;
    /** The share of the given fluxes that applies. */
    final double supplyShare;
    /** The logarithm of the greatest rate constant that applies. */
    final double logRateCap;

    /** The logarithm of the factor by which the fastest equilibria are slowed further. */
    final double logSlowing;

    /** The step that was asked for. */
    Stage(ImplicitStep step, Friction friction) {
        this(step, friction, 1, false);
    }

    /** With {@code slowReactions}, the path starts where no reaction is faster than the step. */
    Stage(ImplicitStep step, Friction friction, double progress, boolean slowReactions) {
        this(step, friction, progress, slowReactions, 0);
    }

    /** Returns a step whose equilibria outrun the slowest diffusion by no more than they may outrun the fastest. */
    static Stage withSlowerEquilibria(ImplicitStep step, Friction friction) {
        return new Stage(step, friction, 1, false, Logs.log(1 + greatestExcess(friction)));
    }

    private Stage(ImplicitStep step, Friction friction, double progress, boolean slowReactions, double logSlowing) {
        this.logSlowing = logSlowing;
        this.step = step;
        this.species = friction.species();
        this.rows = step.previous().length;
        this.friction = friction;
        this.diffusivity = 1 / friction.least();
        this.gapWeight = friction.alpha() * friction.least();
        this.excess = new double[species * (species - 1) / 2];
        share = geometricShare(greatestExcess(friction), progress);
        int next = 0;
        for (int i = 0; i < species; i++) {
            for (int k = 0; k < i; k++) {
                excess[next++] = share * friction.excess()[i][k] / friction.least();
            }
        }
        this.hasDrag =
                share > 0 && (greatestExcess(friction) > 0 || !friction.laws().isEmpty());
        this.supplyShare = Math.max(LEAST_SUPPLY_SHARE, progress);
        double logStiffness = Math.max(0, Logs.log(fastestRate(step)) + Logs.log(step.dt()));
        this.logDifficulty = Math.max(Logs.log(1 + greatestExcess(friction)), Math.min(9, logStiffness));
        this.logRateCap = !slowReactions ? Double.POSITIVE_INFINITY : progress * logStiffness - Logs.log(step.dt());
    }

    /** The share of {@code full} at which 1 + share * full has come that far geometrically. */
    private static double geometricShare(double full, double progress) {
        return progress == 1 || full == 0 ? progress : StrictMath.expm1(progress * StrictMath.log1p(full)) / full;
    }

    private static double greatestExcess(Friction friction) {
        double greatest = 0;
        for (double[] row : friction.excess()) {
            for (double excess : row) {
                greatest = Math.max(greatest, excess / friction.least());
            }
        }
        return greatest;
    }

    private static double fastestRate(ImplicitStep step) {
        double fastest = 0;
        for (MassAction reaction : step.reactions()) {
            for (double rate : reaction.rate()) {
                fastest = Math.max(fastest, rate);
            }
        }
        return fastest;
    }
}
