package org.crossdiff.cli.report;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.crossdiff.cli.table.Csv;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.State;

/** States and tables with chosen values, so that a report can be checked without solving anything. */
final class FakeRun {
    interface Fractions {
        double of(int species, int cell);
    }

    private FakeRun() {}

    static State state(long step, Fractions fractions) {
        return (State) Proxy.newProxyInstance(
                State.class.getClassLoader(),
                new Class<?>[] {State.class},
                (self, method, arguments) -> switch (method.getName()) {
                    case "fraction" -> fractions.of((int) arguments[0], (int) arguments[1]);
                    case "step" -> step;
                    case "time" -> step / 8.0;
                    default -> 0L;
                });
    }

    static void writeHistory(Path folder, List<String> species, int steps) throws IOException {
        StringBuilder table = new StringBuilder("step,time,newton_iterations,linear_iterations,relative_entropy,");
        table.append(species.stream().map(name -> Csv.quote("mass_" + name)).collect(Collectors.joining(",")));
        for (int step = 0; step <= steps; step++) {
            table.append("\n" + step + "," + step / 8.0 + ",2,5," + Math.exp(-9.0 * step / steps));
            table.append(",0.25".repeat(species.size()));
        }
        Files.writeString(folder.resolve("history.csv"), table + "\n");
    }

    static Supplier<Report.Outcome> outcome(String text) {
        return () -> new Report.Outcome(
                text,
                text,
                "failed",
                text,
                Mixture.of("A", "B").friction("A", "B", 1).build(),
                "vector",
                2,
                1.5,
                Map.of("assembly", 0.5));
    }
}
