package org.crossdiff.simulation;

/** A step could not be solved. The message names the time, cell, species and residual, and what to try. */
public final class SolveException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SolveException(String message, Throwable cause) {
        super(message, cause);
    }
}
