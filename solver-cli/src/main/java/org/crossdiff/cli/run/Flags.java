package org.crossdiff.cli.run;

import java.nio.file.Path;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.UserError;
import org.jspecify.annotations.Nullable;

/** The flags that the solving commands share. Each is null if it was not given. */
public final class Flags {
    private static final int MAX_THREADS = 1024;

    private Flags() {}

    public static void checkThreads(@Nullable Integer threads) {
        if (threads != null && (threads < 1 || threads > MAX_THREADS)) {
            throw new UserError("--threads is " + threads + "; give a number from 1 to " + MAX_THREADS);
        }
    }

    /** Returns the folder for a case's results. */
    public static Path folder(@Nullable Path out, Case input) {
        if (out != null && out.toString().isEmpty()) {
            throw new UserError("--out is empty, as from a variable that is not set; name a folder");
        }
        return out == null ? Path.of("out", input.name()) : out;
    }
}
