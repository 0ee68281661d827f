package org.crossdiff.internal.average;

import java.util.function.IntToDoubleFunction;

/** A field's mean over each place: a uniform part, plus shapes in space with a weight each. */
public final class Means {
    private final double uniform;
    private final double[] weights;
    private final double[][] shapes;
    private final IntToDoubleFunction atCentre;

    Means(double uniform, double[] weights, double[][] shapes, IntToDoubleFunction atCentre) {
        this.uniform = uniform;
        this.weights = weights;
        this.shapes = shapes;
        this.atCentre = atCentre;
    }

    /** Where the field is undefined in part of the place or span, returns its last value at the centre. */
    public double get(int place) {
        double mean = uniform;
        for (int term = 0; term < weights.length; term++) {
            mean += weights[term] * shapes[term][place];
        }
        return Double.isFinite(mean) ? mean : atCentre.applyAsDouble(place);
    }
}
