package org.crossdiff.internal.rescue;

import org.crossdiff.internal.physics.Friction;

/**
 * Leads Newton's method to the solution of one step, by ever safer and slower ways: straight from a guess;
 * by continuation from plain diffusion; through slower equilibria; by relaxation in a pseudo-time, which also passes
 * where that path folds; and by shortened changes, where whole ones go round in a circle. Only the way depends on
 * these: every one ends on the step's own equations.
 */
final class Strategy {
    /** Below this size, a change that has stopped shrinking is round-off. */
    private static final double ROUND_OFF_CEILING = 1e-11;

    /** A stage on the way need only be near enough to start the next one from. */
    private static final double STAGE_TOLERANCE = 0.15;

    private static final double RELAXATION_TOLERANCE = 0.03;
    private static final double FIRST_INERTIA = 16;
    private static final double LEAST_INERTIA = 0.05;
    private static final double MOST_INERTIA = 1e9;

    /** Once the changes grow past this, a shorter stride is quicker than waiting for them to fall. */
    private static final double DIVERGENT_CHANGE = 10;

    private static final double MODERATE_CHANGE = 0.3;
    /** The first guess holds at least e^-27 of each species, so that fronts have something to advance into. */
    private static final double FIRST_GUESS_DEPTH = 27;
    /** The first stage takes the coefficients e^2.5 = 12 times further apart. */
    private static final double FIRST_STRIDE = 2.5;

    /** The fast species dominate the residual, so a looser linear solve may leave the slow ones unsolved. */
    private static final double SAFE_REDUCTION = 1e-3;

    /** Enough until a stage fails, except for the last change, whose size decides when to stop. */
    private static final double QUICK_REDUCTION = 3e-2;

    /** Changes that twice shrink this much, from quick linear solves, show that the residual hides no slow species. */
    private static final double BRISK_CONTRACTION = 0.1;

    private static final double LEAST_SHARE = 0.1;
    private static final double SHARE_GROWTH = 1.2;

    private static final int DIRECT_ITERATIONS = 12;
    private static final int EASY_ITERATIONS = 4;
    private static final int STAGE_ITERATIONS = 15;
    private static final int GOAL_ITERATIONS = 25;
    private static final int EXTRA_ITERATIONS = 40;
    private static final int CONTINUATION_ITERATIONS = 250;
    private static final int RELAXATION_ITERATIONS = 1000;
    private static final int SHORTENED_ITERATIONS = 1000;
    /** Linear iterations for changes above 1. A guess that has strayed gives hard systems, and seldom comes back. */
    private static final int MOST_ASTRAY = 100;

    private static final int MOST_STARVED_STAGES = 3;

    private final LogNewton newton;
    private final Iterate iterate;
    private final ImplicitStep step;
    private final Friction friction;
    private final Stage goal;
    private final double tolerance;
    private boolean quick = true;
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

    boolean solve(double[][] guess) {
        return from(guess)
                || byContinuation(true)
                || (!isStarved() && !step.reactions().isEmpty() && bySlowerEquilibria())
                || (!isStarved() && !step.reactions().isEmpty() && byContinuation(false))
                || (!isStarved() && byRelaxation())
                || (!isStarved() && byShortenedChanges());
    }

    private boolean isStarved() {
        return starvedStages >= MOST_STARVED_STAGES;
    }

    /** The row of a species that a given flux drained from its cell in a failed attempt, or -1. */
    int starvedRow() {
        return starvedRow;
    }

