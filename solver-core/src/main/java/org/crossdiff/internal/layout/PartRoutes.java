package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.linear.graph.PartLabels;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Routes;

/** Combines what the ranks know of the connected parts that they share. Each such part has a home rank, which does that. */
final class PartRoutes {
    /** From the homes' slots to this rank's parts. */
    private final Routes routes;

    private final int slots;

    /** All ranks must call. See {@link PartLabels#names}. */
    PartRoutes(long[] names, Ranks ranks) {
        int[] shared = IntStream.range(0, names.length)
                .filter(part -> names[part] != PartLabels.OWN)
                .toArray();
        Map<Long, Integer> slotOf = new HashMap<>();
        routes = Routes.ask(
                        ranks,
                        Arrays.stream(shared)
                                .map(part -> PartLabels.homeOf(names[part], ranks))
                                .toArray(),
                        index -> names[shared[index]],
                        (asker, name) -> slotOf.computeIfAbsent(name, key -> slotOf.size()))
                .placed(slot -> slot, index -> shared[index]);
        slots = slotOf.size();
    }

    /** Replaces this rank's values, as {@code [quantity][part]}, by their sums over the ranks. */
    void sum(double[]... byPart) {
        combine(byPart, 0, Double::sum);
    }

    void max(double[]... byPart) {
        combine(byPart, Double.NEGATIVE_INFINITY, Math::max);
    }

    private void combine(double[][] byPart, double neutral, DoubleBinaryOperator combination) {
        double[][] atHome = new double[byPart.length][slots];
        for (double[] row : atHome) {
            Arrays.fill(row, neutral);
        }
        routes.reversed().merge(byPart, atHome, 0, combination);
        routes.copy(atHome, byPart, 0);
    }
}
