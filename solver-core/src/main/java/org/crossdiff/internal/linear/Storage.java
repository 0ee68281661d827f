package org.crossdiff.internal.linear;

/** Turns a cell's volume into the mass term of a species' row, and of the pressure's. */
public record Storage(double species, double pressure) {
    public static Storage of(double factor) {
        return new Storage(factor, factor);
    }

    public double of(BlockForm form, int row) {
        return form.isPressure(row) ? pressure : species;
    }

    /** Returns the share of a cell's coupling that ties a row of a closed system down. Without storage, nothing is hidden by a firm tie. */
    public double anchor(BlockForm form, int row) {
        return form.isPressure(row) && pressure == 0 ? 1 : BlockSystem.ANCHOR;
    }
}
