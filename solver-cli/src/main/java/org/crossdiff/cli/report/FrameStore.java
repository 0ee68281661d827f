package org.crossdiff.cli.report;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.crossdiff.cli.output.Disk;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.cli.output.WriteFailure;

/** The packed frames of a run, on disk. A record is a step, a length, that many bytes, and a checksum of them all. */
final class FrameStore {
    static final String FILE = "report.frames";

    private static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;
    private static final int MAX_FRAME_BYTES = 1 << 22;
    /** After this many frames, one is kept only if it comes 1/this of the run later, so the file grows as a log. */
    private static final int DENSE_FRAMES = 1024;

    private record Entry(long step, long offset, int length) {}

    private final OutputFolder folder;
    private final List<Entry> entries = new ArrayList<>();
    private long end;

    private FrameStore(OutputFolder folder) {
        this.folder = folder;
    }

    /** Opens or creates a store, and cuts off all from the first record that is damaged or after {@code step}. */
    static FrameStore open(OutputFolder folder, long step) throws IOException {
        FrameStore store = new FrameStore(folder);
        Path file = folder.file(FILE);
        try (RandomAccessFile data = new RandomAccessFile(file.toFile(), "rw")) {
            while (store.acceptNext(data, step)) {
                data.seek(store.end);
            }
            data.setLength(store.end);
        }
        return store;
    }

    private boolean acceptNext(RandomAccessFile data, long lastWanted) throws IOException {
        long left = data.length() - end - HEADER_BYTES - Integer.BYTES;
        if (left < 0) {
            return false;
        }
        long step = data.readLong();
        int length = data.readInt();
        if (step > lastWanted || length < 0 || length > Math.min(left, MAX_FRAME_BYTES)) {
            return false;
        }
        byte[] frame = new byte[length];
        data.readFully(frame);
        boolean intact = data.readInt() == checksum(step, frame);
        if (intact) {
            note(step, length);
        }
        return intact;
    }

    /** Returns the step of the last frame, or -1. */
    long lastStep() {
        return entries.isEmpty() ? -1 : entries.get(entries.size() - 1).step();
    }

    boolean wants(long step) {
        return step - lastStep() > (entries.size() < DENSE_FRAMES ? 0 : step / DENSE_FRAMES);
    }

    void append(long step, byte[] frame) throws IOException {
        ByteBuffer record = ByteBuffer.allocate(HEADER_BYTES + frame.length + Integer.BYTES);
        record.putLong(step).putInt(frame.length).put(frame).putInt(checksum(step, frame));
        Path file = folder.file(FILE);
        try (RandomAccessFile data = new RandomAccessFile(file.toFile(), "rw")) {
            data.seek(end);
            data.write(record.array());
        } catch (IOException e) {
            throw new WriteFailure(file, e);
        }
        note(step, frame.length);
    }

    void sync() throws IOException {
        Path file = folder.file(FILE);
        try {
            Disk.sync(file);
        } catch (IOException e) {
            throw new WriteFailure(file, e);
        }
    }

    /** Returns whether it holds fewer frames than it would have kept of so many. */
    boolean lacksSomeOf(int offered) {
        return entries.size() < Math.min(offered, DENSE_FRAMES);
    }

    /** Returns whether {@link #spreadWithin} may lack some of the frames that were offered. */
    boolean isThinned(int bytes) {
        return entries.size() > DENSE_FRAMES || bytesOf(entries) > bytes;
    }

    /** Reads the first and last frame, and as many evenly spaced ones between them as fit. */
    List<byte[]> spreadWithin(int bytes) throws IOException {
        List<Entry> chosen = entries;
        while (chosen.size() > 2 && bytesOf(chosen) > bytes) {
            chosen = spread(chosen.size() - Math.max(1, chosen.size() / 20));
        }
        List<byte[]> frames = new ArrayList<>();
        try (RandomAccessFile data = new RandomAccessFile(folder.file(FILE).toFile(), "r")) {
            for (Entry entry : chosen) {
                byte[] frame = new byte[entry.length()];
                data.seek(entry.offset());
                data.readFully(frame);
                frames.add(frame);
            }
        }
        return frames;
    }

    private List<Entry> spread(int count) {
        List<Entry> chosen = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            chosen.add(entries.get((int) (i * (entries.size() - 1) / (count - 1))));
        }
        return chosen;
    }

    private void note(long step, int length) {
        entries.add(new Entry(step, end + HEADER_BYTES, length));
        end += HEADER_BYTES + length + Integer.BYTES;
    }

    private static long bytesOf(List<Entry> entries) {
        long bytes = 0;
        for (Entry entry : entries) {
            bytes += entry.length();
        }
        return bytes;
    }

    private static int checksum(long step, byte[] frame) {
        CRC32 crc = new CRC32();
        crc.update(ByteBuffer.allocate(Long.BYTES).putLong(step).array());
        crc.update(frame);
        return (int) crc.getValue();
    }
}
