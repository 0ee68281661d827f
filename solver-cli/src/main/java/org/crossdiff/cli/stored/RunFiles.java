package org.crossdiff.cli.stored;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.FormulaException;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** What the other files in a run's folder tell of a field file. Any of them may be missing. */
public record RunFiles(Path folder) {

    public static RunFiles beside(Path file) {
        return new RunFiles(file.resolveSibling(""));
    }

    /** A folder of reference results need not have a summary. */
    Map<String, String> summary() {
        Path file = folder.resolve(RunNames.SUMMARY);
        try {
            return Files.exists(file) ? readSummary() : Map.of();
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
            throw new UserError(
                    folder.resolve(RunNames.SUMMARY) + " has a damaged mesh.area; restore it, or remove it");
        }
    }

    /** Returns the text of each plain entry in the summary. */
    public Map<String, String> readSummary() throws IOException {
        Map<String, String> entries = new HashMap<>();
        try (JsonParser json =
                new JsonFactory().createParser(folder.resolve(RunNames.SUMMARY).toFile())) {
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                json.nextToken();
                entries.put(key, key.equals("time") ? Double.toString(json.getDoubleValue()) : json.getText());
                json.skipChildren();
            }
        }
        return entries;
    }

    /** Returns the summary, or refuses a run that did not complete. */
    public Map<String, String> ofCompletedRun() {
        Map<String, String> summary = summary();
        String status = summary.getOrDefault("status", "completed");
        if (!status.equals("completed")) {
            throw new UserError(folder + ": the run did not complete (its status is \"" + status
                    + "\"); finish it with --resume, or name one of its files");
        }
        return summary;
    }

    public boolean hasFields() {
        return Files.exists(folder.resolve(RunNames.FINAL_TABLE)) || Files.exists(folder.resolve(RunNames.INDEX));
    }

    /** Returns the time that the index gives a frame, or NaN. */
    public double timeInIndex(int frame) {
        try {
            return VtkIndex.read(folder.resolve(RunNames.INDEX)).stream()
                    .filter(entry ->
                            RunNames.frameOf(String.valueOf(entry.file().getFileName())) == frame)
                    .mapToDouble(VtkIndex.Entry::time)
                    .findAny()
                    .orElse(Double.NaN);
        } catch (UserError e) {
            return Double.NaN;
        }
    }

    /** Finds the outlines of a table's cells, in a VTK frame or else in the case's mesh file. */
    Optional<CellShapes> outlinesOf(Places cells) {
        return outlinesInFrame()
                .filter(outlines -> outlines.match(cells))
                .or(() -> outlinesInMeshFile().filter(outlines -> outlines.match(cells)));
    }

    private Optional<CellShapes> outlinesInFrame() {
        try (Stream<Path> files = Files.list(folder.toAbsolutePath())) {
            return files.filter(file -> file.toString().endsWith(".vtu"))
                    .filter(file -> RunNames.frameOf(String.valueOf(file.getFileName())) >= 0)
                    .min(Path::compareTo)
                    .map(file -> VtkSamples.shapes(new VtkFile(file, false)));
        } catch (IOException | UserError e) {
            return Optional.empty();
        }
    }

    private Optional<CellShapes> outlinesInMeshFile() {
        try {
            Optional<Path> file = meshFile().filter(Files::isRegularFile);
            return file.isEmpty()
                    ? Optional.empty()
                    : Optional.of(CellShapes.of(UnstructuredMesh.readGmsh(file.get())));
        } catch (IOException | InvalidInputException | InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** The summary lists the real paths of the case's files, the mesh first if there is one. */
    private Optional<Path> meshFile() throws IOException {
        try (JsonParser json =
                new JsonFactory().createParser(folder.resolve(RunNames.SUMMARY).toFile())) {
            while (json.nextToken() != null) {
                if (json.currentToken() == JsonToken.START_OBJECT && "input_files".equals(json.currentName())) {
                    return Optional.ofNullable(json.nextFieldName()).map(Path::of);
                }
            }
            return Optional.empty();
        }
    }
}
