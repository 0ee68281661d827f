package org.crossdiff.cli.run;

import java.util.LinkedHashMap;
import java.util.Map;
import org.crossdiff.cli.output.Totals;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;

/** Adds up a run's iterations and wall time, on top of those from before a restart. */
final class Ledger {
    /** What the solving thread does besides solving. */
    enum Phase {
        SETUP("setup"),
        OUTPUT("output"),
        CHECKPOINT("checkpoint");

        private final String key;

        Phase(String key) {
            this.key = key;
        }
    }

    private final long started = System.nanoTime();
    private final double[] phaseSeconds = new double[Phase.values().length];
    private Totals earlier = Totals.NONE;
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
    void charge(Phase phase, double since) {
        phaseSeconds[phase.ordinal()] += now() - since;
    }

    void count(State state) {
        newtonIterations += state.newtonIterations();
        linearIterations += state.linearIterations();
    }

    Totals totals(Simulation simulation) {
        Map<String, Double> phases = new LinkedHashMap<>();
        phases.put(Phase.SETUP.key, 0.0);
        phases.putAll(simulation.phaseSeconds());
        for (Phase phase : Phase.values()) {
            phases.put(phase.key, phases.getOrDefault(phase.key, 0.0) + phaseSeconds[phase.ordinal()]);
        }
        for (Map.Entry<String, Double> phase : earlier.phaseSeconds().entrySet()) {
            phases.put(phase.getKey(), phases.getOrDefault(phase.getKey(), 0.0) + phase.getValue());
        }
        return new Totals(
                earlier.newtonIterations() + newtonIterations,
                earlier.linearIterations() + linearIterations,
                earlier.seconds() + now(),
                phases);
    }
}
