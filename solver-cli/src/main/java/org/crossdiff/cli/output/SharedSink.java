package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.SharedOutput;

/** One rank's stream into a file that all ranks write at once. */
final class SharedSink extends Sink implements SharedOutput {
    private final Stretches file;
    private final Ranks ranks;

    private SharedSink(Stretches file, ByteBuffer buffer, Ranks ranks) {
        super(file, buffer, 1);
        this.file = file;
        this.ranks = ranks;
        file.moveTo(0, ranks.isLead());
    }

    static SharedSink into(FileChannel channel, ByteBuffer buffer, Ranks ranks) {
        return new SharedSink(new Stretches(channel), buffer, ranks);
    }

    @Override
    public void writeInTurn(long ownBytes, Ranks.Deed<IOException> own) throws IOException {
        drain();
        long[] sums = ranks.sums(ranks.isLead() ? file.position : 0, ownBytes);
        long start = sums[0] + ranks.before(ownBytes);
        file.moveTo(start, true);
        own.run();
        drain();
        if (file.position != start + ownBytes) {
            throw new IllegalStateException("a rank wrote " + (file.position - start) + " bytes, and not " + ownBytes);
        }
        file.moveTo(sums[0] + sums[1], ranks.isLead());
    }

    /** Each rank copies its share. */
    @Override
    void copy(Path source) throws IOException {
        try (FileChannel channel = FileChannel.open(source)) {
            long share = channel.size() / ranks.count() + 1;
            long end = Math.min(channel.size(), share * (ranks.rank() + 1));
            long first = Math.min(end, share * ranks.rank());
            writeInTurn(end - first, () -> {
                for (long next = first; next < end; ) {
                    long moved = channel.transferTo(next, end - next, file);
                    if (moved == 0) {
                        throw new IOException(source + " is cut short");
                    }
                    next += moved;
                }
            });
        }
    }

    /** Returns the CRC-32C of all that the ranks have written. All must ask. */
    int checksum() throws IOException {
        drain();
        file.moveTo(ranks.sum(ranks.isLead() ? file.position : 0), ranks.isLead());
        return Checksums.combined(file.earlier, ranks);
    }

    /** The stretches of the file that this rank writes. Between them it drops what it is given. */
    private static final class Stretches implements WritableByteChannel {
        private final FileChannel channel;
        private final CRC32C current = new CRC32C();
        private long start;
        private long position;
        private boolean speaks;

        /** This rank's part in the checksum of the bytes before {@link #start}. */
        private int earlier;

        Stretches(FileChannel channel) {
            this.channel = channel;
        }

        void moveTo(long next, boolean thenSpeaks) {
            earlier = Checksums.followedBy(earlier, next - start)
                    ^ Checksums.followedBy((int) current.getValue(), next - position);
            current.reset();
            start = next;
            position = next;
            speaks = thenSpeaks;
        }

        @Override
        public int write(ByteBuffer bytes) throws IOException {
            int length = bytes.remaining();
            if (speaks) {
                current.update(bytes.duplicate());
                while (bytes.hasRemaining()) {
                    position += channel.write(bytes, position);
                }
            }
            bytes.position(bytes.limit());
            return length;
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
