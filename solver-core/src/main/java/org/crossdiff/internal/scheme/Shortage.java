package org.crossdiff.internal.scheme;

/** A step in which a given flux draws more of a species than can reach its boundary. */
public final class Shortage extends StepFailure {
    private static final long serialVersionUID = 1L;

    Shortage(String message) {
        super(message);
    }
}
