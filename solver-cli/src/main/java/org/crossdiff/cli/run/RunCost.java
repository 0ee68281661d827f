package org.crossdiff.cli.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.cli.output.Totals;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/** Adds up a run's iterations and wall time, on top of those from before a restart. */
final class RunCost {
    // What the solving thread does besides solving.
    static final String SETUP = "setup";
    static final String OUTPUT = "output";
    static final String CHECKPOINT = "checkpoint";

    private final long started = System.nanoTime();
    private final Map<String, Double> phaseSeconds = new LinkedHashMap<>();
    private Totals earlier = Totals.NONE;
    private @Nullable Totals closed;
    private long newtonIterations;
    private long linearIterations;

    /** Returns the wall time since this process began the run. */
    double now() {
        return (System.nanoTime() - started) / 1e9;
    }

    void carryOver(Totals totals) {
        earlier = totals;
    }

    /** Counts the time from {@code since} to now. */
    void charge(String phase, double since) {
        add(phaseSeconds, phase, now() - since);
    }

    void count(State state) {
        newtonIterations += state.newtonIterations();
        linearIterations += state.linearIterations();
    }

    /** Stops counting, so that the report and the summary give the same times. */
    Totals close(Simulation simulation) {
        closed = totals(simulation);
        return closed;
    }

    Totals totals(Simulation simulation) {
        if (closed != null) {
            return closed;
        }
        Map<String, Double> phases = new LinkedHashMap<>(Map.of(SETUP, 0.0));
        for (Map<String, Double> part : List.of(simulation.phaseSeconds(), phaseSeconds, earlier.phaseSeconds())) {
            for (Map.Entry<String, Double> phase : part.entrySet()) {
                add(phases, phase.getKey(), phase.getValue());
            }
        }
        return new Totals(
                earlier.newtonIterations() + newtonIterations,
                earlier.linearIterations() + linearIterations,
                earlier.seconds() + now(),
                phases,
                Math.max(earlier.balanceCorrection(), simulation.state().balanceCorrection()));
    }

    private static void add(Map<String, Double> phases, String phase, double seconds) {
        phases.put(phase, phases.getOrDefault(phase, 0.0) + seconds);
    }
}
