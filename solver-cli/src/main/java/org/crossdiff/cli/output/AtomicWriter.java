package org.crossdiff.cli.output;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.crossdiff.internal.parallel.Ranks;

/**
 * Writes files under a temporary name, syncs them and then renames them, so each is whole or absent even after a power
 * cut. One thread at a time may fill files.
 */
public final class AtomicWriter {
    /** What the name of an unfinished file ends in. */
    public static final String UNFINISHED = ".tmp";

    /** Divisible by any disk's block size. */
    private static final int BLOCK = 1 << 16;

    /** The size of mesh from which files are large enough to gain from direct I/O. */
    private static final int LARGE_MESH = 200_000;

    /** What goes into a file. It may be asked for twice. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Sink sink) throws IOException;
    }

    private final OutputFolder folder;
    private final ByteBuffer buffer;
    private boolean direct;

    /** Makes a writer of small files. */
    public AtomicWriter(OutputFolder folder) {
        this(folder, 0);
    }

    /**
     * Makes a writer of files that hold this many cells. Large ones bypass the page cache, as filling it takes several
     * times the processor time, which the solver would lose.
     */
    public AtomicWriter(OutputFolder folder, int cells) {
        this.folder = folder;
        direct = cells >= LARGE_MESH;
        buffer = direct ? ByteBuffer.allocateDirect(33 * BLOCK).alignedSlice(BLOCK) : ByteBuffer.allocateDirect(BLOCK);
    }

    /** Sends later files through the page cache, which absorbs what a slow disk cannot take at once. */
    public void useCache() {
        direct = false;
    }

    /** Makes or replaces a file. */
    public void write(String name, Content content) throws IOException {
        prepare(name, content);
        publish(List.of(name));
    }

    /** Writes a file under its temporary name, which is returned. */
    public Path prepare(String name, Content content) throws IOException {
        direct = direct && fillsDirectly(unfinished(name), content);
        Path unfinished = unfinished(name);
        if (!direct) {
            try (FileChannel channel = FileChannel.open(unfinished, CREATE, TRUNCATE_EXISTING, WRITE)) {
                fill(channel, 1, content);
            } catch (IOException e) {
                throw abandon(name, e);
            }
        }
        return unfinished;
    }

    /** Like {@link #prepare}, for a file that holds the cells of all ranks. All must call, and the lead alone publishes it. */
    public void prepareTogether(String name, Content content) throws IOException {
        Ranks ranks = folder.ranks();
        if (!ranks.areSeveral()) {
            prepare(name, content);
            return;
        }
        try {
            ranks.onLead(() -> FileChannel.open(unfinished(name), CREATE, TRUNCATE_EXISTING, WRITE)
                    .close());
            ranks.doTogether(() -> {
                try (FileChannel channel = FileChannel.open(unfinished(name), WRITE)) {
                    SharedSink sink = SharedSink.into(channel, buffer, ranks);
                    content.writeTo(sink);
                    sink.finish();
                    Disk.sync(channel);
                } catch (NoSuchFileException unseen) {
                    throw new IOException(
                            "rank " + ranks.rank()
                                    + " does not see it, though --out must be a folder that all machines share",
                            unseen);
                }
            });
        } catch (IOException e) {
            throw e instanceof WriteFailure || e instanceof LostFile ? e : abandon(name, e);
        }
    }

    /** Puts prepared files on the disk itself, and then gives them their names. Any thread may call this. */
    public void publish(List<String> names) throws IOException {
        // A rename between two syncs would give the second more to write.
        for (String name : names) {
            sync(name);
        }
        for (String name : names) {
            rename(name + UNFINISHED, name);
        }
    }

    /** Publishes one file, and keeps the file that had its name under another. */
    public void publish(String name, String backup) throws IOException {
        sync(name);
        if (Files.exists(folder.file(name))) {
            rename(name, backup);
        }
        rename(name + UNFINISHED, name);
    }

    private void sync(String name) throws IOException {
        try {
            Disk.sync(unfinished(name));
        } catch (IOException e) {
            throw abandon(name, e);
        }
    }

    private void rename(String from, String to) throws IOException {
        Path target = folder.file(to);
        try {
            Files.move(target.resolveSibling(from), target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new WriteFailure(target, e);
        }
    }

    private WriteFailure abandon(String name, IOException cause) throws IOException {
        Path unfinished = unfinished(name);
        WriteFailure failure = new WriteFailure(unfinished.resolveSibling(name), cause);
        try {
            if (folder.ranks().isLead() && Files.isRegularFile(unfinished)) {
                Files.delete(unfinished);
            }
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    private boolean fillsDirectly(Path file, Content content) {
        try (FileChannel channel =
                FileChannel.open(file, CREATE, TRUNCATE_EXISTING, WRITE, ExtendedOpenOption.DIRECT)) {
            fill(channel, BLOCK, content);
            // Then a checkpoint need not wait while the disk empties its own cache of many frames.
            Disk.sync(channel);
            return true;
        } catch (IOException | UnsupportedOperationException e) {
            // Not every file system can. A real fault will show again in the ordinary write.
            return false;
        }
    }

    private void fill(FileChannel channel, int block, Content content) throws IOException {
        Sink sink = new Sink(channel, buffer, block);
        content.writeTo(sink);
        int padding = sink.finish();
        channel.truncate(channel.position() - padding);
    }

    private Path unfinished(String name) throws IOException {
        return folder.file(name + UNFINISHED);
    }
}
