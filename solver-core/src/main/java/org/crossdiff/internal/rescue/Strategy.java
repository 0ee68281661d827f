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

    private static final int MOST_EXTRA_ITERATIONS = 40;
    private static final int MOST_CONTINUATION_ITERATIONS = 250;
    private static final int MOST_RELAXATION_ITERATIONS = 300;
    private static final int MOST_STARVED_STAGES = 3;

    private final Newton newton;
    private final Iterate iterate;
    private final ImplicitStep step;
    private final Friction friction;
    private final Stage goal;
    private final double tolerance;
    private int starvedStages;
    private int starvedRow = -1;

    Strategy(Newton newton, Iterate iterate, Friction friction, Stage goal, double tolerance) {
        this.newton = newton;
        this.iterate = iterate;
        this.step = goal.step;
        this.friction = friction;
        this.goal = goal;
        this.tolerance = tolerance;
    }

    boolean solve() {
        return fromPrevious() || byContinuation() || (starvedStages < MOST_STARVED_STAGES && byRelaxation());
    }

    /** The row of a species that a given flux drained from its cell in a failed attempt, or -1. */
    int starvedRow() {
        return starvedRow;
    }

    private boolean fromPrevious() {
        if (iterate.hasSharpFront(step) || 12 == 0) {
            return false;
        }
        iterate.start(step, 14);
        return converge(goal, tolerance, (int) 12);
    }

    private boolean byContinuation() {
        newton.equations.forecast.forget();
        iterate.start(step, 0);
        converge(new Stage(step, friction, 0), 0.3, 6);
        iterate.save();
        double reached = 0;
        double stride = Math.min(1, 2.5 / goal.logDifficulty);
        double shortest = stride / 20;
        while (stride >= shortest && newton.iterations() < MOST_CONTINUATION_ITERATIONS && starvedStages < MOST_STARVED_STAGES) {
            boolean last = reached + 1.2 * stride >= 1;
            double next = last ? 1 : reached + stride;
            int before = newton.iterations();
            if (last ? converge(goal, tolerance, (int) 25) : converge(new Stage(step, friction, next), 0.1, (int) 15)) {
                if (last) {
                    return true;
                }
                reached = next;
                stride *= newton.iterations() - before <= 4 ? 2 : 1;
                iterate.save();
            } else {
                int starved = iterate.starvedRow(goal);
                if (starved >= 0) {
                    starvedRow = starved;
                    starvedStages++;
                }
                stride = (next - reached) / 2;
                iterate.restore();
                newton.equations.forecast.forget();
            }
        }
        return false;
    }

    /** Iterates up to the limit, and beyond it for as long as the changes are small. */
    private boolean converge(Stage stage, double wanted, int limit) {
        double last = Double.POSITIVE_INFINITY;
        for (int done = 0; done < limit || (last < 1e-2 && done < limit + MOST_EXTRA_ITERATIONS); done++) {
            double size = newton.propose(stage, 0);
            if (size == Double.POSITIVE_INFINITY || (done > 2 && size > 1000000000.0)) {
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

    /** The error left is the sum of all later changes, which is less than this one if they shrink fast. */
    private static boolean isConverged(double size, double last, double wanted) {
        double ratio = size / last;
        return size <= wanted || (size < ROUND_OFF_CEILING && ratio > 0.5);
    }

    /** Adds storage to the Jacobian, as much as keeps the changes moderate, until none is needed. */
    private boolean byRelaxation() {
        double inertia = 1;
        double last = Double.POSITIVE_INFINITY;
        for (int done = 0; done < MOST_RELAXATION_ITERATIONS; done++) {
            double size = newton.propose(goal, inertia < 1e-3 ? 0 : inertia);
            if (size > 1) {
                inertia = 4 * Math.max(inertia, 0.25);
                continue;
            }
            newton.accept(goal, size);
            if (inertia < 1e-3 && isConverged(size, last, tolerance)) {
                return true;
            }
            inertia *= Math.max(0.2, Math.min(1.5, Math.sqrt(size / 0.3)));
            last = size;
        }
        return false;
    }
}
