package org.crossdiff.internal.linear;

/**
 * What a block matrix is like, as far as its levels must know.
 *
 * @param hasLocal whether cells have blocks of their own besides storage
 * @param convects whether a flow may outrun diffusion across a coarse cell
 * @param hasPressure whether the last row has a storage of its own, which may be none
 */
public record BlockForm(int size, boolean hasLocal, boolean convects, boolean hasPressure) {
    /** Returns the form of diffusion alone. */
    public static BlockForm of(int size, boolean hasLocal) {
        return new BlockForm(size, hasLocal, false, false);
    }

    public BlockForm withLocal() {
        return new BlockForm(size, true, convects, hasPressure);
    }

    public boolean isPressure(int row) {
        return hasPressure && row == size - 1;
    }
}
