package org.crossdiff.cli.output;

import java.util.Map;

/**
 * The work that a run has done, over all its restarts. Times are wall time, and phases are in a fixed order.
 *
 * @param balanceCorrection the greatest that any step has needed
 */
public record Totals(
        long newtonIterations,
        long linearIterations,
        double seconds,
        Map<String, Double> phaseSeconds,
        double balanceCorrection) {
    public static final Totals NONE = new Totals(0, 0, 0, Map.of(), 0);
}
