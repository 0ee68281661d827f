package org.crossdiff.internal.mesh;

import java.util.function.DoubleUnaryOperator;

/** A duct's area as a function of x, which can integrate itself better than sampling can. */
public interface DuctProfile extends DoubleUnaryOperator {
    /** Returns the integral of the area, or NaN. */
    double volume(double low, double high);

    /** Returns the integral of 1/area, or NaN. */
    double resistance(double low, double high);
}
