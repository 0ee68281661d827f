package org.crossdiff.cli.input;

import java.nio.file.Path;
import java.util.List;

/** Reads case files. */
public final class CaseFile {
    private CaseFile() {}

    /** Reads a case, with {@code KEY=VALUE} overrides applied in order. Throws {@link UserError} on any fault. */
    public static Case read(Path file, List<String> sets) {
        throw new UnsupportedOperationException();
    }
}
