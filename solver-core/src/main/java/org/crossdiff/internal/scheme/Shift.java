package org.crossdiff.internal.scheme;

/** A change of all but the last species: the sum over terms of {@code weights[term][species] * fields[term][species]}. */
record Shift(float[][][] fields, double[][] weights) {
    static final Shift NONE = new Shift(new float[0][][], new double[0][]);

    static Shift of(float[][] field, double[] scales) {
        return new Shift(new float[][][] {field}, new double[][] {scales});
    }
}
