package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.crossdiff.internal.parallel.Ranks;

/** The CRC-32C of a file whose stretches different ranks have seen. It is the sum of theirs, each multiplied by x to the bits after it. */
final class Checksums {
    private static final int BATCH = 1 << 16;

    /** With the bits reversed, as the checksum has them: the polynomial, and x⁸. */
    private static final int CASTAGNOLI = 0x82F63B78;

    private static final int ONE_BYTE = 1 << 23;

    private Checksums() {}

    /** Reads a range of a file. */
    static CRC32C of(FileChannel channel, long from, long to) throws IOException {
        CRC32C checksum = new CRC32C();
        ByteBuffer buffer = ByteBuffer.allocate(BATCH);
        for (long done = from; done < to; done += buffer.limit()) {
            if (channel.read(buffer.clear().limit((int) Math.min(BATCH, to - done)), done) < 0) {
                throw new IOException("it is cut short");
            }
            checksum.update(buffer.flip());
        }
        return checksum;
    }

    /** Has each rank read its share of a file's first bytes. */
    static int of(FileChannel channel, long length, Ranks ranks) throws IOException {
        long share = length / ranks.count() + 1;
        long end = Math.min(length, share * (ranks.rank() + 1));
        return combined(
                followedBy(
                        (int) of(channel, Math.min(end, share * ranks.rank()), end)
                                .getValue(),
                        length - end),
                ranks);
    }

    static int combined(int own, Ranks ranks) {
        return Arrays.stream(ranks.join(own)).mapToInt(part -> (int) part).reduce(0, (a, b) -> a ^ b);
    }

    /** Returns the part of a stretch in the checksum of it and so many more bytes. */
    static int followedBy(int checksum, long bytes) {
        int product = checksum;
        int power = ONE_BYTE;
        for (long left = bytes; left > 0; left >>= 1) {
            product = (left & 1) == 0 ? product : times(product, power);
            power = times(power, power);
        }
        return product;
    }

    private static int times(int a, int b) {
        int product = 0;
        int multiple = b;
        for (int bit = Integer.SIZE - 1; bit >= 0; bit--) {
            product ^= ((a >>> bit) & 1) == 0 ? 0 : multiple;
            multiple = (multiple >>> 1) ^ ((multiple & 1) == 0 ? 0 : CASTAGNOLI);
        }
        return product;
    }
}
