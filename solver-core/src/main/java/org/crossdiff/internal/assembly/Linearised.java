package org.crossdiff.internal.assembly;

/**
 * An amount of each species but the last over a step, and its derivatives, row-major, all in the species' units. For a
 * face it changes by byFrom dx_from - byTo dx_to; for a cell {@code byTo} is not used.
 */
public record Linearised(double[] amount, double[] byFrom, double[] byTo) {
    public static Linearised of(int unknowns) {
        return new Linearised(new double[unknowns], new double[unknowns * unknowns], new double[unknowns * unknowns]);
    }
}
