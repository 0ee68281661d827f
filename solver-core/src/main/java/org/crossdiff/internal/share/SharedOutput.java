package org.crossdiff.internal.share;

import java.io.IOException;
import org.crossdiff.internal.parallel.Ranks;

/** A stream into a file that all ranks write at once. Only the lead's bytes reach it, but for each rank's own stretches. */
public interface SharedOutput {
    /** Has every rank write so many bytes, after those of the rank before. All ranks must call. */
    void writeInTurn(long ownBytes, Ranks.Deed<IOException> own) throws IOException;
}
