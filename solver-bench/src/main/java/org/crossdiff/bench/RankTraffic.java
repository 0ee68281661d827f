package org.crossdiff.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.ThreadRanks;
import org.crossdiff.internal.parallel.Traffic;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;

/** Counts what ranks send in a step. They are threads here, and send what MPI would carry. */
final class RankTraffic {
    private static final int SIDE = 128;
    private static final int STEPS = 10;

    private RankTraffic() {}

    static void print() {
        System.out.println(
                "| case | ranks | cycles | collectives | their bytes | messages | bytes | for each cell of a slab |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        for (int count : new int[] {4, 16, 64}) {
            row("cube", count, RankTraffic::cube);
        }
        Grains grains = new Grains(SIDE, SIDE, 8, 0.4);
        for (int count : new int[] {4, 16}) {
            row("grains", count, () -> cube().material(Material.solid("grains").inCells(grains::isSolid)));
        }
    }

    /** Fronts as in bench-sharp, and a step of as many cell times. */
    private static Simulation.Builder cube() {
        Mixture mixture = Mixture.of("A", "B", "C")
                .friction("A", "B", 0.1)
                .friction("A", "C", 0.2)
                .friction("B", "C", 2)
                .build();
        double step = 10.0 / (SIDE * SIDE);
        return Simulation.builder(mixture, Grid.uniform(SIDE, SIDE, SIDE))
                .initial("A", (x, y, z, t) -> x < 0.5 && z < 0.5 ? 0.8 : 0)
                .initial("B", (x, y, z, t) -> y < 0.5 ? 0.2 : 0)
                .tolerance(1e-9)
                .step(step)
                .end(STEPS * step);
    }

    /** Each column is the most of any rank, for one step. */
    private static void row(String name, int count, Supplier<Simulation.Builder> builder) {
        double[] most = new double[5];
        for (long[] own : ThreadRanks.onRanks(count, ranks -> count(builder.get(), ranks))) {
            Arrays.setAll(most, column -> Math.max(most[column], (double) own[column] / STEPS));
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.1f | %.0f | %.0f | %.0f | %.0f | %.0f |%n",
                name,
                count,
                most[0],
                most[1],
                most[2],
                most[3],
                most[4],
                most[4] / (SIDE * SIDE));
    }

    private static long[] count(Simulation.Builder builder, Ranks ranks) {
        try (Simulation simulation = builder.ranks(ranks).threads(1).build()) {
            Traffic before = ranks.traffic();
            long cycles = 0;
            while (simulation.advance()) {
                cycles += simulation.state().linearIterations();
            }
            Traffic after = ranks.traffic();
            return new long[] {
                cycles,
                after.collectives() - before.collectives(),
                after.collectiveBytes() - before.collectiveBytes(),
                after.messages() - before.messages(),
                after.bytes() - before.bytes()
            };
        }
    }
}
