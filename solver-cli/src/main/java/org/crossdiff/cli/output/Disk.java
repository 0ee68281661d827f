package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Waits until what was written is on the disk itself, where it outlives a power cut. */
public final class Disk {
    /** What a file system that has no such operation answers. Java gives the words, and not the error's number. */
    private static final List<String> UNSUPPORTED = List.of("Invalid argument", "not supported", "not implemented");

    private Disk() {}

    public static void sync(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            sync(channel);
        }
    }

    static void syncFolder(Path folder) throws IOException {
        try (FileChannel channel = FileChannel.open(folder)) {
            sync(channel);
        } catch (AccessDeniedException e) {
            // Windows cannot open a folder.
        }
    }

    static void sync(FileChannel channel) throws IOException {
        try {
            channel.force(true);
        } catch (IOException e) {
            if (UNSUPPORTED.stream().noneMatch(String.valueOf(e.getMessage())::contains)) {
                throw e;
            }
        }
    }
}
