package org.crossdiff.cli.compare;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.crossdiff.cli.compare.Samples.Places;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.FrameFiles;
import org.crossdiff.cli.output.Frames;
import org.crossdiff.cli.output.Summary;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.FormulaException;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** What the other files in a run's folder tell of a field file. Any of them may be missing. */
record RunFiles(Path folder) {

    static RunFiles beside(Path file) {
        return new RunFiles(file.resolveSibling(""));
    }

    /** A folder of reference results need not have a summary. */
    Map<String, String> summary() {
        Path file = folder.resolve(Summary.FILE);
        try {
            return Files.exists(file) ? Summary.read(folder) : Map.of();
        } catch (IOException e) {
            throw new UserError(file + " cannot be read as a run's summary; restore it, or remove it");
        }
    }

    /** Gives a grid the case's coordinates and cross-section, which a frame of version 1.0.0 does not hold. */
    Grid shaped(Grid drawn) {
        TomlTable input = Toml.parse(summary().getOrDefault("case", ""));
        for (Coordinates coordinates : Coordinates.values()) {
            if (coordinates != Coordinates.CARTESIAN
                    && coordinates.name().equalsIgnoreCase(String.valueOf(input.get("mesh.coordinates")))) {
                return drawn.withCoordinates(coordinates);
            }
        }
        Object area = input.get("mesh.area");
        try {
            Formula section = area == null ? null : Formula.parse(area.toString());
            return section == null ? drawn : drawn.withArea(x -> section.at(x, 0, 0, 0));
        } catch (FormulaException e) {
            throw new UserError(folder.resolve(Summary.FILE) + " has a damaged mesh.area; restore it, or remove it");
        }
    }

    /** Returns the time of a frame or of final.csv, or NaN if that is unknown. */
    double timeOf(Path file) {
        String name = String.valueOf(file.getFileName());
        int frame = FrameFiles.numberOf(name);
        try {
            if (name.equals(Frames.FINAL_FILE)) {
                Map<String, String> summary = Summary.read(folder);
                boolean ended = List.of("completed", "failed").contains(summary.getOrDefault("status", ""));
                return ended ? Double.parseDouble(summary.getOrDefault("time", "NaN")) : Double.NaN;
            }
            double listed = frame < 0 ? Double.NaN : timeInIndex(frame);
            return frame >= 0 && Double.isNaN(listed) ? timeInCheckpoint(frame) : listed;
        } catch (IOException e) {
            return Double.NaN;
        }
    }

    private double timeInIndex(int frame) {
        try {
            return VtkIndex.read(folder.resolve(Frames.INDEX_FILE)).stream()
                    .filter(entry ->
                            FrameFiles.numberOf(String.valueOf(entry.file().getFileName())) == frame)
                    .mapToDouble(VtkIndex.Entry::time)
                    .findAny()
                    .orElse(Double.NaN);
        } catch (UserError e) {
            return Double.NaN;
        }
    }

    /** A checkpoint lists the frames before its own step, which is the last frame if the run ended there. */
    private double timeInCheckpoint(int frame) throws IOException {
        try (DataInputStream in = Checkpoint.open(folder.resolve(Checkpoint.FILE))) {
            Checkpoint saved = Checkpoint.read(in);
            if (frame < saved.frameTimes().size()) {
                return saved.frameTimes().get(frame);
            }
            boolean isLast =
                    frame == saved.frameTimes().size() && saved.time() == timeOf(folder.resolve(Frames.FINAL_FILE));
            return isLast ? saved.time() : Double.NaN;
        }
    }

    /** Finds the outlines of a table's cells, in a VTK frame or else in the case's mesh file. */
    Optional<Outlines> outlinesOf(Places cells) {
        return outlinesInFrame()
                .filter(outlines -> outlines.match(cells))
                .or(() -> outlinesInMeshFile().filter(outlines -> outlines.match(cells)));
    }

    private Optional<Outlines> outlinesInFrame() {
        try (Stream<Path> files = Files.list(folder.toAbsolutePath())) {
            return files.filter(file -> file.toString().endsWith(".vtu"))
                    .filter(file -> FrameFiles.numberOf(String.valueOf(file.getFileName())) >= 0)
                    .min(Path::compareTo)
                    .map(file -> VtkSamples.outlines(new VtkFile(file, false)));
        } catch (IOException | UserError e) {
            return Optional.empty();
        }
    }

    private Optional<Outlines> outlinesInMeshFile() {
        try {
            Optional<Path> file = meshFile().filter(Files::isRegularFile);
            return file.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Outlines(
                            UnstructuredMesh.readGmsh(file.get()).geometry().shapes()));
        } catch (IOException | InvalidInputException | InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** The summary lists the real paths of the case's files, the mesh first if there is one. */
    private Optional<Path> meshFile() throws IOException {
        try (JsonParser json =
                new JsonFactory().createParser(folder.resolve(Summary.FILE).toFile())) {
            while (json.nextToken() != null) {
                if (json.currentToken() == JsonToken.START_OBJECT && "input_files".equals(json.currentName())) {
                    return Optional.ofNullable(json.nextFieldName()).map(Path::of);
                }
            }
            return Optional.empty();
        }
    }
}
