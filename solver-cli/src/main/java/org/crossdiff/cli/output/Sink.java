package org.crossdiff.cli.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;

/** A buffered stream into a file that also takes arrays of numbers, little-endian. It writes whole blocks only. */
public final class Sink extends OutputStream {
    private final FileChannel channel;
    private final ByteBuffer buffer;
    private final int block;

    /** {@code block} is what direct I/O asks for, and otherwise 1. */
    Sink(FileChannel channel, ByteBuffer buffer, int block) {
        this.channel = channel;
        this.buffer = buffer.clear().order(ByteOrder.LITTLE_ENDIAN);
        this.block = block;
    }

    @Override
    public void write(int value) throws IOException {
        room(1, 1);
        buffer.put((byte) value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = room(1, length - done);
            buffer.put(bytes, offset + done, count);
            done += count;
        }
    }

    void text(CharSequence text) throws IOException {
        write(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    void int16(int value) throws IOException {
        room(Short.BYTES, 1);
        buffer.putShort((short) value);
    }

    void int64(long value) throws IOException {
        room(Long.BYTES, 1);
        buffer.putLong(value);
    }

    void int32(int[] values, int from, int to) throws IOException {
        for (int next = from; next < to; ) {
            int count = room(Integer.BYTES, to - next);
            buffer.asIntBuffer().put(values, next, count);
            buffer.position(buffer.position() + count * Integer.BYTES);
            next += count;
        }
    }

    void float64(double[] values, int length) throws IOException {
        for (int next = 0; next < length; ) {
            int count = room(Double.BYTES, length - next);
            buffer.asDoubleBuffer().put(values, next, count);
            buffer.position(buffer.position() + count * Double.BYTES);
            next += count;
        }
    }

    /** Writes what is left as whole blocks, and cuts the file back to its true length. */
    void finish() throws IOException {
        long length = channel.position() + buffer.position();
        buffer.position((buffer.position() + block - 1) / block * block);
        drain();
        channel.truncate(length);
    }

    /** Returns how many of the wanted items fit in the buffer, having made room for at least one. */
    private int room(int itemBytes, int wanted) throws IOException {
        if (buffer.remaining() < itemBytes) {
            drain();
        }
        return Math.min(wanted, buffer.remaining() / itemBytes);
    }

    private void drain() throws IOException {
        int end = buffer.position();
        buffer.position(0).limit(end / block * block);
        while (buffer.hasRemaining()) {
            channel.write(buffer);
        }
        buffer.limit(end).compact();
    }
}
