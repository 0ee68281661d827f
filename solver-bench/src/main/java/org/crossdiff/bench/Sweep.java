package org.crossdiff.bench;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.SolveException;

/**
 * Runs seeded random cases through the public API, checks every step's invariants, and prints the share solved and the
 * iterations by span of friction. Arguments, all optional: {@code varied} for random {@link SweepVariant}s or
 * {@code wide} for wider spans or {@code porous} for varied cases in random media or {@code flow} for those with a flow or {@code laws} for those with laws that depend on the state or {@code ranks} for a {@link RankSweep}, the number of cases, the first seed, and a factor on the
 * cells along each axis. Exits 1 if a case fails.
 */
public final class Sweep {
    private final Map<Integer, List<SweepAudit>> byDecades = new TreeMap<>();
    private final List<String> failures = new ArrayList<>();

    /** What sets a sweep's cases apart. */
    enum Kind {
        PLAIN,
        VARIED,
        WIDE,
        POROUS,
        FLOW,
        LAWS
    }

    Sweep(int cases, long firstSeed, int scale, Kind kind) {
        for (long seed = firstSeed; seed < firstSeed + cases; seed++) {
            SweepVariant variant =
                    kind != Kind.PLAIN && kind != Kind.WIDE ? SweepVariant.random(seed) : SweepVariant.PLAIN;
            run(seed, new SweepCase(seed, scale, variant, kind));
        }
    }

    public static void main(String[] arguments) {
        Kind kind = Stream.of(Kind.VARIED, Kind.WIDE, Kind.POROUS, Kind.FLOW, Kind.LAWS)
                .filter(named -> arguments.length > 0 && arguments[0].equalsIgnoreCase(named.name()))
                .findFirst()
                .orElse(Kind.PLAIN);
        boolean onRanks = arguments.length > 0 && arguments[0].equals("ranks");
        String[] args = Arrays.copyOfRange(arguments, kind == Kind.PLAIN && !onRanks ? 0 : 1, arguments.length);
        int[] settings = {1000, 0, 1};
        for (int at = 0; at < args.length; at++) {
            if (at == settings.length || !args[at].matches(at == 1 ? "\\d{1,9}" : "[1-9]\\d{0,8}")) {
                System.err.println(
                        "usage: solver-bench/run sweep [varied | wide | porous | flow | laws | ranks] [CASES [FIRST_SEED [SCALE]]], whole numbers; by default 1000 0 1");
                System.exit(2);
            }
            settings[at] = Integer.parseInt(args[at]);
        }
        if (onRanks) {
            RankSweep compared = new RankSweep(settings[0], settings[1], settings[2]);
            System.out.println(compared.counts);
            System.exit(compared.failures.isEmpty() ? 0 : 1);
        }
        Sweep sweep = new Sweep(settings[0], settings[1], settings[2], kind);
        sweep.print(System.out);
        System.exit(sweep.failures().isEmpty() ? 0 : 1);
    }

    private void run(long seed, SweepCase next) {
        SweepAudit audit = new SweepAudit(next);
        try (Simulation simulation = next.builder.build()) {
            simulation.run(audit);
        } catch (SolveException failed) {
            audit.faults.add(String.valueOf(failed.getMessage()));
        }
        byDecades.computeIfAbsent(next.decades, decades -> new ArrayList<>()).add(audit);
        if (!audit.faults.isEmpty()) {
            failures.add("seed " + seed + " (" + next + "): " + audit.faults.get(0));
            System.err.println(failures.get(failures.size() - 1));
        }
    }

    /** One line for each case that stopped or broke an invariant. */
    List<String> failures() {
        return failures;
    }

    void print(PrintStream out) {
        out.println(
                "| span | cases | solved | steps rescued | Newton a step: median | 90 % | most | linear a Newton |");
        out.println("|---|---|---|---|---|---|---|---|");
        byDecades.forEach((decades, audits) -> out.println(row(decades, audits)));
    }

    private static String row(int decades, List<SweepAudit> audits) {
        List<Integer> newton = new ArrayList<>();
        double solved = 0;
        double rescued = 0;
        double linear = 0;
        for (SweepAudit audit : audits) {
            newton.addAll(audit.newtonIterations);
            solved += audit.faults.isEmpty() ? 1 : 0;
            rescued += audit.rescuedSteps;
            linear += audit.linearIterations;
        }
        newton.sort(null);
        return String.format(
                Locale.ROOT,
                "| 1e%d | %d | %.1f %% | %.0f %% | %d | %d | %d | %.1f |",
                decades,
                audits.size(),
                100 * solved / audits.size(),
                100 * rescued / Math.max(1, newton.size()),
                quantile(newton, 0.5),
                quantile(newton, 0.9),
                quantile(newton, 1),
                linear / Math.max(1, newton.stream().mapToInt(Integer::intValue).sum()));
    }

    private static int quantile(List<Integer> sorted, double share) {
        return sorted.isEmpty() ? 0 : sorted.get((int) (share * (sorted.size() - 1)));
    }
}
