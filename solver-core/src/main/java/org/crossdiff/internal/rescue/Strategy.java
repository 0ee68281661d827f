package org.crossdiff.internal.rescue;

import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.ImplicitStep;

/**
 * Leads Newton's method to the solution of one step, by ever safer and slower ways: straight from the previous state;
 * by continuation from plain diffusion; and by relaxation in a pseudo-time, which also passes where that path folds.
 * Only the way depends on these: every one ends on the step's own equations.
 */
final class Strategy {
    /** Below this size, a change that has stopped shrinking is round-off. */
    private static final double ROUND_OFF_CEILING = 1e-11;

    /** A stage on the way need only be near enough to start the next one from. */
    private static final double STAGE_TOLERANCE = 0.15;

    private static final double MODERATE_CHANGE = 0.3;
    /** The first guess holds at least e^-14 of each species, so that fronts have something to advance into. */
    private static final double FIRST_GUESS_DEPTH = 14;
    /** The first stage takes the coefficients e^2.5 = 12 times further apart. */
    private static final double FIRST_STRIDE = 2.5;

    private static final int DIRECT_ITERATIONS = 12;
    private static final int EASY_ITERATIONS = 4;
    private static final int STAGE_ITERATIONS = 15;
    private static final int GOAL_ITERATIONS = 25;
    private static final int EXTRA_ITERATIONS = 40;
    private static final int CONTINUATION_ITERATIONS = 250;
    private static final int RELAXATION_ITERATIONS = 300;
    private static final int MOST_STARVED_STAGES = 3;

    private final LogNewton newton;
    private final Iterate iterate;
    private final ImplicitStep step;
    private final Friction friction;
    private final Stage goal;
    private final double tolerance;
    private int starvedStages;
    private int starvedRow = -1;

    Strategy(LogNewton newton, Iterate iterate, Friction friction, Stage goal, double tolerance) {
        this.newton = newton;
        this.iterate = iterate;
        this.step = goal.step;
        this.friction = friction;
        this.goal = goal;
        this.tolerance = tolerance;
    }

    boolean solve() {
        return fromPrevious()
                || byContinuation(true)
                || (!isStarved() && !step.reactions().isEmpty() && byContinuation(false))
                || (!isStarved() && byRelaxation());
    }

    private boolean isStarved() {
        return starvedStages >= MOST_STARVED_STAGES;
    }

    /** The row of a species that a given flux drained from its cell in a failed attempt, or -1. */
    int starvedRow() {
        return starvedRow;
    }

    private boolean fromPrevious() {
        if (iterate.hasSharpFront(step)) {
            return false;
        }
        iterate.start(step, FIRST_GUESS_DEPTH);
        return converge(goal, tolerance, DIRECT_ITERATIONS);
    }

    /**
     * Reactions either gain speed along the way, or run at full speed from equal fractions: a species that multiplies
     * itself is found far sooner from above than from a trace.
     */
    private boolean byContinuation(boolean slowReactions) {
        int budget = newton.iterations() + CONTINUATION_ITERATIONS;
        startPath(slowReactions);
        double reached = 0;
        double stride = Math.min(1, FIRST_STRIDE / goal.logDifficulty);
        double shortest = stride / 20;
        while (stride >= shortest && newton.iterations() < budget && !isStarved()) {
            double next = reached + 1.2 * stride >= 1 ? 1 : reached + stride;
            int before = newton.iterations();
            boolean solved = next == 1
                    ? converge(goal, tolerance, GOAL_ITERATIONS)
                    : converge(new Stage(step, friction, next, slowReactions), STAGE_TOLERANCE, STAGE_ITERATIONS);
            if (!solved) {
                retreat();
                stride = (next - reached) / 2;
            } else if (next == 1) {
                return true;
            } else {
                iterate.save();
                reached = next;
                stride *= newton.iterations() - before <= EASY_ITERATIONS ? 2 : 1;
            }
        }
        return false;
    }

    private void startPath(boolean slowReactions) {
        newton.equations.forecast.forget();
        iterate.start(step, 0);
        if (!slowReactions) {
            iterate.equalise();
        }
        converge(new Stage(step, friction, 0, slowReactions), MODERATE_CHANGE, slowReactions ? 6 : 60);
        iterate.save();
    }

    private void retreat() {
        int starved = iterate.starvedRow(goal);
        if (starved >= 0) {
            starvedRow = starved;
            starvedStages++;
        }
        iterate.restore();
        newton.equations.forecast.forget();
    }

    /** Iterates up to the limit, and beyond it for as long as the changes are small. */
    private boolean converge(Stage stage, double wanted, int limit) {
        double last = Double.POSITIVE_INFINITY;
        for (int done = 0; done < limit || (last < 1e-2 && done < limit + EXTRA_ITERATIONS); done++) {
            double size = newton.propose(stage, 0);
            if (size == Double.POSITIVE_INFINITY) {
                return false;
            }
            newton.accept(stage, size);
            if (isConverged(size, last, wanted)) {
                return true;
            }
            last = size;
        }
        return false;
    }

    /** The error left is the sum of all later changes, which is less than this one as long as each halves. */
    private static boolean isConverged(double size, double last, double wanted) {
        return size <= wanted || (size < ROUND_OFF_CEILING && size > last / 2);
    }

    /** Adds storage to the Jacobian, as much as keeps the changes moderate, until none is needed. */
    private boolean byRelaxation() {
        double inertia = 1;
        double last = Double.POSITIVE_INFINITY;
        for (int done = 0; done < RELAXATION_ITERATIONS; done++) {
            double size = newton.propose(goal, inertia < 1e-3 ? 0 : inertia);
            if (size > 1) {
                inertia = 4 * Math.max(inertia, 0.25);
                newton.equations.forecast.forget();
                continue;
            }
            newton.accept(goal, size);
            if (inertia < 1e-3 && isConverged(size, last, tolerance)) {
                return true;
            }
            inertia *= Math.max(0.2, Math.min(1.5, Math.sqrt(size / MODERATE_CHANGE)));
            last = size;
        }
        return false;
    }
}
