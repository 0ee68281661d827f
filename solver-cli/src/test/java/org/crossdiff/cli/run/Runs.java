package org.crossdiff.cli.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.crossdiff.cli.Main;

/** Runs one case file as a user would, and reads what it wrote. */
record Runs(Path caseFile) {
    static final String CASE = """
            species = ["A", "B", "C"]
            friction = { A.B = 0.1, A.C = 0.2, B.C = 2.0 }
            [mesh]
            cells = [6, 5]
            [initial]
            A = "0.1 + 0.4*x"
            B = "0.1 + 0.3*y"
            C = "rest"
            [time]
            end = 0.01
            step = 0.001
            [output]
            every = 0.004
            formats = ["vtk", "csv"]
            [boundary.left]
            fractions = { A = 0.5, B = 0.25, C = "rest" }
            [[reaction]]
            equation = "A + B -> 2 C"
            rate = 3
            [[probe]]
            name = "corner"
            at = [0.01, 0.01]
            """;

    static Runs of(Path folder, String text) throws IOException {
        return new Runs(Files.writeString(folder.resolve("case.toml"), text));
    }

    /** Returns the command's arguments. A word with "=" is given to --set. */
    List<String> arguments(Path out, String... words) {
        List<String> arguments = new ArrayList<>(List.of("run", caseFile.toString(), "--out", out.toString()));
        for (String word : words) {
            arguments.add(word.startsWith("--") ? word : "--set=" + word);
        }
        return arguments;
    }

    int call(StringWriter messages, Path out, String... words) {
        int status = Main.execute(
                new PrintWriter(messages),
                new PrintWriter(messages),
                arguments(out, words).toArray(String[]::new));
        assertFalse(messages.toString().contains("internal fault"), messages.toString());
        return status;
    }

    /** Returns the messages of a run that must end with this status. */
    String expect(int status, Path out, String... words) {
        StringWriter messages = new StringWriter();
        assertEquals(status, call(messages, out, words), messages::toString);
        return messages.toString();
    }

    /** Returns the bytes of every file, by name. */
    static Map<String, String> files(Path folder) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                contents.put(file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return contents;
    }

    /** Checks that two folders hold the same files, apart from those that record wall times. */
    static void assertSameResults(Path expected, Path actual) throws IOException {
        List<Map<String, String>> both = List.of(files(expected), files(actual));
        for (Map<String, String> files : both) {
            files.keySet().removeAll(List.of("summary.json", "report.html", Checkpoints.LATEST, Checkpoints.PREVIOUS));
        }
        assertEquals(both.get(0).keySet(), both.get(1).keySet());
        both.get(0).forEach((name, bytes) -> assertEquals(bytes, both.get(1).get(name), name));
        for (String key : List.of("status", "steps", "newton_iterations", "linear_iterations", "balance_correction")) {
            assertEquals(summary(expected, key), summary(actual, key), key);
        }
    }

    static double[] column(Path file, String name) throws IOException {
        List<String> lines = Files.readAllLines(file);
        int index = Arrays.asList(lines.get(0).split(",", -1)).indexOf(name);
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }

    static String summary(Path folder, String key) throws IOException {
        String rest = Files.readString(folder.resolve("summary.json")).split("\"" + key + "\" : ", 2)[1];
        return rest.lines().findFirst().orElseThrow().replaceAll("^\"|\"?,?$", "");
    }
}
