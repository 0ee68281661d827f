package org.crossdiff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the README's Java example in a JVM of its own, with and without the vector module. */
class ReadmeTest {
    @TempDir
    Path folder;

    @Test
    void theExampleRunsAndTheScalarFallbackSaysSoAndAgrees() throws IOException, InterruptedException {
        String readme = Files.readString(Path.of("..", "README.md"));
        int start = readme.indexOf("```java\n") + "```java\n".length();
        String example = readme.substring(start, readme.indexOf("```", start));
        Files.writeString(folder.resolve("Example.java"), """
                import org.crossdiff.mesh.*;
                import org.crossdiff.model.*;
                import org.crossdiff.simulation.*;
                class Example { public static void main(String[] arguments) { %s } }
                """.formatted(example));

        List<String> vector = run("--add-modules=jdk.incubator.vector");
        assertEquals(101, vector.size());
        assertTrue(entropy(vector.get(100)) > 0 && entropy(vector.get(100)) < entropy(vector.get(0)) / 2);
        assertEquals(vector, run());
        assertTrue(Files.readString(folder.resolve("errors")).contains("scalar kernel"));
    }

    private static double entropy(String line) {
        return Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1));
    }

    private List<String> run(String... flags) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(flags));
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path"),
                folder.resolve("Example.java").toString()));
        Process process = new ProcessBuilder(command)
                .redirectError(folder.resolve("errors").toFile())
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), Files.readString(folder.resolve("errors")));
        return output.lines().toList();
    }
}