    private boolean from(double[][] guess) {
        if (iterate.hasSharpFront(step)) {
            return false;
        }
        iterate.start(guess, FIRST_GUESS_DEPTH);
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

    /**
     * The round-off of a very fast equilibrium can hide the slowest diffusion from the Jacobian. What the reaction
     * conserves hardly depends on its speed, so that is found at a lower one, from the last stage that was solved.
     */
    private boolean bySlowerEquilibria() {
        boolean solved = converge(Stage.withSlowerEquilibria(step, friction), tolerance, GOAL_ITERATIONS)
                && converge(goal, tolerance, GOAL_ITERATIONS);
        if (!solved) {
            retreat();
        }
        return solved;
    }

    private void startPath(boolean slowReactions) {
        newton.equations.forecast.forget();
        iterate.start(step.previous(), 0);
        if (!slowReactions) {
            iterate.equalise();
        }
        converge(
                new Stage(step, friction, 0, slowReactions),
                MODERATE_CHANGE,
                slowReactions && goal.rows == goal.species ? 6 : 60);
        iterate.save();
    }

    private void retreat() {
        quick = false;
        newton.linear.ease();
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
        double earlier = 0;
        int astray = 0;
        for (int done = 0; done < limit || (done < limit + EXTRA_ITERATIONS && isNear(stage, last)); done++) {
            int before = newton.linearIterations();
            boolean brisk = quick && newton.linear.isQuick() && last < earlier * BRISK_CONTRACTION;
            boolean rough = quick && (brisk || last * QUICK_REDUCTION > wanted);
            double size = newton.propose(stage, rough ? QUICK_REDUCTION : SAFE_REDUCTION);
            astray += size > 1 ? newton.linearIterations() - before : 0;
            boolean diverges = stage.hasDrag && size > Math.max(DIVERGENT_CHANGE, last);
            if (size == Double.POSITIVE_INFINITY || diverges || astray > MOST_ASTRAY) {
                return false;
            }
            newton.accept(stage, size);
            boolean trusted =
                    !rough || stage != goal || (brisk && newton.linear.isQuick() && size < last * BRISK_CONTRACTION);
            if (isConverged(size, last, trusted ? wanted : wanted * QUICK_REDUCTION)) {
                return true;
            }
            earlier = done == 0 ? 0 : last;
            last = size;
        }
        return false;
    }

    /** The changes of a species that is being drained are small too, but it sinks without end. */
    private boolean isNear(Stage stage, double change) {
        return change < 1e-2 && iterate.starvedRow(stage) < 0;
    }

    /** The error left is the sum of all later changes, which is less than this one as long as each halves. */
    private static boolean isConverged(double size, double last, double wanted) {
        return size <= wanted || (size < ROUND_OFF_CEILING && size > last / 2);
    }

    /**
     * Lets the guess relax in a pseudo-time, as the mixture itself would. Each stage adds a multiple of the storage,
     * drawn towards the last stage's solution. That makes it a shorter step from a blend, which has a solution nearby.
     */
    private boolean byRelaxation() {
        int budget = newton.iterations() + RELAXATION_ITERATIONS;
        double[][] blend = new double[goal.rows][step.previous()[0].length];
        double inertia = FIRST_INERTIA;
        while (newton.iterations() < budget && inertia < MOST_INERTIA && !isStarved()) {
            int before = newton.iterations();
            boolean last = inertia < LEAST_INERTIA;
            boolean solved = last
                    ? converge(goal, tolerance, GOAL_ITERATIONS)
                    : converge(relaxed(inertia, blend), RELAXATION_TOLERANCE, STAGE_ITERATIONS);
            if (!solved) {
                retreat();
                inertia *= 4;
            } else if (last) {
                return true;
            } else {
                iterate.save();
                inertia /= newton.iterations() - before <= EASY_ITERATIONS ? 3 : 1.3;
            }
        }
        return false;
    }

    /** Goes on from the last stage that was solved, taking only a share of each change while they do not shrink. */
    private boolean byShortenedChanges() {
        double share = 1;
        double last = Double.POSITIVE_INFINITY;
        for (int done = 0; done < SHORTENED_ITERATIONS; done++) {
            double size = newton.propose(goal, SAFE_REDUCTION);
            if (size == Double.POSITIVE_INFINITY) {
                return false;
            }
            share = size < last ? Math.min(1, SHARE_GROWTH * share) : Math.max(LEAST_SHARE, share / 2);
            // These changes may shrink slowly, and then leave far more than the last of them.
            boolean converged = size <= (size <= last / 2 ? tolerance : ROUND_OFF_CEILING / 100);
            if (!converged) {
                newton.shorten(Math.min(share, MODERATE_CHANGE / size));
            }
            newton.accept(goal, size);
            if (converged) {
                return true;
            }
            last = size;
        }
        return false;
    }

    private Stage relaxed(double inertia, double[][] blend) {
        iterate.blend(step.previous(), inertia / (1 + inertia), blend);
        double dt = step.dt() / (1 + inertia);
        return new Stage(new ImplicitStep(dt, blend, step.fixed(), step.supply(), step.reactions()), friction);
    }
}
