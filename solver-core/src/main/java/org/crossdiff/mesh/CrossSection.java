package org.crossdiff.mesh;

import java.util.function.DoubleUnaryOperator;
import org.crossdiff.model.InvalidInputException;

/**
 * Volumes and resistances of a duct. Half-cells resist in series, so a jump in the area at a face needs no value on
 * the face itself.
 */
final class CrossSection {
    private static final double GAUSS_OFFSET = 0.5 / Math.sqrt(3);
    private static final int PANELS = 4;

    private final DoubleUnaryOperator area;
    private final double[] volumes;
    private final double[] resistances;

    CrossSection(double[] nodes, DoubleUnaryOperator area) {
        this.area = area;
        volumes = new double[nodes.length - 1];
        resistances = new double[2 * volumes.length];
        for (int half = 0; half < resistances.length; half++) {
            int cell = half / 2;
            double panel = (nodes[cell + 1] - nodes[cell]) / (2 * PANELS);
            for (int point = 0; point < 2 * PANELS; point++) {
                int panelIndex = half % 2 * PANELS + point / 2;
                double x = nodes[cell] + panel * (panelIndex + 0.5 + (point % 2 == 0 ? -GAUSS_OFFSET : GAUSS_OFFSET));
                double value = area.applyAsDouble(x);
                if (!(value > 0 && Double.isFinite(value))) {
                    throw new InvalidInputException(
                            "mesh.area", "the area is " + value + " at x = " + x + "; keep it positive and finite");
                }
                volumes[cell] += panel / 2 * value;
                resistances[half] += panel / 2 / value;
            }
        }
    }

    double at(double x) {
        return area.applyAsDouble(x);
    }

    double volume(int cell) {
        return volumes[cell];
    }

    /** Returns the integral of dx/area over a cell's lower (0) or upper (1) half. */
    double resistance(int cell, int half) {
        return resistances[2 * cell + half];
    }
}
