package org.crossdiff.simulation;

import java.util.List;

/**
 * Fluid cells that are joined by faces. One that touches no boundary is a closed pore, and keeps what it holds.
 *
 * @param cells their number, up to the greatest int; on a Gmsh mesh, without those whose fractions a boundary fixes
 * @param boundaries the names of the conditions on it
 */
public record ConnectedPart(int cells, List<String> boundaries) {}
