package org.crossdiff.internal.problem;

/**
 * A change of the block's unknowns: the sum over terms of {@code weights[term][row] * fields[term][row]}.
 *
 * @param leastShare no fraction is taken below this share of itself
 */
public record Shift(float[][][] fields, double[][] weights, double leastShare) {
    /** The face value is so steep near zero that a fraction must come down in stages. */
    private static final double CAUTIOUS = 0.1;

    /** Where it plays no part, a fraction may fall as far as single precision can tell. */
    private static final double BOLD = 1e-7;

    public static final int MOST_TERMS = 5;
    public static final Shift NONE = new Shift(new float[0][][], new double[0][]);

    public Shift(float[][][] fields, double[][] weights) {
        this(fields, weights, CAUTIOUS);
    }

    /** Returns a correction to some equations' state. */
    public static Shift of(float[][] field, Equations equations) {
        return new Shift(
                new float[][][] {field},
                new double[][] {equations.unknowns().ofBlock(equations.units())},
                equations.isLinear() ? BOLD : CAUTIOUS);
    }
}
