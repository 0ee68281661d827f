package org.crossdiff.cli.output;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.scheme.BoundaryFace;
import org.crossdiff.internal.share.SharedOutput;
import org.crossdiff.simulation.Simulation;

/** Writes a table of the faces of each boundary. */
public final class BoundaryTables {
    private static final String PREFIX = "boundary-";
    private static final int LONGEST_NAME = 200;

    private BoundaryTables() {}

    /** All ranks must call. */
    public static void write(OutputFolder folder, Case input, Simulation simulation) throws IOException {
        List<String> species = input.mixture().species();
        int dimension = input.mesh().dimension();
        List<String> columns = new ArrayList<>(Axes.NAMES.subList(0, dimension));
        columns.add("area");
        columns.replaceAll(name -> FlowFields.unlike(species, name));
        columns.addAll(species);
        species.forEach(name -> columns.add(name + "_flux"));
        AtomicWriter writer = new AtomicWriter(folder);
        List<List<BoundaryFace>> byBoundary = simulation.ownBoundaryFaces();
        for (int boundary = 0; boundary < byBoundary.size(); boundary++) {
            List<BoundaryFace> faces = byBoundary.get(boundary);
            String name = fileName(input.boundaryNames().get(boundary), boundary);
            writer.prepareTogether(name, sink -> {
                sink.text(Text.csvHeader(columns));
                Ranks.Deed<IOException> rows = () -> {
                    for (BoundaryFace face : faces) {
                        sink.text(row(face));
                    }
                };
                if (sink instanceof SharedOutput shared) {
                    shared.writeInTurn(
                            faces.stream().mapToLong(face -> row(face).length()).sum(), rows);
                } else {
                    rows.run();
                }
            });
            folder.ranks().onLead(() -> writer.publish(List.of(name)));
        }
    }

    /** Tells by its header too, as users have files with such names. */
    public static boolean isOne(Path file) {
        String name = String.valueOf(file.getFileName());
        if (!name.startsWith(PREFIX) || !name.endsWith(".csv")) {
            return name.startsWith(PREFIX) && name.endsWith(".csv" + AtomicWriter.UNFINISHED);
        }
        try (BufferedReader lines = Files.newBufferedReader(file)) {
            return String.valueOf(lines.readLine()).matches("((cell_)*[xyz],)+(cell_)*area,.*_flux_*\"?");
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Writes what a file's name cannot hold everywhere as in a URL. */
    private static String fileName(String boundary, int index) {
        StringBuilder name = new StringBuilder();
        boundary.chars()
                .forEach(c -> name.append(
                        c < ' ' || "%/\\:*?\"<>|".indexOf(c) >= 0
                                ? String.format(Locale.ROOT, "%%%02X", c)
                                : Character.toString(c)));
        return PREFIX
                + (name.toString().getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME ? "%" + (index + 1) : name)
                + ".csv";
    }

    private static String row(BoundaryFace face) {
        return Text.csvRow(Stream.of(face.midpoint(), new double[] {face.area()}, face.fractions(), face.fluxes())
                .flatMapToDouble(Arrays::stream)
                .toArray());
    }
}
