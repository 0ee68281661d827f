package org.crossdiff.cli.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.cli.input.TextFile;

/** An open file, which refuses to be read past its end. */
final class ImageBytes implements AutoCloseable {
    /** Buffers of this many bytes stay in the cache, and die in the young generation. */
    static final int BUFFER = 1 << 16;

    private final Path file;
    private final FileChannel channel;
    private final long size;

    ImageBytes(Path file) {
        this.file = file;
        // Opening a pipe would wait for ever.
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw ImageFaults.of(file, "this is not an ordinary file; name an image file or a folder of slices");
        }
        try {
            size = Files.size(file);
            channel = FileChannel.open(file);
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    Path file() {
        return file;
    }

    long size() {
        return size;
    }

    void require(long offset, long length) {
        if (offset < 0 || length < 0 || length > size - offset) {
            throw ImageFaults.cut(file, "it refers to data beyond its " + size + " bytes");
        }
    }

    /** Refuses a buffer of so many bytes if the heap or an array could not hold it. */
    void requireRoom(long length) {
        if (length > Math.min(Memory.heap() / 2, 1 << 30)) {
            throw ImageFaults.heapFull(file);
        }
    }

    /** Returns a part of the file, as big-endian. */
    ByteBuffer at(long offset, long length) {
        return ByteBuffer.wrap(copy(offset, length));
    }

    byte[] copy(long offset, long length) {
        require(offset, length);
        requireRoom(length);
        byte[] data = new byte[(int) length];
        read(offset, data, 0, data.length);
        return data;
    }

    String text(long offset, long length) {
        return new String(copy(offset, length), StandardCharsets.ISO_8859_1);
    }

    void read(long offset, byte[] into, int start, int length) {
        try {
            int done = 0;
            while (done < length) {
                int count = channel.read(
                        ByteBuffer.wrap(into, start + done, Math.min(BUFFER, length - done)), offset + done);
                if (count < 0) {
                    throw ImageFaults.cut(file, "it ended while it was being read");
                }
                done += count;
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    InputStream stream(long offset, long length) {
        return new InputStream() {
            private long done;

            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int start, int most) {
                int count = (int) Math.min(most, length - done);
                ImageBytes.this.read(offset + done, into, start, count);
                done += count;
                return count == 0 && most > 0 ? -1 : count;
            }
        };
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }
}
