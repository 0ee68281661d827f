package org.crossdiff.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.Format;
import org.crossdiff.cli.stored.RunNames;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/**
 * Writes the numbered frames, final.csv and fields.pvd. The solver only copies its state into the one buffer. A second
 * thread writes that while the next steps are solved, and a third waits for the disk and names the files.
 * Several ranks write each file together before they go on, and the lead names it.
 */
public final class Frames implements Closeable {
    public static final String INDEX_FILE = RunNames.INDEX;
    public static final String FINAL_FILE = RunNames.FINAL_TABLE;

    public static final String FINAL_ARRAYS = "final.npz";

    /** The most frames that are published together when the disk is behind. */
    private static final int BATCH = 256;

    private record Prepared(int frame, double time) {}

    private final OutputFolder folder;
    private final Ranks ranks;
    private final FrameFiles files;
    private final FrameFields fields;
    private final @Nullable CsvFrame csv;
    private final @Nullable NpzFrame npz;
    private final @Nullable VtkFrame vtk;
    private final AtomicWriter writer;
    private final AtomicWriter indexWriter;
    private final Backlog writing = new Backlog("crossdiff-writer");
    private final Backlog publishing = new Backlog("crossdiff-publisher");
    private final BlockingQueue<Prepared> prepared = new LinkedBlockingQueue<>();
    private final List<Double> times;
    private final StringBuilder indexEntries = new StringBuilder();
    private int unlisted;

    /** Goes on after the frames of the times given, and lists the whole ones in a new index. */
    public Frames(OutputFolder folder, Share share, MaterialCells medium, Case input, List<Double> earlier)
            throws IOException {
        Set<Format> formats = input.formats();
        this.folder = folder;
        ranks = folder.ranks();
        Mesh mesh = share.mesh;
        files = new FrameFiles(folder.path(), mesh);
        fields = new FrameFields(mesh, input);
        csv = formats.contains(Format.CSV) ? new CsvFrame(share, medium, fields.names) : null;
        npz = formats.contains(Format.NPZ) ? new NpzFrame(share, medium, fields) : null;
        vtk = formats.contains(Format.VTK) ? new VtkFrame(share, medium, fields) : null;
        writer = new AtomicWriter(folder, fields.isEmpty() ? 0 : mesh.cellCount());
        indexWriter = new AtomicWriter(folder);
        times = new ArrayList<>(earlier);
        for (int frame = 0; ranks.isLead() && frame < times.size(); frame++) {
            if (files.isWholeXml(files.vtk(frame))) {
                list(frame, times.get(frame));
            }
        }
        if (unlisted > 0 || (ranks.isLead() && Files.exists(folder.file(INDEX_FILE)))) {
            writeIndex();
        }
    }

    /** Returns the time of each frame so far. */
    public List<Double> times() {
        return List.copyOf(times);
    }

    /** Starts writing the next frame, once the one before has left the buffer. */
    public void add(State state) throws IOException {
        int frame = times.size();
        double time = state.time();
        times.add(time);
        if (fields.isEmpty()) {
            return;
        }
        boolean diskIsBehind = writing.isBusy();
        writing.await();
        publishing.poll();
        if (diskIsBehind && csv == null) {
            writer.useCache();
        }
        fields.take(state);
        if (ranks.areSeveral()) {
            write(frame, time);
        } else {
            writing.add(() -> write(frame, time));
        }
    }

    /** Copies the last frame to final.csv and final.npz. */
    public void writeFinal() throws IOException {
        ranks.doTogether(this::finish);
        if (csv != null) {
            copy(files.csv(times.size() - 1), FINAL_FILE);
        }
        if (npz != null) {
            copy(files.npz(times.size() - 1), FINAL_ARRAYS);
        }
    }

    private void copy(String from, String to) throws IOException {
        Path last = folder.file(from);
        writer.prepareTogether(to, sink -> sink.copy(last));
        ranks.onLead(() -> writer.publish(List.of(to)));
    }

    /** Reports a failure of the frames in progress, if there has been one, without waiting. */
    public void poll() throws IOException {
        writing.poll();
        publishing.poll();
    }

    /** Waits until every frame so far is on the disk itself, named and listed. */
    public void finish() throws IOException {
        try {
            writing.await();
        } finally {
            publishing.await();
        }
        if (unlisted > 0) {
            writeIndex();
        }
    }

    @Override
    public void close() throws IOException {
        finish();
    }

    private void write(int frame, double time) throws IOException {
        VtkFrame drawing = vtk;
        if (drawing != null) {
            writer.prepareTogether(files.vtk(frame), sink -> drawing.write(sink, time));
        }
        CsvFrame table = csv;
        if (table != null) {
            writer.prepareTogether(files.csv(frame), sink -> table.write(sink, fields.scalars));
        }
        NpzFrame arrays = npz;
        if (arrays != null) {
            writer.prepareTogether(files.npz(frame), arrays::write);
        }
        if (ranks.isLead()) {
            prepared.add(new Prepared(frame, time));
            publishing.add(this::publish);
        }
    }

    private void publish() throws IOException {
        List<Prepared> batch = new ArrayList<>();
        prepared.drainTo(batch, BATCH);
        List<String> names = new ArrayList<>();
        for (Prepared next : batch) {
            if (vtk != null) {
                names.add(files.vtk(next.frame()));
            }
            if (csv != null) {
                names.add(files.csv(next.frame()));
            }
            if (npz != null) {
                names.add(files.npz(next.frame()));
            }
        }
        writer.publish(names);
        if (vtk != null && !batch.isEmpty()) {
            for (Prepared next : batch) {
                list(next.frame(), next.time());
            }
            // Rewriting a long index for each frame would take time quadratic in their number.
            if (unlisted > batch.get(0).frame() / 256) {
                writeIndex();
            }
        }
    }

    private void list(int frame, double time) {
        indexEntries.append(
                "<DataSet timestep=\"" + Text.number(time) + "\" part=\"0\" file=\"" + files.vtk(frame) + "\"/>\n");
        unlisted++;
    }

    private void writeIndex() throws IOException {
        indexWriter.write(INDEX_FILE, sink -> {
            sink.text("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
            sink.text(indexEntries);
            sink.text("</Collection>\n</VTKFile>\n");
        });
        unlisted = 0;
    }
}
