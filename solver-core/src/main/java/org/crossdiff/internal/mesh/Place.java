package org.crossdiff.internal.mesh;

/** Where a member of a physical group lies that might be a boundary. */
enum Place {
    BOUNDARY,
    INSIDE,
    /** Within a solid or on its far side, where no fluid touches it. */
    SOLID,
    /** On a node that no element has. */
    OFF_MESH
}
