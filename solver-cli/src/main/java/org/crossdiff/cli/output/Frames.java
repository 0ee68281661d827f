package org.crossdiff.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.crossdiff.cli.input.Format;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/**
 * Writes the numbered frames, final.csv and fields.pvd. The solver only copies its state into the one buffer; another
 * thread writes that while the next steps are solved.
 */
public final class Frames implements Closeable {
    public static final String INDEX_FILE = "fields.pvd";
    public static final String FINAL_FILE = "final.csv";

    private static final String PREFIX = "fields-";
    private static final int DIGITS = 4;

    private final Path folder;
    private final Mesh mesh;
    private final double[][] fractions;
    private final double[][][] fluxes;
    private final @Nullable CsvFrame csv;
    private final @Nullable VtkFrame vtk;
    private final AtomicWriter writer;
    private final List<Double> times;
    private final StringBuilder indexEntries = new StringBuilder();
    private final List<Path> unsynced = new ArrayList<>();
    private int unlisted;
    private @Nullable FutureTask<Boolean> writing;

    /** Goes on after the frames of the times given, and lists those in a new index. */
    public Frames(Path folder, Mesh mesh, List<String> species, Set<Format> formats, List<Double> earlier)
            throws IOException {
        this.folder = folder;
        this.mesh = mesh;
        boolean asCsv = formats.contains(Format.CSV);
        boolean asVtk = formats.contains(Format.VTK);
        fractions = new double[asCsv || asVtk ? species.size() : 0][mesh.cellCount()];
        fluxes = new double[asVtk ? species.size() : 0][mesh.dimension()][mesh.cellCount()];
        csv = asCsv ? new CsvFrame(mesh, species) : null;
        vtk = asVtk ? new VtkFrame(mesh, species, fractions, fluxes) : null;
        writer = new AtomicWriter(fractions.length > 0 ? mesh.cellCount() : 0);
        times = new ArrayList<>(earlier);
        for (int frame = 0; frame < times.size(); frame++) {
            if (Files.exists(file(frame, VtkFrame.extension(mesh)))) {
                list(frame, times.get(frame));
            }
        }
        if (unlisted > 0 || Files.exists(folder.resolve(INDEX_FILE))) {
            writeIndex();
        }
    }

    /** Returns the number of the frame that a file of this name holds, or -1 if it is no frame. */
    public static int numberOf(String name) {
        if (!name.startsWith(PREFIX) || !(name.endsWith(".csv") || name.endsWith(".vtr") || name.endsWith(".vtu"))) {
            return -1;
        }
        String digits = name.substring(PREFIX.length(), name.lastIndexOf('.'));
        return digits.matches("[0-9]{4}|[1-9][0-9]{4,8}") ? Integer.parseInt(digits) : -1;
    }

    /** Returns the time of each frame so far. */
    public List<Double> times() {
        return List.copyOf(times);
    }

    /** Starts writing the next frame, once the one before is done. */
    public void add(State state) throws IOException {
        int frame = times.size();
        double time = state.time();
        times.add(time);
        if (fractions.length == 0) {
            return;
        }
        boolean diskIsBehind = writing != null && !writing.isDone();
        await();
        if (diskIsBehind && csv == null) {
            writer.useCache();
        }
        for (int i = 0; i < fractions.length; i++) {
            state.copyFractions(i, fractions[i]);
        }
        if (vtk != null) {
            state.copyFluxes(fluxes);
        }
        writing = new FutureTask<>(() -> write(frame, time));
        new Thread(writing, "crossdiff-writer").start();
    }

    /** Copies the last frame to final.csv. */
    public void writeFinal() throws IOException {
        await();
        if (csv != null) {
            Path last = file(times.size() - 1, ".csv");
            write(folder.resolve(FINAL_FILE), sink -> Files.copy(last, sink));
        }
    }

    /** Reports a failure of the frame in progress, if there has been one, without waiting. */
    public void poll() throws IOException {
        if (writing != null && writing.isDone()) {
            await();
        }
    }

    /** Waits until every frame so far is on the disk itself. */
    public void sync() throws IOException {
        close();
        for (Path file : unsynced) {
            AtomicWriter.sync(file);
        }
        unsynced.clear();
    }

    /** Finishes the frame in progress and the index. */
    @Override
    public void close() throws IOException {
        await();
        if (unlisted > 0) {
            writeIndex();
        }
    }

    private void await() throws IOException {
        FutureTask<Boolean> task = writing;
        writing = null;
        try {
            if (task != null) {
                task.get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while a frame was being written", e);
        }
    }

    private boolean write(int frame, double time) throws IOException {
        if (vtk != null) {
            write(file(frame, VtkFrame.extension(mesh)), vtk);
            list(frame, time);
            // Rewriting a long index for each frame would take time quadratic in their number.
            if (unlisted > frame / 256) {
                writeIndex();
            }
        }
        CsvFrame table = csv;
        if (table != null) {
            write(file(frame, ".csv"), sink -> table.write(sink, fractions));
        }
        return true;
    }

    private void write(Path file, AtomicWriter.Content content) throws IOException {
        writer.write(file, content);
        unsynced.add(file);
    }

    private void list(int frame, double time) {
        Path name = file(frame, VtkFrame.extension(mesh)).getFileName();
        indexEntries.append("<DataSet timestep=\"" + Text.number(time) + "\" part=\"0\" file=\"" + name + "\"/>\n");
        unlisted++;
    }

    private void writeIndex() throws IOException {
        writer.write(folder.resolve(INDEX_FILE), sink -> {
            sink.text("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
            sink.text(indexEntries);
            sink.text("</Collection>\n</VTKFile>\n");
        });
        unlisted = 0;
    }

    private Path file(int frame, String extension) {
        String digits = Integer.toString(frame);
        return folder.resolve(PREFIX + "0".repeat(Math.max(0, DIGITS - digits.length())) + digits + extension);
    }
}
