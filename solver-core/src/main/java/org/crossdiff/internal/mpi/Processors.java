package org.crossdiff.internal.mpi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.crossdiff.internal.parallel.Ranks;

/**
 * What a rank has of its machine's processors.
 *
 * @param threads those that it need not share with another rank, and at least 1
 * @param areMostlyIdle whether the launcher has bound the machine's ranks to one processor each, which leaves most unused
 */
public record Processors(int threads, boolean areMostlyIdle) {
    /** All ranks must ask. */
    public static Processors of(Ranks ranks) {
        int available = Runtime.getRuntime().availableProcessors();
        if (!ranks.areSeveral()) {
            return new Processors(available, false);
        }
        String machine = read("/proc/sys/kernel/random/boot_id").findFirst().orElse("") + " ";
        String allowed = machine
                + read("/proc/self/status")
                        .filter(line -> line.startsWith("Cpus_allowed_list"))
                        .findFirst()
                        .orElse("");
        List<String> all = ranks.allGather(allowed);
        long neighbours =
                all.stream().filter(other -> other.startsWith(machine)).count();
        long onMachine =
                read("/proc/stat").filter(line -> line.matches("cpu\\d.*")).count();
        // A core may show as two processors.
        boolean idle = available <= 2 && 2 * neighbours * available < onMachine;
        return new Processors(Math.max(1, available / Collections.frequency(all, allowed)), idle);
    }

    /** Only Linux has these files. Elsewhere all ranks are taken to share one machine. */
    private static Stream<String> read(String file) {
        try {
            return Files.readAllLines(Path.of(file)).stream();
        } catch (IOException absent) {
            return Stream.empty();
        }
    }
}
