package org.crossdiff.internal.scheme;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Wall time by phase. */
public final class Stopwatch {
    private final Map<Phase, Long> nanos = new EnumMap<>(Phase.class);
    private long mark = System.nanoTime();

    public enum Phase {
        SETUP,
        PREDICTION,
        ASSEMBLY,
        PRECONDITIONER,
        LINEAR,
        UPDATE,
        RESCUE
    }

    /** Starts timing, dropping the time since the last lap. */
    public void start() {
        mark = System.nanoTime();
    }

    /** Books the time since the last lap. */
    public void lap(Phase phase) {
        long now = System.nanoTime();
        nanos.put(phase, nanos.getOrDefault(phase, 0L) + now - mark);
        mark = now;
    }

    public Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        for (Phase phase : Phase.values()) {
            seconds.put(phase.name().toLowerCase(Locale.ROOT), nanos.getOrDefault(phase, 0L) * 1e-9);
        }
        return seconds;
    }
}
