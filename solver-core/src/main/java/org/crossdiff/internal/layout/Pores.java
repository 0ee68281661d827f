package org.crossdiff.internal.layout;

import java.util.List;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/**
 * What a flow needs to know of a medium at one place, along one axis.
 *
 * @param diameter infinite where none is given
 * @param permeability over porosity/tortuosity, which transmissibilities hold already
 */
public record Pores(double diameter, double permeability) {
    static final Pores FREE = new Pores(Double.POSITIVE_INFINITY, 1);

    /** Takes the medium's tortuosity over porosity at the point. */
    static Pores of(Material material, Point point, int axis, double resistivity) {
        double diameter = material.poreDiameter()
                .map(field -> positive(material, "pore_diameter", field, point))
                .orElse(FREE.diameter);
        List<Field> given = material.permeability();
        if (given.isEmpty()) {
            return Double.isFinite(diameter) ? new Pores(diameter, diameter * diameter / 32) : FREE;
        }
        return new Pores(
                diameter,
                resistivity * positive(material, "permeability", given.get(Math.min(axis, given.size() - 1)), point));
    }

    private static double positive(Material material, String key, Field field, Point point) {
        double value = point.value(field, 0);
        if (!(value >= 1e-60 && value <= 1e60)) {
            throw new InvalidInputException(
                    "material." + material.name() + "." + key,
                    "the " + key.replace('_', ' ') + " is " + value
                            + (field.variesInSpace() ? " at " + point.describe(3) : "")
                            + "; keep it positive and finite");
        }
        return value;
    }
}
