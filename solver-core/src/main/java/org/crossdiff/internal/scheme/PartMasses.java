package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Swap;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;

/** On a mesh in several parts, gives each one that touches no fixed fractions its own masses back. */
final class PartMasses {

    /** A relative miss of a mass that is mere rounding. */
    private static final double EXACT = 1e-14;

    /** The most that a part is tilted for the round-off of the others, which may be far larger. */
    private static final double MOST_TILT = 1e-13;

    private final Parts parts;
    private final double[] volume;
    private final Unknowns unknowns;
    private final Updates[] updates;
    private final MassRestorer restorer;
    private final Workers workers;
    private final Ranks ranks;
    private final boolean anyFed;
    private final double[][] targets;

    /** By part, its volume. */
    private final double[] room;
    /** By part, as it was when its target was set. */
    private Moments[] aimed = new Moments[0];

    /** The parts that lack the eliminated species for good. The others' rounding would keep bringing it in. */
    private final BitSet lacksLast = new BitSet();

    /** By species, whether a reaction makes it. */
    private final boolean[] isMade;

    private IntPredicate known = part -> false;

    PartMasses(Setup setup, Parts parts, Stoichiometry stoichiometry) {
        this.parts = parts;
        volume = setup.domain().layout().volume;
        unknowns = setup.unknowns();
        updates = new Updates[setup.workers().count()];
        Arrays.setAll(updates, worker -> new Updates(unknowns, setup.kernels()));
        restorer = new MassRestorer(stoichiometry);
        workers = setup.workers();
        targets = new double[parts.count()][];

        isMade = new boolean[unknowns.species()];
        for (MassAction reaction : setup.forcing().allReactions()) {
            for (int i = 0; i < isMade.length; i++) {
                isMade[i] |= reaction.change()[i] > 0;
            }
        }
        ranks = workers.ranks();
        anyFed = ranks.any(IntStream.range(0, parts.count()).anyMatch(parts::isFed));
        room = sums(new double[][] {volume}, part -> !parts.isOpen(part))[0];
    }

