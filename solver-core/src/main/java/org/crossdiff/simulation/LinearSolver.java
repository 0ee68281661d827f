package org.crossdiff.simulation;

/** How Newton's linear systems are solved. */
public enum LinearSolver {
    /** Elimination on a line; elsewhere multigrid cycles, inside a Krylov method if they stall. */
    AUTO,
    /** Banded LU factorisation; for small meshes. */
    DIRECT,
    /** BiCGstab, preconditioned by multigrid. */
    BICGSTAB,
    /** Restarted GMRES, preconditioned by multigrid. */
    GMRES
}
