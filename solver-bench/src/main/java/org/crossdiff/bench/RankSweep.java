package org.crossdiff.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.ThreadRanks;
import org.crossdiff.mesh.Grid;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.SolveException;
import org.crossdiff.simulation.State;

/** Runs the {@link Sweep}'s cases on one rank and on several, which are threads here, and compares the results. */
final class RankSweep {
    private static final int[] COUNTS = {2, 3, 5, 8};
    /** Of the fractions, where the bits may differ, over the solver's tolerance. */
    private static final double SLACK = 1e3;

    /** What became of a case. */
    enum Verdict {
        SKIPPED,
        UNDIVIDED,
        SAME_BITS,
        CLOSE,
        FAILS_ON_ONE_RANK,
        WRONG
    }

    final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    final List<String> failures = new ArrayList<>();

    private record Outcome(double[] fractions, List<String> faults, boolean divided) {}

    /** The kinds of case take turns. */
    RankSweep(int cases, long firstSeed, int scale) {
        List<Sweep.Kind> kinds =
                List.of(Sweep.Kind.VARIED, Sweep.Kind.POROUS, Sweep.Kind.FLOW, Sweep.Kind.LAWS, Sweep.Kind.POROUS);
        for (long seed = firstSeed; seed < firstSeed + cases; seed++) {
            counts.merge(judge(seed, scale, kinds.get((int) (seed % kinds.size()))), 1, Integer::sum);
        }
    }

    private Verdict judge(long seed, int scale, Sweep.Kind kind) {
        SweepVariant variant = SweepVariant.random(seed);
        Supplier<SweepCase> made = () -> new SweepCase(seed, scale, variant, kind);
        SweepCase alone = made.get();
        // The rest would spend their time in the rescue, on the first rank.
        if (alone.mesh.dimension() == 1 || alone.species > 4 || alone.decades > 2) {
            return Verdict.SKIPPED;
        }
        Outcome one = run(alone, Ranks.ONE);
        int count = COUNTS[(int) (seed % COUNTS.length)];
        Outcome several =
                ThreadRanks.onRanks(count, ranks -> run(made.get(), ranks)).get(0);
        if (!one.faults.isEmpty()) {
            return Verdict.FAILS_ON_ONE_RANK;
        }
        if (Arrays.equals(one.fractions, several.fractions) && several.faults.isEmpty()) {
            return several.divided ? Verdict.SAME_BITS : Verdict.UNDIVIDED;
        }
        boolean isPlainGrid = alone.mesh instanceof Grid && kind != Sweep.Kind.POROUS && alone.flow == null;
        double distance = IntStream.range(0, several.fractions.length)
                .filter(at -> !Double.isNaN(one.fractions[at]))
                .mapToDouble(at -> Math.abs(one.fractions[at] - several.fractions[at]))
                .max()
                .orElse(0);
        if (several.faults.isEmpty() && !isPlainGrid && distance <= SLACK * Math.max(1e-10, variant.tolerance())) {
            return Verdict.CLOSE;
        }
        failures.add("seed " + seed + " on " + count + " ranks (" + kind + ", " + alone + "): "
                + (several.faults.isEmpty() ? "off by " + distance : several.faults.get(0)));
        System.err.println(failures.get(failures.size() - 1));
        return Verdict.WRONG;
    }

    private static Outcome run(SweepCase next, Ranks ranks) {
        SweepAudit audit = new SweepAudit(next);
        try (Simulation simulation = next.builder.ranks(ranks).threads(1).build()) {
            State last = simulation.run(audit);
            DoubleStream.Builder fractions = DoubleStream.builder();
            double[] row = new double[next.mesh.cellCount()];
            for (int i = 0; i < next.species; i++) {
                last.copyFractions(i, row);
                Arrays.stream(row).forEach(fractions);
            }
            return new Outcome(
                    fractions.build().toArray(),
                    audit.faults,
                    simulation.share().ranks.areSeveral());
        } catch (SolveException failed) {
            return new Outcome(new double[0], List.of(String.valueOf(failed.getMessage())), false);
        }
    }
}
