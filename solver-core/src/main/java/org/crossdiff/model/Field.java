package org.crossdiff.model;

/** A number that varies in space and time. It is called from several threads at once. */
@FunctionalInterface
public interface Field {
    /** Returns the value at a point; coordinates that the mesh lacks are 0. */
    double at(double x, double y, double z, double t);

    /** Returns false if the value never changes in time, so that it is averaged only once, and more closely. */
    default boolean variesInTime() {
        return true;
    }

    /** Returns false if the value is the same everywhere, which saves time and memory on large meshes. */
    default boolean variesInSpace() {
        return true;
    }

    /** Returns the field that is {@code value} everywhere and always. */
    static Field constant(double value) {
        return new Field() {
            @Override
            public double at(double x, double y, double z, double t) {
                return value;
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
