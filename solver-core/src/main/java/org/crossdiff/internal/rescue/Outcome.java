package org.crossdiff.internal.rescue;

/**
 * What a solve found. The dissipation and outflow hold if it converged, and the worst equation if it did not.
 *
 * @param dissipation D of the entropy inequality, over all faces
 * @param outflow {@code [species][fixed node]}: the amount per time that leaves the cells for that node
 * @param worstResidual the imbalance of that cell and species over the step, as a fraction of the cell's content
 */
public record Outcome(
        boolean converged,
        int newtonIterations,
        int linearIterations,
        double dissipation,
        double[][] outflow,
        int worstCell,
        int worstSpecies,
        double worstResidual) {}
