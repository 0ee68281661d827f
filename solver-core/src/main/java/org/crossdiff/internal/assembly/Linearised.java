package org.crossdiff.internal.assembly;

/**
 * An amount for each row of the block, and its derivatives, row-major. For a face it changes by byFrom dx_from - byTo
 * dx_to; for a cell {@code byTo} is not used.
 */
public record Linearised(double[] amount, double[] byFrom, double[] byTo) {
    public static Linearised of(int size) {
        return new Linearised(new double[size], new double[size * size], new double[size * size]);
    }
}
