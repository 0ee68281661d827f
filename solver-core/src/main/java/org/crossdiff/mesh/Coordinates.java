package org.crossdiff.mesh;

/** How a grid's axes are read. */
public enum Coordinates {
    /** Straight axes. */
    CARTESIAN,
    /** x is the radius; y, if there is one, runs along the axis. Volumes are those of whole rings. */
    CYLINDRICAL,
    /** x is the radius, and the only axis. Volumes are those of whole shells. */
    SPHERICAL
}
