package org.crossdiff.cli.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.AtomicWriter;
import org.crossdiff.cli.output.BoundaryTables;
import org.crossdiff.cli.output.Frames;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.cli.output.Summary;
import org.crossdiff.cli.output.WriteFailure;
import org.crossdiff.cli.report.Report;
import org.crossdiff.cli.stored.RunNames;
import org.crossdiff.internal.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/** The output folder. It knows which names a run writes, and removes no others. Of several ranks, only the lead looks at it or changes it. */
final class RunFolder implements Closeable {
    private static final List<String> FIXED_NAMES = List.of(
            Checkpoints.PREVIOUS,
            Checkpoints.LATEST,
            History.FILE,
            History.PROBES_FILE,
            Frames.INDEX_FILE,
            Frames.FINAL_FILE,
            Frames.FINAL_ARRAYS,
            Summary.FILE);

    private final Path path;
    private final Console console;
    private final Ranks ranks;
    private @Nullable FolderLock lock;

    /** Locks the folder if it exists. A new one is made only by {@link #claim}, once the input is known to be good. */
    RunFolder(Path path, Console console, Ranks ranks) throws IOException {
        this.path = path;
        this.console = console;
        this.ranks = ranks;
        if (!ranks.isLead()) {
            return;
        }
        Path existing = path.toAbsolutePath();
        while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = existing.getParent();
        }
        if (existing != null && !Files.isDirectory(existing)) {
            throw new UserError("--out " + path + ": " + existing + " is not a folder; name a folder, or a new path");
        }
        lock = Files.isDirectory(path) ? new FolderLock(path, console) : null;
    }

    Path path() {
        return path;
    }

    /** Returns the way to write here, once the folder is claimed. */
    OutputFolder output() {
        return new OutputFolder(
                path, ranks.isLead() ? Objects.requireNonNull(lock).file() : null, ranks);
    }

    /** Refuses a case that reads one of the files that its run would replace. */
    void requireNoInputs(Case input) throws IOException {
        for (Path file : hasResults() ? input.inputFiles() : List.<Path>of()) {
            if (path.toRealPath().equals(file.getParent()) && isRunFile(String.valueOf(file.getFileName()))) {
                throw new UserError(input.file() + " reads " + file + ", which this run would replace; copy that file"
                        + " elsewhere, or choose another folder with --out");
            }
        }
    }

    private boolean isRunFile(String name) {
        String finished = isUnfinished(name) ? name.substring(0, name.lastIndexOf('.')) : name;
        return FIXED_NAMES.contains(finished)
                || Report.FILES.contains(finished)
                || RunNames.frameOf(finished) >= 0
                || BoundaryTables.isOne(path.resolve(name));
    }

    boolean hasResults() throws IOException {
        for (String name : runFiles()) {
            if (!isUnfinished(name)) {
                return true;
            }
        }
        return false;
    }

    void requireNoResults() throws IOException {
        if (hasResults()) {
            throw new UserError(path + " holds earlier results; continue them with --resume, replace them with"
                    + " --overwrite, or choose another folder with --out");
        }
    }

    /** Makes the folder ready for writing. */
    void claim() throws IOException {
        if (!ranks.isLead()) {
            return;
        }
        if (lock == null) {
            try {
                Files.createDirectories(path);
            } catch (IOException e) {
                throw new WriteFailure(path, e);
            }
            lock = new FolderLock(path, console);
            requireNoResults();
        }
        lock.adopt();
    }

    /** Removes all earlier results, in an order that leaves the folder fit to resume at any moment. */
    void clear() throws IOException {
        List<String> names = runFiles();
        for (String name : List.of(Checkpoints.PREVIOUS, Checkpoints.LATEST)) {
            remove(name);
        }
        for (String name : names) {
            if (!name.equals(Summary.FILE)) {
                remove(name);
            }
        }
        remove(Summary.FILE);
    }

    /** Removes what was written after a checkpoint, which the run is about to write again. */
    void rewind(int framesKept, boolean keepFinal) throws IOException {
        for (String name : runFiles()) {
            if (isUnfinished(name)
                    || RunNames.frameOf(name) >= framesKept
                    || (!keepFinal
                            && (name.equals(Frames.FINAL_FILE)
                                    || name.equals(Frames.FINAL_ARRAYS)
                                    || BoundaryTables.isOne(path.resolve(name))))) {
                remove(name);
            }
        }
    }

    void remove(String name) throws IOException {
        if (!ranks.isLead()) {
            return;
        }
        Path file = output().file(name);
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new WriteFailure(file, e);
        }
    }

    private List<String> runFiles() throws IOException {
        List<String> names = new ArrayList<>();
        if (lock != null) {
            output().requireOwn();
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
                for (Path entry : entries) {
                    String name = entry.getFileName().toString();
                    if (isRunFile(name) && !Files.isDirectory(entry)) {
                        names.add(name);
                    }
                }
            }
        }
        return names;
    }

    private static boolean isUnfinished(String name) {
        return name.endsWith(AtomicWriter.UNFINISHED);
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            FolderLock held = lock;
            lock = null;
            held.close();
        }
    }
}
