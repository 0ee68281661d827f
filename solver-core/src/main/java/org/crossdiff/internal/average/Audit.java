package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;

/**
 * Checks the means that the cap on work left rough against estimates. Most are right all the same, as along the edge
 * where two jumps meet, and stay. Otherwise the estimates take their place and a doubt is raised.
 */
final class Audit {
    /** These are shares of the whole amount: slack not worth a check, and the standard error that estimates aim at. */
    private static final double HARMLESS = 0.005;

    private static final double AIM = 5e-4;

    /** A difference below this share is not worth a word. */
    private static final double AGREEMENT = 0.001;

    /** A check with a larger standard error confirms nothing. */
    private static final double VAGUE = 0.01;

    private static final double STANDARD_ERRORS = 3;
    private static final int FIRST_SAMPLES = 1 << 10;
    private static final int LEAST_SAMPLES = 16;
    private static final int PLACES_IN_SEEDS = 1_000_003;

    private final Resolution resolution;
    private final List<Suspect> suspects = new ArrayList<>();

    /**
     * A rough mean.
     *
     * @param weight the number of places that it stands for
     * @param counts whether this rank counts it, as several may have it
     */
    record Suspect(long place, double weight, boolean counts, Rough rough, DoubleConsumer replace) {
        double slack() {
            return weight * rough.slack();
        }
    }

    /** How far the estimates would move the whole amount, and their standard error, both as shares of it. */
    private record Verdict(boolean agrees, double shift, double error) {}

    Audit(Resolution resolution) {
        this.resolution = resolution;
    }

    /** Returns a lone mean, checked with at most this many samples. */
    static double checked(Rough rough, Resolution resolution, int samples) {
        if (rough.parts().isEmpty()) {
            return rough.mean();
        }
        double[] mean = new double[1];
        Audit audit = new Audit(resolution);
        mean[0] = audit.enter(0, 1, rough, value -> mean[0] = value);
        audit.check(
                audit.amount(Arrays.stream(mean), Ranks.ONE) + resolution.care().cutTolerance * resolution.scale(),
                samples,
                Ranks.ONE,
                task -> task.accept(0));
        return mean[0];
    }

    /** Returns the mean as it stands. Any thread may call this, but one place belongs to one thread. */
    double enter(int place, double weight, Rough rough, DoubleConsumer replace) {
        enter(new Suspect(place, weight, true, rough, replace));
        return rough.mean();
    }

    void enter(Suspect suspect) {
        if (!suspect.rough.parts().isEmpty()) {
            synchronized (suspects) {
                suspects.add(suspect);
            }
        }
    }

    /** Checks what all ranks have entered, once the means are in. The fewer the suspects, the more samples each gets. */
    void close(DoubleStream means, Ranks ranks, Workers workers) {
        if (ranks.any(!suspects.isEmpty())) {
            suspects.sort(Comparator.comparingLong(Suspect::place));
            check(
                    amount(means, ranks),
                    resolution.care().samples(),
                    ranks,
                    task -> workers.forEach(suspects.size(), (index, worker) -> task.accept(index)));
        }
    }

    private double amount(DoubleStream means, Ranks ranks) {
        return resolution.care().smoothTolerance * resolution.scale() / AGREEMENT
                + Tally.sum(ranks, means.filter(Double::isFinite).map(Math::abs));
    }

    /** Takes ever more samples, until they are enough to confirm the means or to stand for them. */
    private void check(double amount, int mostSamples, Ranks ranks, Consumer<IntConsumer> forEachSuspect) {
        double slack =
                Tally.sum(ranks, suspects.stream().filter(Suspect::counts).mapToDouble(Suspect::slack));
        if (!(slack > HARMLESS * amount)) {
            return;
        }
        Estimate[] estimates = new Estimate[suspects.size()];
        for (int samples = Math.min(mostSamples, FIRST_SAMPLES); ; samples = Math.min(mostSamples, 4 * samples)) {
            double density = samples / slack;
            forEachSuspect.accept(index -> estimates[index] = estimate(index, density));
            Verdict verdict = compare(estimates, amount, ranks);
            boolean last = samples == mostSamples;
            // Samples mostly beat their standard error, and a close match spares a check in each step most of them.
            boolean close = resolution.care() == Care.EACH_STEP && verdict.shift() <= 2 * AGREEMENT;
            if (verdict.agrees()
                    && verdict.error()
                            <= (last || close ? VAGUE : resolution.care().confirmation())) {
                return;
            }
            if (last || verdict.error() <= AIM) {
                break;
            }
        }
        resolution.doubts().raiseEstimated();
        for (int index = 0; index < estimates.length; index++) {
            suspects.get(index).replace().accept(estimates[index].mean());
        }
    }

    private Estimate estimate(int index, double density) {
        Suspect suspect = suspects.get(index);
        // The triangles of a polygon share their place.
        int first = index;
        while (first > 0 && suspects.get(first - 1).place == suspect.place) {
            first--;
        }
        int seed = (int) ((suspect.place + PLACES_IN_SEEDS / 3L * (index - first)) % PLACES_IN_SEEDS);
        return new Estimate(suspect.rough(), Math.max(LEAST_SAMPLES, (int) (density * suspect.slack())), seed);
    }

    private Verdict compare(Estimate[] estimates, double amount, Ranks ranks) {
        Tally tally = new Tally(3);
        for (int index = 0; index < estimates.length; index++) {
            Suspect suspect = suspects.get(index);
            double miss = suspect.weight()
                    * (estimates[index].mean() - suspect.rough().mean())
                    / amount;
            double error = suspect.weight() * estimates[index].error() / amount;
            if (suspect.counts) {
                tally.add(0, 1, new double[] {miss, Math.max(0, Math.abs(miss) - STANDARD_ERRORS * error), error * error
                });
            }
        }
        double[] sums = tally.totals(ranks);
        double shift = Math.abs(sums[0]);
        double outliers = sums[1];
        double error = Math.sqrt(sums[2]);
        return new Verdict(shift <= STANDARD_ERRORS * error + AGREEMENT && outliers <= AGREEMENT, shift, error);
    }
}
