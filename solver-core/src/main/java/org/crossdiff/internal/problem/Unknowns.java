package org.crossdiff.internal.problem;

/** What is solved for in each cell. */
public final class Unknowns {
    private final int species;

    public Unknowns(int species) {
        this.species = species;
    }

    /** Returns the number of fractions, which are the first rows of a state. */
    public int species() {
        return species;
    }

    public int stateRows() {
        return species;
    }

    /** Returns the number of equations in a cell, which is that of the rows of a correction. */
    public int blockSize() {
        return species - 1;
    }

    /** Returns how many species have a balance of their own. They come first, in a state and in the block. */
    public int balanced() {
        return species - 1;
    }

    /** Returns the species that is what the others leave. */
    public int eliminated() {
        return species - 1;
    }
}
