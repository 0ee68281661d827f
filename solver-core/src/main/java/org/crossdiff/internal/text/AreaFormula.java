package org.crossdiff.internal.text;

import org.crossdiff.internal.average.LineMeans;
import org.crossdiff.internal.mesh.DuctProfile;

/** A duct whose area is a formula in x, so that an orifice thinner than a cell is found. */
record AreaFormula(Formula area, Formula inverse) implements DuctProfile {
    @Override
    public double applyAsDouble(double x) {
        return area.at(x, 0, 0, 0);
    }

    @Override
    public double volume(double low, double high) {
        return (high - low) * LineMeans.over(area, low, high);
    }

    @Override
    public double resistance(double low, double high) {
        return (high - low) * LineMeans.over(inverse, low, high);
    }
}
