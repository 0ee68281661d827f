package org.crossdiff.cli.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.crossdiff.cli.input.UserError;

/** Opens what a user names as a result: a run's folder, a frame or a table. */
public final class Stored {
    private Stored() {}

    /** Of a folder, takes the last fields. */
    public static Samples open(Path path) {
        return Files.isDirectory(path) ? lastFields(path) : file(path);
    }

    private static Samples lastFields(Path folder) {
        RunFiles run = new RunFiles(folder);
        String time = run.ofCompletedRun().get("time");
        if (!run.hasFields()) {
            throw new UserError(folder + " has neither " + RunNames.FINAL_TABLE + " nor " + RunNames.INDEX
                    + "; name the folder of a run that had \"csv\" or \"vtk\" in output.formats");
        }
        Path table = folder.resolve(RunNames.FINAL_TABLE);
        Samples fields = file(Files.exists(table) ? table : folder.resolve(RunNames.INDEX));
        double end = time == null ? fields.time() : Double.parseDouble(time);
        if (fields.time() < end) {
            throw new UserError(folder + ": the run reached t = " + end + ", but its last frame is of t = "
                    + fields.time() + "; name that frame, or run again with \"csv\" or \"vtk\" in output.formats");
        }
        return fields.at(end);
    }

    /** Returns whether a path is read as a table. */
    public static boolean isTable(Path path) {
        return !Files.isDirectory(path) && !name(path).matches(".*[.](pvd|vtr|vtu|npz)");
    }

    private static Samples file(Path file) {
        if (!Files.exists(file)) {
            throw new UserError(file + " does not exist; name a run's folder, a CSV table or a VTK frame");
        }
        if (name(file).endsWith(".npz")) {
            throw new UserError(file + " is for NumPy, and is not read back; name a CSV table or a VTK frame");
        }
        if (name(file).endsWith(".pvd")) {
            List<VtkIndex.Entry> frames = VtkIndex.read(file);
            VtkIndex.Entry last = frames.get(frames.size() - 1);
            return VtkSamples.read(last.file()).at(last.time());
        }
        return isTable(file) ? TableSamples.read(file) : VtkSamples.read(file);
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    }
}
