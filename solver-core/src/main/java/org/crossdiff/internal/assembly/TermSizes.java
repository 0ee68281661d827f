package org.crossdiff.internal.assembly;

import org.crossdiff.internal.linear.BlockForm;

/**
 * All that a traversal knows of the unknowns.
 *
 * @param stateRows the fields that a face reads on each side
 * @param flowRows what a face passes: a row for each of the block's, and perhaps one more
 */
public record TermSizes(int stateRows, int flowRows, BlockForm form) {
    /** Returns the equations, and the unknowns, of a cell. */
    public int blockSize() {
        return form.size();
    }

    public boolean hasLocalBlocks() {
        return form.hasLocal();
    }
}
