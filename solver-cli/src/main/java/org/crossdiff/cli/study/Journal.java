package org.crossdiff.cli.study;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.output.Text;
import org.crossdiff.cli.output.WriteFailure;

/** The runs that a sweep has completed, a line each. They are known by their physics, so a changed case cannot take them up. */
final class Journal implements Closeable {
    static final String FILE = "sweep.journal";
    /** A line that was cut short lacks it. */
    private static final String END = " end";

    private final Map<String, double[]> earlier = new HashMap<>();
    private final Path file;
    private final Writer lines;

    Journal(Path folder) throws IOException {
        file = folder.resolve(FILE);
        for (String line :
                Files.exists(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.<String>of()) {
            if (line.endsWith(END)) {
                recall(line.substring(0, line.length() - END.length()).split(" ", -1));
            }
        }
        lines = Files.newBufferedWriter(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    private void recall(String[] words) {
        if (Arrays.stream(words).skip(1).allMatch(Variation::isNumber)) {
            earlier.put(
                    words[0],
                    Arrays.stream(words)
                            .skip(1)
                            .mapToDouble(Double::parseDouble)
                            .toArray());
        }
    }

    /** Returns the last row of an earlier run of the same case. */
    Optional<double[]> find(Case input) {
        return Optional.ofNullable(earlier.get(key(input)))
                .filter(row -> row.length == new StepColumns(input).names().size());
    }

    synchronized void add(Case input, double[] row) {
        try {
            lines.write(Arrays.stream(row)
                    .mapToObj(Text::number)
                    .collect(Collectors.joining(" ", "\n" + key(input) + " ", END)));
            lines.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(new WriteFailure(file, e).getMessage() + ", then go on with --resume", e);
        }
    }

    private static String key(Case input) {
        return input.fingerprint() + "@" + input.endTime();
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
