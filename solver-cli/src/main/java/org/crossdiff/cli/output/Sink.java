package org.crossdiff.cli.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.CellOrder;
import org.crossdiff.internal.share.Share;

/** A buffered stream into a file that also takes arrays of numbers, little-endian. It writes whole blocks only. */
public class Sink extends OutputStream {
    private static final int SMALL_BUFFER = 1 << 10;

    private final WritableByteChannel channel;
    private final ByteBuffer buffer;
    private final int block;

    /** Writes a range of a share's own cells. */
    @FunctionalInterface
    interface Cells {
        void write(Sink sink, int from, int to) throws IOException;
    }

    /** {@code block} is what direct I/O asks for, and otherwise 1. */
    Sink(WritableByteChannel channel, ByteBuffer buffer, int block) {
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

    void float64(double[] values, int from, int to) throws IOException {
        for (int next = from; next < to; ) {
            int count = room(Double.BYTES, to - next);
            buffer.asDoubleBuffer().put(values, next, count);
            buffer.position(buffer.position() + count * Double.BYTES);
            next += count;
        }
    }

    void float64(IntToDoubleFunction values, int from, int to) throws IOException {
        for (int next = from; next < to; next++) {
            room(Double.BYTES, 1);
            buffer.putDouble(values.applyAsDouble(next));
        }
    }

    /** Writes all of a file. */
    void copy(Path file) throws IOException {
        Files.copy(file, this);
    }

    /** Writes the cells of all ranks in the order of the mesh. {@code ownBytes} gives the length of this rank's. */
    void cells(Share share, Ranks.Section<Long, IOException> ownBytes, Cells cells) throws IOException {
        CellOrder.write(share, this, ownBytes, (from, to, out) -> {
            if (out instanceof Sink sink) {
                cells.write(sink, from, to);
            } else {
                writeTo(out, cells, from, to);
            }
        });
    }

    private static void writeTo(OutputStream out, Cells cells, int from, int to) throws IOException {
        Sink sink = new Sink(Channels.newChannel(out), ByteBuffer.allocate(SMALL_BUFFER), 1);
        cells.write(sink, from, to);
        sink.drain();
    }

    /** Writes what is left as whole blocks, and returns how many bytes that adds to the file's true length. */
    int finish() throws IOException {
        int padding = Math.floorMod(-buffer.position(), block);
        buffer.position(buffer.position() + padding);
        drain();
        return padding;
    }

    /** Returns how many of the wanted items fit in the buffer, having made room for at least one. */
    private int room(int itemBytes, int wanted) throws IOException {
        if (buffer.remaining() < itemBytes) {
            drain();
        }
        return Math.min(wanted, buffer.remaining() / itemBytes);
    }

    void drain() throws IOException {
        int end = buffer.position();
        buffer.position(0).limit(end / block * block);
        while (buffer.hasRemaining()) {
            channel.write(buffer);
        }
        buffer.limit(end).compact();
    }
}
