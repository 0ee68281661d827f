package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.file.Path;

/** Something else has taken away a file that the run was writing. */
public final class LostFile extends IOException {
    private static final long serialVersionUID = 1L;

    LostFile(Path file) {
        super(file + " was removed or replaced during the run, which has stopped; put it back and go on with --resume,"
                + " or start again with --overwrite");
    }
}
