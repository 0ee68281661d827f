package org.crossdiff.model;

/** A set of points. */
@FunctionalInterface
public interface Region {
    /** Returns whether the point belongs; coordinates that the mesh lacks are 0. */
    boolean contains(double x, double y, double z);
}
