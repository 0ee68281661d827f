package org.crossdiff.internal.problem;

/** A change of the block's unknowns: the sum over terms of {@code weights[term][row] * fields[term][row]}. */
public record Shift(float[][][] fields, double[][] weights) {
    public static final int MOST_TERMS = 5;
    public static final Shift NONE = new Shift(new float[0][][], new double[0][]);

    public static Shift of(float[][] field, double[] units) {
        return new Shift(new float[][][] {field}, new double[][] {units});
    }
}
