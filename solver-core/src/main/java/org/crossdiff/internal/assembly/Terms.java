package org.crossdiff.internal.assembly;

/** A set of equations, as the traversals see it. They ask for each worker's terms once in a pass. */
public interface Terms {
    TermSizes sizes();

    /** Returns the factor on every equation, and so the Jacobian's storage term per volume. */
    double rowFactor();

    /** The result serves until the next call for this worker. */
    FaceTerms faces(int worker);

    /** The result serves until the next call for this worker. */
    CellTerms cells(int worker);
}
