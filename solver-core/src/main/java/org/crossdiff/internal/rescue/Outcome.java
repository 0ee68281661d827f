package org.crossdiff.internal.rescue;

import org.jspecify.annotations.Nullable;

/**
 * What a solve found.
 *
 * @param dissipation D of the entropy inequality, over all faces
 * @param outflow {@code [species][fixed node]}: the amount per time that leaves the cells for that node
 * @param throughPoints see {@link OpeningFlows#flows}; only the passage's points are filled in
 * @param unsolved the worst equation if the solve failed; the dissipation and outflow then mean nothing
 */
public record Outcome(
        int newtonIterations,
        int linearIterations,
        double dissipation,
        double[][] outflow,
        double[][] throughPoints,
        @Nullable Unsolved unsolved) {
    /** An equation, and its imbalance over the step as a fraction of the cell's content. */
    public record Unsolved(int cell, int species, double residual) {}

    public boolean converged() {
        return unsolved == null;
    }
}
