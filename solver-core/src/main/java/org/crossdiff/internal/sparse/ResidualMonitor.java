package org.crossdiff.internal.sparse;

import no.uib.cipr.matrix.NotConvergedException.Reason;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.AbstractIterationMonitor;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;

/**
 * Ends one Krylov solve at an absolute target, fixed by the first norm that it sees. MTJ's own monitor takes BiCGstab's
 * first half step for the start, and so asks for the whole reduction once more.
 */
final class ResidualMonitor extends AbstractIterationMonitor {
    private final Krylov.Aim aim;
    private final double growth;
    private double least = Double.POSITIVE_INFINITY;
    private double first = Double.NaN;

    ResidualMonitor(Krylov.Aim aim, double growth) {
        this.aim = aim;
        this.growth = growth;
    }

    @Override
    protected boolean convergedI(double norm, Vector x) throws IterativeSolverNotConvergedException {
        return convergedI(norm);
    }

    @Override
    protected boolean convergedI(double norm) throws IterativeSolverNotConvergedException {
        residual = norm;
        if (Double.isNaN(first)) {
            first = norm;
        }
        if (!Double.isFinite(norm) || norm > growth * first) {
            throw new IterativeSolverNotConvergedException(Reason.Divergence, this);
        }
        boolean converged = norm <= aim.reduction() * first;
        least = Math.min(least, norm);
        if (!converged && (iter >= aim.mostIterations() || (iter >= aim.patience() && !keepsPace()))) {
            throw new IterativeSolverNotConvergedException(Reason.Iterations, this);
        }
        return converged;
    }

    private boolean keepsPace() {
        return least <= first * Math.min(0.5, StrictMath.pow(aim.reduction(), (double) iter / aim.mostIterations()));
    }
}
