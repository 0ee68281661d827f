package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.ActivityLaw;
import org.crossdiff.internal.physics.FreeEnergy;
import org.crossdiff.internal.problem.Unknowns;
import org.jspecify.annotations.Nullable;

/** Measures a state. The entropy is summed {@link FreeEnergy#about about} a uniform state near the mean. */
final class CensusTaker {
    private static final double[] ZERO = Aligned.constant(0);
    private static final double SMALLEST_REFERENCE = 1e-305;

    final double totalVolume;

    private final double[] volume;
    private final Unknowns unknowns;
    private final int species;
    private final Call[] moleFractions;
    /** Its ranges are those of the species, their sum, the pressure, and the dusty gas's least mole fraction. */
    private final CellPass pass;
    /** By species and worker, so that the rows stay bound. */
    private final Call[][] calls;

    private final Extremes extremes;
    private final @Nullable ExcessEnergy excess;
    private final double[] reference;

    /** By worker, the sum of the fractions. */
    private final double[][] totals;

    CensusTaker(Layout layout, Unknowns unknowns, @Nullable ActivityLaw activity, Kernels kernels, Workers workers) {
        excess = activity == null ? null : new ExcessEnergy(activity, layout.volume, kernels, workers);
        this.unknowns = unknowns;
        species = unknowns.species();
        moleFractions =
                unknowns.isCompressible() ? kernels.calls(moleFractions(unknowns), workers.count()) : new Call[0];
        volume = layout.volume;
        pass = new CellPass(workers, layout, species + 1, unknowns.stateRows() + (unknowns.isCompressible() ? 2 : 1));
        calls = new Call[species][];
        Arrays.setAll(calls, i -> kernels.calls(routine(), workers.count()));
        extremes = new Extremes(volume, kernels, workers);
        reference = new double[species];
        totals = Aligned.doubles(workers.count(), Aligned.BLOCK);
        pass.run((at, count, scratch) -> {
            for (int lane = 0; lane < count; lane++) {
                Aligned.add(scratch.sums[0], lane, Aligned.get(volume, at + lane));
            }
        });
        totalVolume = pass.sum(0);
    }

    /** Measures u, whose masses are roughly known, after {@code first} has had each block while it is in cache. */
    Census take(double[][] u, double[] roughMass, CellPass.Visit first) {
        for (int i = 0; i < species; i++) {
            reference[i] = Math.max(SMALLEST_REFERENCE, roughMass[i] / totalVolume);
        }
        pass.run((at, count, scratch) -> {
            first.block(at, count, scratch);
            measure(u, at, count, scratch);
        });
        double[] mass = new double[species];
        double[] peak = new double[unknowns.stateRows()];
        double relative = pass.sum(species);
        double uniform = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < species; i++) {
            mass[i] = pass.sum(i);
            peak[i] = pass.most(i);
            least = Math.min(least, pass.least(i));
            double assumed = reference[i] * totalVolume;
            relative += mass[i] - assumed;
            if (mass[i] > 0) {
                double excess = (mass[i] - assumed) / assumed;
                relative -= mass[i]
                        * (excess > -0.5
                                ? StrictMath.log1p(excess)
                                : StrictMath.log(mass[i]) - StrictMath.log(assumed));
                uniform += mass[i] * (StrictMath.log(mass[i]) - StrictMath.log(totalVolume));
            }
        }
        if (unknowns.hasPressure()) {
            peak[species] = Math.max(pass.most(species + 1), -pass.least(species + 1));
        }
        if (excess != null) {
            double even = totalVolume
                    * excess.at(Arrays.stream(mass)
                            .map(amount -> amount / totalVolume)
                            .toArray());
            relative -= even;
            uniform += even;
        }
        least = unknowns.isCompressible() ? pass.least(species + 2) : least;
        double sumError = Math.max(pass.most(species) - 1, 1 - pass.least(species));
        return new Census(mass, peak, relative + uniform, Math.max(0, relative), least, sumError);
    }

    private void measure(double[][] u, int at, int count, CellPass.Scratch scratch) {
        double[] total = totals[scratch.worker];
        for (int i = 0; i < species; i++) {
            Call call = calls[i][scratch.worker];
            call.with(reference[i]).with(volume, scratch.volumeAt).with(u[i], at);
            call.with(scratch.sums[species], 0).with(scratch.sums[i], 0);
            call.with(i == 0 ? ZERO : total, 0)
                    .with(total, 0)
                    .with(scratch.ranges[i], 0)
                    .run(count);
        }
        if (unknowns.isCompressible()) {
            moleFractions[scratch.worker]
                    .with(volume, scratch.volumeAt)
                    .with(u, at)
                    .with(total, 0)
                    .with(scratch.ranges[species + 2], 0)
                    .run(count);
        }
        if (excess != null) {
            excess.add(u, scratch, scratch.sums[species]);
        }
        extremes.widen(scratch, species, total, 0);
        if (unknowns.hasPressure()) {
            extremes.widen(scratch, species + 1, u[species], at);
        }
    }

    /** Divides the sum of the concentrations by what it should be, and widens a range to the least mole fraction. */
    private static Routine moleFractions(Unknowns unknowns) {
        return Routine.inDoubles(List.of("mole fractions", unknowns.species()), sketch -> {
            Expr volume = sketch.doubles().get();
            Expr[] u = sketch.doubles().first(unknowns.stateRows());
            Sketch.Port sum = sketch.doubles();
            Expr total = unknowns.carrier().total(u[unknowns.pressure()]);
            Expr least = Arrays.stream(u, 0, unknowns.species())
                    .reduce((a, b) -> a.apply(Op.LESSER, b))
                    .orElseThrow();
            sum.set(sum.get().over(total));
            Extremes.widen(sketch.doubles(), least.over(total), volume);
        });
    }

    /** Adds one species to the entropy, to its mass, to the sum of the fractions and to its range. */
    static Routine routine() {
        return Routine.inDoubles(List.of("census"), sketch -> {
            sketch.allowLoopsOf(90);
            Expr reference = sketch.number();
            Expr volume = sketch.doubles().get();
            Expr u = sketch.doubles().get();
            Sketch.Port entropy = sketch.doubles();
            Sketch.Port mass = sketch.doubles();
            Expr others = sketch.doubles().get();
            entropy.set(entropy.get().plus(volume.times(FreeEnergy.about(u, reference))));
            mass.set(mass.get().plus(volume.times(u)));
            sketch.doubles().set(others.plus(u));
            Extremes.widen(sketch.doubles(), u, volume);
        });
    }
}
