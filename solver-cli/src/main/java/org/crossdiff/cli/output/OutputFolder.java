package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.file.Path;
import org.crossdiff.internal.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/** A folder to write in. A locked one gives out names only while its path still leads to the lock. */
public final class OutputFolder {
    private final Path path;
    private final @Nullable OpenFile lock;
    private final Ranks ranks;

    /** Takes whatever folder has this path at the time of each write. */
    public OutputFolder(Path path) {
        this(path, null, Ranks.ONE);
    }

    /** Of several ranks, the lead holds the lock, and writes all but the others' cells. */
    public OutputFolder(Path path, @Nullable OpenFile lock, Ranks ranks) {
        this.ranks = ranks;
        this.path = path;
        this.lock = lock;
    }

    public Ranks ranks() {
        return ranks;
    }

    public Path path() {
        return path;
    }

    /** Returns a file's path, for use at once: later it may lead into another run's folder. */
    public Path file(String name) throws IOException {
        requireOwn();
        return path.resolve(name);
    }

    public void requireOwn() throws IOException {
        if (lock != null && !lock.isInPlace()) {
            throw new IOException("the folder " + path + ", or the lock file in it, was removed or replaced during the"
                    + " run, which has stopped and writes nothing more there; if you moved the folder, go on with"
                    + " --resume and its new name as --out");
        }
    }

    /** Waits until the folder's list of names is on the disk itself. */
    public void sync() throws IOException {
        requireOwn();
        try {
            Disk.syncFolder(path);
        } catch (IOException e) {
            throw new WriteFailure(path, e);
        }
    }
}
