package org.crossdiff.cli.input;

/** Bad input, with a complete message: the file, line and key, and the remedy. The command exits with status 2. */
public final class UserError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UserError(String message) {
        super(message);
    }
}
