package org.crossdiff.cli.output;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes files under a temporary name and then renames them, so each is whole or absent. For one thread at a time. */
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

    private final ByteBuffer buffer;
    private boolean direct;

    /** Makes a writer of small files. */
    public AtomicWriter() {
        this(0);
    }

    /**
     * Makes a writer of files that hold this many cells. Large ones bypass the page cache, as filling it takes several
     * times the processor time, which the solver would lose.
     */
    public AtomicWriter(int cells) {
        direct = cells >= LARGE_MESH;
        buffer = direct ? ByteBuffer.allocateDirect(33 * BLOCK).alignedSlice(BLOCK) : ByteBuffer.allocateDirect(BLOCK);
    }

    /** Sends later files through the page cache, which absorbs what a slow disk cannot take at once. */
    public void useCache() {
        direct = false;
    }

    /** Makes or replaces a file. */
    public void write(Path file, Content content) throws IOException {
        prepare(file, content);
        publish(file);
    }

    /** Writes a file under its temporary name, which is returned. */
    public Path prepare(Path file, Content content) throws IOException {
        Path unfinished = unfinished(file);
        direct = direct && fillsDirectly(unfinished, content);
        if (!direct) {
            try (FileChannel channel = FileChannel.open(unfinished, CREATE, TRUNCATE_EXISTING, WRITE)) {
                fill(new Sink(channel, buffer, 1), content);
            } catch (IOException e) {
                if (Files.isRegularFile(unfinished)) {
                    Files.delete(unfinished);
                }
                throw new WriteFailure(file, e);
            }
        }
        return unfinished;
    }

    /** Gives a prepared file its name. */
    public static void publish(Path file) throws IOException {
        try {
            Files.move(unfinished(file), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new WriteFailure(file, e);
        }
    }

    /** Waits until a file, or a folder's list of names, is on the disk itself. */
    public static void sync(Path path) throws IOException {
        boolean folder = Files.isDirectory(path);
        try (FileChannel channel = folder ? FileChannel.open(path) : FileChannel.open(path, WRITE)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows cannot open a folder, and the user may have moved a file away.
            if (!folder && Files.exists(path)) {
                throw new WriteFailure(path, e);
            }
        }
    }

    private boolean fillsDirectly(Path file, Content content) {
        try (FileChannel channel =
                FileChannel.open(file, CREATE, TRUNCATE_EXISTING, WRITE, ExtendedOpenOption.DIRECT)) {
            fill(new Sink(channel, buffer, BLOCK), content);
            // Then a checkpoint need not wait while the disk empties its own cache of many frames.
            channel.force(true);
            return true;
        } catch (IOException | UnsupportedOperationException e) {
            // Not every file system can. A real fault will show again in the ordinary write.
            return false;
        }
    }

    private static void fill(Sink sink, Content content) throws IOException {
        content.writeTo(sink);
        sink.finish();
    }

    private static Path unfinished(Path file) {
        return file.resolveSibling(file.getFileName() + UNFINISHED);
    }
}
