package org.crossdiff.model;

import java.util.function.ToDoubleFunction;

/**
 * A coefficient that depends on the mole fractions. It may stand for a pair's friction or diffusivity, a reaction's rate constant or a
 * boundary's flux. It is called from several threads at once, and at trial states too, where it may return anything.
 *
 * <p>A function is called cell by cell, and differentiated numerically. A formula, from {@code Formulas.law}, runs in vectors with exact derivatives.
 */
public interface Law extends Field {
    /** Returns the value at some fractions, in the mixture's order, and at a point and a time. It must not change the array. */
    double at(double[] fractions, double x, double y, double z, double t);

    /** Refuses, as it has no value without the fractions. */
    @Override
    default double at(double x, double y, double z, double t) {
        throw new InvalidInputException(
                "law",
                "only a friction, a diffusivity, a rate or a flux may depend on the fractions; give a field here");
    }

    /** Returns this law divided by a number. */
    default Law over(double divisor) {
        Law whole = this;
        return new Law() {
            @Override
            public double at(double[] fractions, double x, double y, double z, double t) {
                return whole.at(fractions, x, y, z, t) / divisor;
            }

            @Override
            public boolean variesInTime() {
                return whole.variesInTime();
            }

            @Override
            public boolean variesInSpace() {
                return whole.variesInSpace();
            }
        };
    }

    /** Returns a law that depends on the fractions alone. */
    static Law of(ToDoubleFunction<double[]> function) {
        return new Law() {
            @Override
            public double at(double[] fractions, double x, double y, double z, double t) {
                return function.applyAsDouble(fractions);
            }

            @Override
            public boolean variesInTime() {
                return false;
            }

            @Override
            public boolean variesInSpace() {
                return false;
            }
        };
    }
}
