package org.crossdiff.mesh;

import java.util.function.DoubleUnaryOperator;
import org.crossdiff.internal.mesh.DuctProfile;
import org.crossdiff.internal.mesh.SampledDuct;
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
        DuctProfile profile = area instanceof DuctProfile known ? known : new SampledDuct(area);
        for (int half = 0; half < resistances.length; half++) {
            int cell = half / 2;
            double centre = (nodes[cell] + nodes[cell + 1]) / 2;
            measure(profile, half, half % 2 == 0 ? nodes[cell] : centre, half % 2 == 0 ? centre : nodes[cell + 1]);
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

    /** A fixed rule checks the area, and stands in where an integral does not exist, as at the tip of a cone. */
    private void measure(DuctProfile profile, int half, double low, double high) {
        double panel = (high - low) / PANELS;
        double volume = 0;
        double resistance = 0;
        for (int point = 0; point < 2 * PANELS; point++) {
            int panelIndex = point / 2;
            double x = low + panel * (panelIndex + 0.5 + (point % 2 == 0 ? -GAUSS_OFFSET : GAUSS_OFFSET));
            double value = at(x);
            if (!isPositive(value)) {
                throw new InvalidInputException(
                        "mesh.area", "the area is " + value + " at x = " + x + "; keep it positive and finite");
            }
            volume += panel / 2 * value;
            resistance += panel / 2 / value;
        }
        double trueVolume = profile.volume(low, high);
        double trueResistance = profile.resistance(low, high);
        boolean atEnd = half == 0 || half == resistances.length - 1;
        if (!atEnd && !isPositive(trueResistance)) {
            throw new InvalidInputException(
                    "mesh.area",
                    "the duct closes between x = " + low + " and " + high + "; keep the area positive and finite");
        }
        volumes[half / 2] += isPositive(trueVolume) ? trueVolume : volume;
        resistances[half] = isPositive(trueResistance) ? trueResistance : resistance;
    }

    private static boolean isPositive(double value) {
        return value > 0 && Double.isFinite(value);
    }
}
