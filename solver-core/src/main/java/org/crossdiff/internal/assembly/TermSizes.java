package org.crossdiff.internal.assembly;

/**
 * All that a traversal knows of the unknowns.
 *
 * @param stateRows the fields that a face reads on each side
 * @param blockSize the equations, and the unknowns, of a cell
 * @param hasLocalBlocks whether a cell's own terms have derivatives besides storage
 */
public record TermSizes(int stateRows, int blockSize, boolean hasLocalBlocks) {}
