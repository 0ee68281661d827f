package org.crossdiff.cli.output;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.crossdiff.internal.parallel.Ranks;

/**
 * What a checkpoint file says of the run, before the solver's own state. docs/restart.md gives the layout.
 *
 * @param fingerprint the digest of the case's physics
 * @param tables where history.csv and probes.csv end, with this step's rows
 * @param frameTimes the times of the frames before this step
 */
public record Checkpoint(
        String fingerprint, long step, double time, History.Position tables, List<Double> frameTimes, Totals totals) {

    /** The latest checkpoint in a run's folder. */
    public static final String FILE = "checkpoint.bin";

    private static final byte[] MAGIC = "CROSSDIFF-CKPT\r\n".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 2;

    /** Writes the solver's state. */
    @FunctionalInterface
    public interface Payload {
        void save(OutputStream out) throws IOException;
    }

    /** Writes the whole file. Of several ranks, only the lead need know what comes before the payload. */
    public void write(OutputStream file, Payload payload) throws IOException {
        if (file instanceof SharedSink shared) {
            writeContents(shared, payload);
            new DataOutputStream(file).writeInt(shared.checksum());
        } else {
            CRC32C checksum = new CRC32C();
            writeContents(new CheckedOutputStream(file, checksum), payload);
            new DataOutputStream(file).writeInt((int) checksum.getValue());
        }
    }

    private void writeContents(OutputStream stream, Payload payload) throws IOException {
        DataOutputStream out = new DataOutputStream(stream);
        out.write(MAGIC);
        out.writeInt(VERSION);
        out.writeUTF(fingerprint);
        out.writeLong(step);
        out.writeDouble(time);
        for (StepTable.Mark mark : List.of(tables.history(), tables.probes())) {
            out.writeLong(mark.length());
            out.writeInt(mark.checksum());
        }
        out.writeInt(frameTimes.size());
        for (double frameTime : frameTimes) {
            out.writeDouble(frameTime);
        }
        writeTotals(out);
        payload.save(stream);
    }

    private void writeTotals(DataOutputStream out) throws IOException {
        out.writeLong(totals.newtonIterations());
        out.writeLong(totals.linearIterations());
        out.writeDouble(totals.seconds());
        out.writeInt(totals.phaseSeconds().size());
        for (Map.Entry<String, Double> phase : totals.phaseSeconds().entrySet()) {
            out.writeUTF(phase.getKey());
            out.writeDouble(phase.getValue());
        }
        out.writeDouble(totals.balanceCorrection());
    }

    /** Opens a file for {@link #read}, after checking every byte of it. The exception says what is wrong. */
    public static DataInputStream open(Path file) throws IOException {
        return open(file, Ranks.ONE);
    }

    /** The same for all ranks, each of which checks its share. */
    public static DataInputStream open(Path file, Ranks ranks) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long checked = channel.size() - Integer.BYTES;
            if (checked < MAGIC.length) {
                throw new IOException("it is cut short");
            }
            ByteBuffer stored = ByteBuffer.allocate(Integer.BYTES);
            channel.read(stored, checked);
            if (stored.getInt(0) != Checksums.of(channel, checked, ranks)) {
                throw new IOException("it is damaged: its checksum is wrong");
            }
        }
        return new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16));
    }

    /** Returns the format version of a file that {@link #read} accepts. */
    public static int versionOf(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
            in.skipNBytes(MAGIC.length);
            return in.readInt();
        }
    }

    /** Reads up to the solver's state. */
    public static Checkpoint read(DataInputStream in) throws IOException {
        if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
            throw new IOException("it is no crossdiff checkpoint");
        }
        int version = in.readInt();
        if (version < 1 || version > VERSION) {
            throw new IOException("it has format version " + version + ", which needs a newer crossdiff");
        }
        String fingerprint = in.readUTF();
        long step = in.readLong();
        double time = in.readDouble();
        History.Position tables = new History.Position(readMark(in), readMark(in));
        // Lists grow as they are read, so a false count meets the file's end before it costs memory.
        List<Double> frameTimes = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            frameTimes.add(in.readDouble());
        }
        return new Checkpoint(fingerprint, step, time, tables, frameTimes, readTotals(in, version));
    }

    private static StepTable.Mark readMark(DataInputStream in) throws IOException {
        StepTable.Mark mark = new StepTable.Mark(in.readLong(), in.readInt());
        if (mark.length() < 0) {
            throw new IOException("it gives a table a negative length");
        }
        return mark;
    }

    private static Totals readTotals(DataInputStream in, int version) throws IOException {
        long newtonIterations = in.readLong();
        long linearIterations = in.readLong();
        double seconds = in.readDouble();
        Map<String, Double> phases = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            phases.put(in.readUTF(), in.readDouble());
        }
        return new Totals(newtonIterations, linearIterations, seconds, phases, version < 2 ? 0 : in.readDouble());
    }
}
