package org.crossdiff.internal.average;

/** How much work a mean is worth. Tolerances are relative to the field's scale, and efforts count evaluations. */
enum Care {
    /** For means in space that are taken once in a run. */
    ONCE(2e-14, 1e-9, 64, 24, 2048, 2e7, 30, 64),

    /** For means in space that are taken anew in each step. */
    EACH_STEP(1e-9, 1e-7, 32, 24, 64, 1e6, 4, 8),

    /** For means in time. On a line, deep and wide searches are cheap. */
    IN_TIME(2e-14, 1e-9, 1 << 14, 44, 1, 0, 0, 1);

    final double smoothTolerance;
    final double cutTolerance;

    /** A cell's parts are halved until there are this many open, or until this depth. */
    final int openParts;

    final int depth;

    /** A field that can only be sampled is searched on about this many parts at least, however coarse the mesh. */
    final int blindParts;

    final double effortPerMesh;
    final double effortPerCell;

    /** One cell may take this many times less than its tile has left. */
    final int shares;

    Care(
            double smoothTolerance,
            double cutTolerance,
            int openParts,
            int depth,
            int blindParts,
            double effortPerMesh,
            double effortPerCell,
            int shares) {
        this.smoothTolerance = smoothTolerance;
        this.cutTolerance = cutTolerance;
        this.openParts = openParts;
        this.depth = depth;
        this.blindParts = blindParts;
        this.effortPerMesh = effortPerMesh;
        this.effortPerCell = effortPerCell;
        this.shares = shares;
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
