package org.crossdiff.cli.output;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;

/** A CSV file that grows by a row each step. It ends in a whole row even if the disk fills. */
public final class StepTable implements Closeable {
    private static final int BATCH = 1 << 16;

    /** The length and CRC-32C of a table's file at some moment. */
    public record Mark(long length, int checksum) {
        public static final Mark EMPTY = new Mark(0, 0);

        /** Returns whether the file still begins as it did then. */
        public boolean isIn(Path file) {
            if (length == 0) {
                return true;
            }
            try (FileChannel channel = FileChannel.open(file)) {
                return (int) Checksums.of(channel, 0, length).getValue() == checksum;
            } catch (IOException e) {
                return false;
            }
        }
    }

    private final OpenFile file;
    private final FileChannel channel;
    private final CRC32C checksum;
    private final StringBuilder pending = new StringBuilder();
    private long length;

    /** Opens a table, and drops whatever follows the mark. */
    StepTable(Path path, List<String> columns, Mark from) throws IOException {
        length = from.length();
        try {
            channel = FileChannel.open(path, CREATE, READ, WRITE).truncate(length);
            file = OpenFile.at(path);
            checksum = Checksums.of(channel, 0, length);
        } catch (IOException e) {
            throw new WriteFailure(path, e);
        }
        if (length == 0) {
            pending.append(Text.csvHeader(columns));
        }
    }

    void cell(String text) {
        pending.append(text).append(',');
    }

    void endRow() throws IOException {
        pending.setCharAt(pending.length() - 1, '\n');
        if (pending.length() >= BATCH) {
            flush();
        }
    }

    /** Hands the rows so far to the operating system. */
    void flush() throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(pending.toString().getBytes(StandardCharsets.UTF_8));
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes, length + bytes.position());
            }
        } catch (IOException e) {
            channel.truncate(length);
            throw new WriteFailure(file.path(), e);
        }
        checksum.update(bytes.array());
        length += bytes.limit();
        pending.setLength(0);
    }

    void requireInPlace() throws IOException {
        if (!file.isInPlace()) {
            throw new LostFile(file.path());
        }
    }

    /** Puts the rows so far on the disk itself, and returns where they end. */
    Mark sync() throws IOException {
        flush();
        try {
            Disk.sync(channel);
        } catch (IOException e) {
            throw new WriteFailure(file.path(), e);
        }
        return new Mark(length, (int) checksum.getValue());
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            flush();
        }
    }
}
