package org.crossdiff.internal.scheme;

/** A step that no solver could solve. The message says why and what to try. */
public class StepFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StepFailure(String message) {
        super(message);
    }
}
