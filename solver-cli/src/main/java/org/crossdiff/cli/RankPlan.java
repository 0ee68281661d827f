package org.crossdiff.cli;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.Share;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.simulation.Simulation;

/** What one of a run's ranks is going to hold. It allocates only the materials of a few shares. */
final class RankPlan {
    /** Ranks take equally many fluid cells, which so many shares of equal size estimate. */
    private static final int SAMPLES = 8;

    private final int count;
    private final Share busiest;
    private final boolean isBalanced;
    private final long bytes;
    private final String whyUndivided;

    /** Refuses what would not fit this machine's heap. */
    RankPlan(Case input, int count) {
        this.count = count;
        Simulation.Builder builder = input.builder();
        builder.ranks(Ranks.planned(input.share(builder).busiestRank(), count));
        busiest = input.share(builder);
        whyUndivided = busiest.ranks.areSeveral() ? "" : builder.whyUndivided();
        isBalanced = busiest.isWindow() && input.space().namesSolids();
        int samples = Math.min(SAMPLES, count);
        try {
            bytes = isBalanced
                    ? IntStream.range(0, samples)
                                    .mapToObj(sample -> Ranks.planned((2 * sample + 1) * count / (2 * samples), count))
                                    .mapToLong(ranks -> input.bytesNeeded(builder.ranks(ranks)))
                                    .sum()
                            / samples
                    : input.bytesNeeded(builder);
        } catch (InvalidInputException e) {
            throw input.locate(e);
        }
        input.requireMemory(bytes);
    }

    List<String> describe() {
        return List.of(
                count + ": " + division(),
                (isBalanced ? "about " : "") + Memory.describe(bytes) + " needed on a rank, of a heap here of "
                        + Memory.describe(Memory.heap()));
    }

    private String division() {
        if (!busiest.ranks.areSeveral()) {
            return "the first runs this case alone, as " + whyUndivided;
        }
        if (!busiest.isWindow()) {
            return "each holds the whole mesh, and solves up to " + busiest.ownCount() + " of its cells";
        }
        String across = " across " + Axes.NAMES.get(busiest.axis);
        int slabs = busiest.end(busiest.axis) - busiest.first(busiest.axis);
        return isBalanced
                ? "each takes slabs" + across + " with as many fluid cells as the others"
                : String.format(
                        Locale.ROOT,
                        "each takes up to %d slabs%s, or %d cells, which is %.2f times the mean",
                        slabs,
                        across,
                        busiest.ownCount(),
                        (double) busiest.ownCount() * count / (double) busiest.whole.totalCells());
    }
}
