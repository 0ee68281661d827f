package org.crossdiff.internal.assembly;

import org.crossdiff.internal.linear.Storage;

/** A set of equations, as the traversals see it. They ask for each worker's terms once in a pass. */
public interface Terms {
    TermSizes sizes();

    /** Returns the Jacobian's storage terms per volume, which bear the factors on its equations. */
    Storage storage();

    /** The result serves until the next call for this worker. */
    FaceTerms faces(int worker);

    /** The result serves until the next call for this worker. */
    CellTerms cells(int worker);
}
