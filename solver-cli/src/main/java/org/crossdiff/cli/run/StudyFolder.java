package org.crossdiff.cli.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.AtomicWriter;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.cli.output.WriteFailure;
import org.crossdiff.internal.parallel.Ranks;

/** The folder of a study, which no other run can use meanwhile. */
public final class StudyFolder implements Closeable {
    private final FolderLock lock;
    private final OutputFolder folder;

    /** Makes and locks it, so that one that cannot be written shows before the study. Removes an earlier study's files, given by name. */
    public StudyFolder(Path path, List<String> replaced, Console console) throws IOException {
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new UserError("--out " + path + " is not a folder; name a folder, or a new path");
        }
        try {
            Files.createDirectories(path);
        } catch (IOException e) {
            throw new WriteFailure(path, e);
        }
        lock = new FolderLock(path, console);
        lock.adopt();
        folder = new OutputFolder(path, lock.file(), Ranks.ONE);
        for (String name : replaced) {
            Files.deleteIfExists(folder.file(name));
        }
    }

    /** Refuses a folder that holds any of these files. */
    public static void requireNone(Path path, List<String> names, String remedy) {
        if (names.stream().anyMatch(name -> Files.exists(path.resolve(name)))) {
            throw new UserError(path + " holds an earlier study; " + remedy + ", or give another --out");
        }
    }

    public Path path() {
        return folder.path();
    }

    public void write(String name, String text) throws IOException {
        new AtomicWriter(folder).write(name, sink -> sink.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
