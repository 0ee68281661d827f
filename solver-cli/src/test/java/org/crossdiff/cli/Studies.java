package org.crossdiff.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.crossdiff.cli.table.CsvTable;

/** A case in a folder of its own, and the commands on it. */
record Studies(Path folder) {
    /** A slab with a first-order reaction, whose flow is -sqrt(k) tanh sqrt(k). */
    static final String SLAB = """
         species = ["A", "B"]
         diffusivity.A.B = 1
         mesh.cells = [40]
         initial = { A = 0.5, B = "rest" }
         boundary.right.fractions = { A = 1, B = 0 }
         reaction = [{ equation = "A -> B", rate = 4 }]
         time.end = "steady"
         """;

    /** A well-mixed cell, in which A is a/(1 + k dt)^steps. */
    static final String DECAY = """
         species = ["A", "B"]
         parameters = { a = 0.8, k = 1, m = 1 }
         diffusivity.A.B = 1
         mesh.cells = [2]
         initial = { A = "a", B = "rest" }
         reaction = [{ equation = "A -> B", rate = "k*m" }]
         time = { end = 1, step = 0.05 }
         probe = [{ name = "p", where = "x > 0" }]
         """;

    Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Runs a command on a case, with results in the folder's "out". */
    Invocation call(String command, String text, Object... flags) throws IOException {
        return into("out", command, text, flags);
    }

    Invocation into(String out, String command, String text, Object... flags) throws IOException {
        return Invocation.of(Stream.concat(
                        Stream.of(command, write("case.toml", text), "--out", folder.resolve(out)), Stream.of(flags))
                .toArray());
    }

    String read(String name) throws IOException {
        return Files.readString(folder.resolve(name));
    }

    /** What is no number is NaN. */
    double[] column(String name, String header) {
        CsvTable table = CsvTable.read(folder.resolve(name));
        return table.columnWithText(table.indexOf(header));
    }
}
