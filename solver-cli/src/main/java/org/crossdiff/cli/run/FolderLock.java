package org.crossdiff.cli.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.OpenFile;
import org.crossdiff.cli.output.WriteFailure;
import org.jspecify.annotations.Nullable;

/** Keeps other runs out of a folder. The operating system holds the lock, so it ends with the process. */
final class FolderLock implements Closeable {
    private final OpenFile file;
    private final FileChannel channel;
    private boolean removeFile;

    FolderLock(Path folder, Console console) throws IOException {
        Path path = folder.resolve(".crossdiff.lock");
        OpenFile before = identify(path);
        removeFile = before == null;
        try {
            channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new WriteFailure(folder, e);
        }
        OpenFile opened = before == null ? identify(path) : before;
        // A run that ends removes the file, and a lock on a removed file would keep nobody out.
        if (!tryLock(path, console) || opened == null || !opened.isInPlace()) {
            channel.close();
            throw new UserError(folder + " is in use by another run; wait for it, or choose another folder with --out");
        }
        file = opened;
    }

    OpenFile file() {
        return file;
    }

    /** Takes over a file that a killed run left, so that it goes on closing. */
    void adopt() {
        removeFile = true;
    }

    private boolean tryLock(Path path, Console console) {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            console.warn("this file system cannot lock " + path + "; see that no other run uses the folder");
            return true;
        }
    }

    private static @Nullable OpenFile identify(Path path) throws IOException {
        try {
            return OpenFile.at(path);
        } catch (NoSuchFileException e) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (removeFile && file.isInPlace()) {
                Files.deleteIfExists(file.path());
            }
        }
    }
}
