package org.crossdiff.internal.scheme;

/** Ends a step in which the eliminated species all but vanishes, so that it can be taken again in another order. */
public final class ScarceLastSpecies extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The species to eliminate instead. */
    public final int plentiful;

    ScarceLastSpecies(int plentiful) {
        super("the eliminated species has become scarce", null, false, false);
        this.plentiful = plentiful;
    }
}
