package org.crossdiff.internal.scheme;

/** Ends, on all ranks at once, a step that only the solvers for a whole mesh can take. */
public final class NeedsWholeMesh extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NeedsWholeMesh() {
        super("the step needs the whole mesh on one rank", null, false, false);
    }
}
