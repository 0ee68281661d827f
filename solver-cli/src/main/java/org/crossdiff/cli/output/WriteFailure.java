package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** A failed write, whose message names the file, the cause and the remedy. */
public final class WriteFailure extends IOException {
    private static final long serialVersionUID = 1L;

    public WriteFailure(Path file, IOException cause) {
        super(
                "cannot write " + file + ": " + reason(cause) + "; check the free space and the permissions there",
                cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "Permission denied";
        }
        String reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        return reason == null ? cause.toString() : reason;
    }
}
