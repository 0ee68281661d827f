package org.crossdiff.internal.share;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.crossdiff.internal.parallel.Ranks;

/** Writes the ranks' cells to one stream, in the order of the whole mesh. */
public final class CellOrder {
    /** The cells of the whole mesh that pass through the lead at a time. */
    private static final int BATCH = 1 << 18;

    /** Writes a range of own cells. */
    @FunctionalInterface
    public interface Writer {
        void write(int from, int to, OutputStream out) throws IOException;
    }

    private CellOrder() {}

    /**
     * All ranks must call. Where the stream is a {@link SharedOutput} and each rank's cells follow one another, each writes its
     * own. Otherwise they pass through the lead, and the other ranks' streams get nothing.
     *
     * @param ownBytes gives what the writer makes of all of this rank's cells
     */
    public static void write(Share share, OutputStream out, Ranks.Section<Long, IOException> ownBytes, Writer writer)
            throws IOException {
        int first = share.firstOfRun(0);
        if (!share.ranks.areSeveral()) {
            writer.write(first, first + share.runLength(), out);
        } else if (share.runs() == 1 && out instanceof SharedOutput shared) {
            shared.writeInTurn(ownBytes.get(), () -> writer.write(first, first + share.runLength(), out));
        } else {
            for (long from = 0; from < share.whole.totalCells(); from += BATCH) {
                passOn(
                        share.ranks
                                .deliver(new TreeMap<>(Map.of(0, pieces(share, from, from + BATCH, writer))))
                                .values(),
                        out);
            }
        }
    }

    /** Returns the own cells in a range of numbers, as pieces: the first number, the length in bytes, and those. */
    private static byte[] pieces(Share share, long from, long to, Writer writer) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream pieces = new DataOutputStream(bytes);
        ByteArrayOutputStream piece = new ByteArrayOutputStream();
        for (int run = (int) (from / share.runPeriod()); run < share.runs() && run * share.runPeriod() < to; run++) {
            int first = share.firstOfRun(run);
            long number = share.number(first);
            long low = Math.max(0, from - number);
            long high = Math.min(share.runLength(), to - number);
            if (low < high) {
                piece.reset();
                writer.write(first + (int) low, first + (int) high, piece);
                pieces.writeLong(number + low);
                pieces.writeInt(piece.size());
                piece.writeTo(pieces);
            }
        }
        return bytes.toByteArray();
    }

    private static void passOn(Collection<byte[]> byRank, OutputStream out) throws IOException {
        SortedMap<Long, ByteBuffer> pieces = new TreeMap<>();
        for (byte[] bytes : byRank) {
            for (ByteBuffer all = ByteBuffer.wrap(bytes); all.hasRemaining(); ) {
                long number = all.getLong();
                int length = all.getInt();
                pieces.put(number, ByteBuffer.wrap(bytes, all.position(), length));
                all.position(all.position() + length);
            }
        }
        for (ByteBuffer piece : pieces.values()) {
            out.write(piece.array(), piece.arrayOffset() + piece.position(), piece.remaining());
        }
    }
}