    /** Returns the sums of some fields in some parts, as {@code [field][part]}. */
    private double[][] sums(double[][] fields, IntPredicate wanted) {
        Reduction byChunk = parts.reduction(fields.length);
        parts.forEachChunk(workers, wanted, (index, chunk, worker) -> {
            for (int i = 0; i < fields.length; i++) {
                double sum = 0;
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    sum += Aligned.get(fields[i], parts.positions[at]);
                }
                byChunk.put(i, index, sum);
            }
        });
        return parts.totals(byChunk);
    }

    /** Aims at the masses of a state, in the parts that nothing enters or leaves. */
    void keep(double[][] u) {
        known = part -> !parts.isOpen(part) && !parts.isFed(part);
        aimAt(u);
    }

    /** Aims at the masses of a state plus what given fluxes supply in a time. */
    void feed(double[][] u, double[][] supply, double dt) {
        known = part -> !parts.isOpen(part);
        aimAt(u);
        if (parts.feedsClosed()) {
            double[][] supplied = sums(supply, part -> parts.isFed(part) && !parts.isOpen(part));
            for (int part = 0; part < targets.length; part++) {
                for (int i = 0; i < unknowns.conserved(); i++) {
                    targets[part][i] += dt * supplied[i][part];
                }
            }
        }
    }

    /** Lists the closed parts of which the given fluxes take more than they hold, and the species, if reactions make none. */
    List<Drained> drained() {
        List<Drained> drained = new ArrayList<>();
        for (int part = 0; part < targets.length; part++) {
            double[] target = targets[part];
            for (int i = 0; known.test(part) && parts.isFed(part) && i < unknowns.species(); i++) {
                double left = i < target.length
                        ? target[i]
                        : room[part] - Arrays.stream(target).sum();
                if (left < -1e-12 * room[part] && !isMade[i]) {
                    drained.add(new Drained(part, i));
                }
            }
        }
        return drained;
    }

    record Drained(int part, int species) {}

    /**
     * Shares out the round-off by which the parts miss the books' total, which would otherwise grow step by step. One
     * tilt does it, of the fed parts if there are any, so that no pore is asked for a species that it lacks.
     */
    void matchTotal(double[] total) {
        int[] takers = IntStream.range(0, targets.length)
                .filter(part -> !anyFed || parts.isFed(part))
                .toArray();
        int size = total.length;
        // The takers' products and masses, and then all targets.
        Tally tally = new Tally(size * (size + 2));
        for (int part = 0; part < targets.length; part++) {
            double taking = parts.counts(part) && (!anyFed || parts.isFed(part)) ? 1 : 0;
            for (int i = 0; i < size; i++) {
                tally.add(i * size, taking, aimed[part].products()[i]);
            }
            tally.add(size * size, taking, aimed[part].mass());
            tally.add(size * (size + 1), parts.counts(part) ? 1 : 0, targets[part]);
        }
        double[] sums = tally.totals(ranks);
        IntFunction<double[]> row = i -> Arrays.copyOfRange(sums, i * size, (i + 1) * size);
        Moments together = new Moments(
                row.apply(size), IntStream.range(0, size).mapToObj(row).toArray(double[][]::new));
        double[] wanted = total.clone();
        addMultiple(wanted, -1, row.apply(size + 1));
        addMultiple(wanted, 1, together.mass());
        double[] tilt = restorer.tilt(together, wanted);
        Arrays.setAll(tilt, i -> Math.max(-MOST_TILT, Math.min(MOST_TILT, tilt[i])));
        for (int part : takers) {
            addMultiple(targets[part], 1, aimed[part].gain(tilt));
        }
    }

    void restore(double[][] u) {
        if (!lacksLast.isEmpty()) {
            parts.forEachChunk(
                    workers,
                    lacksLast::get,
                    (index, chunk, worker) ->
                            updates[worker].dropEliminated(u, parts.positions, chunk.first(), chunk.end()));
        }
        Moments[] moments = weigh(u, known);
        double[][] tilts = new double[moments.length][];
        BitSet tilted = new BitSet();
        BitSet unmet = new BitSet();
        for (int part = 0; part < tilts.length; part++) {
            if (known.test(part) && restorer.drift(moments[part].mass(), targets[part]) > MassRestorer.ROUNDING) {
                tilts[part] = restorer.tilt(moments[part], targets[part]);
                tilted.set(part);
                unmet.set(part, restorer.drift(moments[part].afterTilt(tilts[part]), targets[part]) > EXACT);
                tilts[part] = moments[part].complete(tilts[part], unknowns);
            }
        }
        parts.forEachChunk(
                workers,
                tilted::get,
                (index, chunk, worker) ->
                        updates[worker].tiltCells(u, tilts[chunk.part()], parts.positions, chunk.first(), chunk.end()));
        if (ranks.any(!unmet.isEmpty())) {
            Moments[] left = weigh(u, unmet::get);
            parts.forEachChunk(workers, unmet::get, (index, chunk, worker) -> {
                int part = chunk.part();
                Swap swap = unknowns.isCompressible()
                        ? restorer.topUp(left[part].mass(), targets[part], room[part])
                        : restorer.swap(left[part].mass(), targets[part], room[part]);
                updates[worker].swapCells(u, swap, parts.positions, chunk.first(), chunk.end());
            });
        }
    }

    /** Returns the largest relative miss of an amount that a part conserves. */
    double drift(double[][] u) {
        Moments[] moments = weigh(u, known);
        double most = 0;
        for (int part = 0; part < moments.length; part++) {
            most = Math.max(most, known.test(part) ? restorer.drift(moments[part].mass(), targets[part]) : 0);
        }
        return ranks.max(most);
    }

    private void aimAt(double[][] u) {
        aimed = weigh(u, known);
        Arrays.setAll(targets, part -> aimed[part].mass().clone());
        IntPredicate isSealed = part -> !isMade[unknowns.eliminated()] && !parts.isOpen(part) && !parts.isFed(part);
        double[] last = sums(new double[][] {u[unknowns.eliminated()]}, isSealed)[0];
        for (int part = 0; part < last.length; part++) {
            lacksLast.set(part, isSealed.test(part) && last[part] == 0);
        }
    }

    private Moments[] weigh(double[][] u, IntPredicate wanted) {
        int size = unknowns.conserved();
        Moments nothing = Moments.zero(unknowns);
        Moments[] byPart = new Moments[parts.count()];
        Arrays.setAll(byPart, part -> wanted.test(part) ? Moments.zero(unknowns) : nothing);
        Reduction byChunk = parts.reduction(size * (size + 1));
        parts.forEachChunk(workers, wanted, (index, chunk, worker) -> weighChunk(u, index, byChunk));
        double[][] totals = parts.totals(byChunk);
        for (int part = 0; part < byPart.length; part++) {
            for (int i = 0; wanted.test(part) && i < size; i++) {
                byPart[part].mass()[i] = totals[i][part];
                for (int j = 0; j < size; j++) {
                    byPart[part].products()[i][j] = totals[(i + 1) * size + j][part];
                }
            }
            byPart[part].swelling(unknowns);
        }
        return byPart;
    }

    private void weighChunk(double[][] u, int index, Reduction byChunk) {
        int size = unknowns.conserved();
        Parts.Chunk chunk = parts.chunks.get(index);
        for (int i = 0; i < size; i++) {
            double mass = 0;
            double error = 0;
            double[] products = new double[size];
            for (int at = chunk.first(); at < chunk.end(); at++) {
                int position = parts.positions[at];
                double amount = Aligned.get(volume, position) * Aligned.get(u[i], position);
                double sum = mass + (amount - error);
                error = (sum - mass) - (amount - error);
                mass = sum;
                double share = amount / unknowns.total(u, position);
                for (int j = 0; j < size; j++) {
                    products[j] += share * Aligned.get(u[j], position);
                }
            }
            byChunk.put(i, index, mass);
            for (int j = 0; j < size; j++) {
                byChunk.put((i + 1) * size + j, index, products[j]);
            }
        }
    }
}
