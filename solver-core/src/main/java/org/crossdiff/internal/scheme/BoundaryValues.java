package org.crossdiff.internal.scheme;

import java.util.Collection;
import org.crossdiff.internal.domain.Point;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** Evaluates one boundary condition in the solver's order of species, refusing values that the model cannot take. */
final class BoundaryValues {
    private static final double FLUX_SLACK = 1e-9;

    final boolean variesInTime;

    private final Boundary boundary;
    private final SpeciesOrder species;
    private final int dimension;
    private final @Nullable Field[] fields;
    private int rest = -1;

    BoundaryValues(Boundary boundary, SpeciesOrder species, int dimension) {
        this.boundary = boundary;
        this.species = species;
        this.dimension = dimension;
        for (String name : boundary.values().keySet()) {
            SpeciesOrder.require(species.mixture(), name, setting());
        }
        fields = new Field[species.count()];
        boolean varies = false;
        for (int i = 0; i < fields.length; i++) {
            Field field = boundary.values().get(species.name(i));
            fields[i] = field;
            varies |= field != null && field.variesInTime();
            if (field == null && boundary.fixesFractions()) {
                if (rest >= 0) {
                    throw new InvalidInputException(
                            setting(),
                            "neither " + species.name(rest) + " nor " + species.name(i)
                                    + " has a fraction; give all species but at most one");
                }
                rest = i;
            }
        }
        variesInTime = varies;
    }

    Collection<Field> givenFields() {
        return boundary.values().values();
    }

    void evaluate(Point point, double time, double[] values) {
        for (int i = 0; i < values.length; i++) {
            Field field = fields[i];
            values[i] = field == null ? 0 : point.value(field, time);
            if (!Double.isFinite(values[i])) {
                throw refusal(species.name(i) + " is " + values[i], point, time, "keep it finite");
            }
        }
        if (!boundary.fixesFractions()) {
            balance(values, point, time);
            return;
        }
        int fault = Composition.complete(values, rest);
        if (fault != Composition.SOUND) {
            throw refusal(
                    Composition.describe(values, fault, fault < values.length ? species.name(fault) : ""),
                    point,
                    time,
                    Composition.REMEDY);
        }
    }

    private void balance(double[] fluxes, Point point, double time) {
        double sum = 0;
        double size = 0;
        for (double flux : fluxes) {
            sum += flux;
            size += Math.abs(flux);
        }
        if (Math.abs(sum) > FLUX_SLACK * size) {
            throw refusal(
                    "the fluxes sum to " + sum,
                    point,
                    time,
                    "the model has no net molar flow, so make them sum to zero");
        }
        for (int i = 0; sum != 0 && i < fluxes.length; i++) {
            fluxes[i] -= sum * (Math.abs(fluxes[i]) / size);
        }
    }

    private InvalidInputException refusal(String fault, Point point, double time, String remedy) {
        return new InvalidInputException(
                setting(), fault + " at " + point.describe(dimension) + ", t = " + time + "; " + remedy);
    }

    private String setting() {
        return "boundary." + boundary.name();
    }
}
