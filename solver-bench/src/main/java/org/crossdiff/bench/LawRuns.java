package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The rows of the part on laws that depend on the state. */
final class LawRuns {
    private static final String[] VIGNES = {
        "diffusivity.A.B=1^B * 2^A * 1.5^(C/2)",
        "diffusivity.A.C=3^C * 4^A * 1.5^(B/2)",
        "diffusivity.B.C=0.5^C * 1.5^B * 8^(A/2)"
    };
    private static final String NRTL =
            "activity={ model = 'nrtl', alpha = 0.3, tau = { A = { B = 0.9, C = 0.3 }, B = { A = 0.7, C = -0.4 }, C = { A = 0.5, B = 0.2 } } }";

    private LawRuns() {}

    static TimingTable add(TimingTable table, Path cases, Path scratch) throws IOException {
        Path liquid = cases.resolve("liquid.toml");
        Path reacting = Files.writeString(
                scratch.resolve("reacting.toml"),
                Files.readString(liquid) + "[[reaction]]\nequation = 'A -> B'\nrate = 30\n");
        String inhibited = "reaction.1.rate=100/(1 + 3*A)^2";
        return table.add("ideal", liquid)
                .add("Vignes", liquid, VIGNES)
                .add("Vignes and NRTL", liquid, VIGNES[0], VIGNES[1], VIGNES[2], NRTL)
                .add("a constant rate", reacting)
                .add("an inhibited rate", reacting, inhibited)
                .add("the same on a wall", reacting, inhibited, "reaction.1.on=right");
    }
}
