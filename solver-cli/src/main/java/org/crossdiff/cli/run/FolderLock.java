package org.crossdiff.cli.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.WriteFailure;
import org.jspecify.annotations.Nullable;

/** Keeps other runs out of a folder. The operating system holds the lock, so it ends with the process. */
final class FolderLock implements Closeable {
    private final Path file;
    private final FileChannel channel;
    private boolean removeFile;

    FolderLock(Path folder, Console console) throws IOException {
        file = folder.resolve(".crossdiff.lock");
        Object before = identity();
        removeFile = before == null;
        try {
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new WriteFailure(folder, e);
        }
        Object opened = before == null ? identity() : before;
        // A run that ends removes the file, and a lock on a removed file would keep nobody out.
        if (!tryLock(console) || opened == null || !opened.equals(identity())) {
            channel.close();
            throw new UserError(folder + " is in use by another run; wait for it, or choose another folder with --out");
        }
    }

    /** Takes over a file that a killed run left, so that it goes on closing. */
    void adopt() {
        removeFile = true;
    }

    private boolean tryLock(Console console) {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            console.warn("this file system cannot lock " + file + "; see that no other run uses the folder");
            return true;
        }
    }

    private @Nullable Object identity() throws IOException {
        try {
            return Objects.requireNonNullElse(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
        } catch (NoSuchFileException e) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (removeFile) {
                Files.deleteIfExists(file);
            }
        }
    }
}
