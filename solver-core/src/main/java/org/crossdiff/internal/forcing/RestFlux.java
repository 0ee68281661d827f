package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.model.Field;

/** The flux that brings the sum of a boundary's other fluxes to zero. Its means follow from theirs. */
public record RestFlux(List<Field> others) implements Field {
    @Override
    public double at(double x, double y, double z, double t) {
        double balance = 0;
        for (Field other : others) {
            balance -= other.at(x, y, z, t);
        }
        return balance;
    }

    @Override
    public boolean variesInTime() {
        return others.stream().anyMatch(Field::variesInTime);
    }

    @Override
    public boolean variesInSpace() {
        return others.stream().anyMatch(Field::variesInSpace);
    }
}
