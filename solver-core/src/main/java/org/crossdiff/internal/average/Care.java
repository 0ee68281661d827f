package org.crossdiff.internal.average;

/** How much work a mean is worth. Tolerances are relative to the field's scale. */
enum Care {
    /** For means in space that are taken once in a run. */
    ONCE(2e-14, 1e-9, 64, 24, 2048, new Quota(2e7, 30, 64)),

    /** For means in space that are taken anew in each step. */
    EACH_STEP(1e-9, 1e-7, 32, 24, 64, new Quota(1e6, 4, 8)),

    /** For means in time. On a line, deep and wide searches are cheap. */
    IN_TIME(2e-14, 1e-9, 1 << 14, 44, 1, new Quota(0, 0, 1));

    /**
     * How many evaluations may be spent.
     *
     * @param shares one cell may take this many times less than its tile has left
     */
    record Quota(double perMesh, double perCell, int shares) {}

    final double smoothTolerance;
    final double cutTolerance;

    /** A cell's parts are halved until there are this many open, or until this depth. */
    final int openParts;

    final int depth;

    /** A field that can only be sampled is searched on about this many parts at least, however coarse the mesh. */
    final int blindParts;

    @SuppressWarnings("ImmutableEnumChecker") // A record of numbers cannot change.
    final Quota quota;

    Care(double smoothTolerance, double cutTolerance, int openParts, int depth, int blindParts, Quota quota) {
        this.smoothTolerance = smoothTolerance;
        this.cutTolerance = cutTolerance;
        this.openParts = openParts;
        this.depth = depth;
        this.blindParts = blindParts;
        this.quota = quota;
    }

    /** Returns the most samples with which all of a field's rough means are checked. */
    int samples() {
        return this == ONCE ? 1 << 23 : this == IN_TIME ? 1 << 22 : 1 << 20;
    }

    /** Returns the standard error, as a share of the amount, at which samples confirm the rough means. */
    double confirmation() {
        return this == EACH_STEP ? 0.003 : 0.001;
    }

    /** Returns how many sheets of breaks a part may hold. A band that moves leaves four, side by side. */
    int sheets() {
        return this == EACH_STEP ? 4 : 1;
    }
}
