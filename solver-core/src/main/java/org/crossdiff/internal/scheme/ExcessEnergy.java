package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.ActivityLaw;
import org.crossdiff.internal.problem.ActivityRows;

/** What activities add to the free energy of cells. */
final class ExcessEnergy {
    private final double[] volume;
    private final ActivityRows[] activities;
    private final Call[] calls;

    ExcessEnergy(ActivityLaw law, double[] volume, Kernels kernels, Workers workers) {
        this.volume = volume;
        int species = law.inMixture().size();
        activities = new ActivityRows[workers.count()];
        Arrays.setAll(activities, worker -> new ActivityRows(law, kernels));
        calls = kernels.calls(
                Routine.inDoubles(List.of("excess energy", species), sketch -> {
                    Expr amount = sketch.doubles().get();
                    Expr excess = ActivityRows.excess(
                            sketch.doubles(), sketch.doubles().first(species));
                    Sketch.Port sum = sketch.doubles();
                    sum.set(sum.get().plus(amount.times(excess)));
                }),
                workers.count());
    }

    /** Adds that of the block in hand to a block of sums. */
    void add(double[][] u, CellPass.Scratch scratch, double[] sums) {
        activities[scratch.worker].compute(u, scratch.at, scratch.count);
        calls[scratch.worker]
                .with(volume, scratch.volumeAt)
                .with(activities[scratch.worker].rows, 0)
                .with(u, scratch.at)
                .with(sums, 0)
                .run(scratch.count);
    }

    /** Returns that of a unit of volume. No pass may be running. */
    double at(double[] fractions) {
        double[][] u = Arrays.stream(fractions).mapToObj(Aligned::constant).toArray(double[][]::new);
        double[] sum = Aligned.doubles(Aligned.STEP);
        activities[0].compute(u, 0, Aligned.STEP);
        calls[0].with(Aligned.constant(1), 0)
                .with(activities[0].rows, 0)
                .with(u, 0)
                .with(sum, 0)
                .run(Aligned.STEP);
        return Aligned.get(sum, 0);
    }
}
