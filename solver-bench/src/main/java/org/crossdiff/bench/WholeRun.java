package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One run of the command, timed from launch to exit.
 *
 * @param peakBytes the resident peak of the largest process, or 0 where there is no /proc
 */
record WholeRun(double seconds, long peakBytes, String summary) {
    /** With a number, this argument has mpirun start so many ranks. */
    static final String RANKS = "--ranks=";

    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

    static WholeRun of(Path launcher, Path out, List<String> arguments) throws IOException, InterruptedException {
        List<String> command =
                new ArrayList<>(List.of(launcher.toString(), "run", "--quiet", "--overwrite", "--out", out.toString()));
        for (String word : arguments) {
            if (word.startsWith(RANKS)) {
                command.addAll(0, List.of("mpirun", "-n", word.substring(RANKS.length())));
            } else {
                command.add(word);
            }
        }
        Path log = out.resolveSibling("log");
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        long peak = 0;
        while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
            peak = Stream.concat(Stream.of(process.toHandle()), process.children())
                    .mapToLong(WholeRun::peakOf)
                    .reduce(peak, Math::max);
        }
        double seconds = (System.nanoTime() - start) * 1e-9;
        if (process.exitValue() != 0) {
            throw new IOException(String.join(" ", command) + " failed: " + Files.readString(log));
        }
        return new WholeRun(seconds, peak, Files.readString(out.resolve("summary.json")));
    }

    /** Returns the first number in the summary under this key. */
    double number(String key) {
        Matcher match = Pattern.compile("\"" + key + "\"\\s*:\\s*([-+.\\deE]+)").matcher(summary);
        return match.find() ? Double.parseDouble(match.group(1)) : 0;
    }

    String phases() {
        StringBuilder text = new StringBuilder();
        for (String phase : List.of(
                "setup",
                "prediction",
                "assembly",
                "preconditioner",
                "linear",
                "update",
                "rescue",
                "output",
                "checkpoint")) {
            text.append(String.format(Locale.ROOT, " %s %.2f", phase, number(phase)));
        }
        return text.toString();
    }

    private static long peakOf(ProcessHandle process) {
        try {
            Matcher match = PEAK.matcher(Files.readString(Path.of("/proc", Long.toString(process.pid()), "status")));
            return match.find() ? 1024 * Long.parseLong(match.group(1)) : 0;
        } catch (IOException endedOrNotLinux) {
            return 0;
        }
    }
}
