package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Reduction;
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
        room = new double[parts.count()];
        isMade = new boolean[unknowns.species()];
        for (MassAction reaction : setup.forcing().allReactions()) {
            for (int i = 0; i < isMade.length; i++) {
                isMade[i] |= reaction.change()[i] > 0;
            }
        }
        for (Parts.Chunk chunk : parts.chunks) {
            for (int at = chunk.first(); at < chunk.end() && !parts.isOpen(chunk.part()); at++) {
                room[chunk.part()] += Aligned.get(volume, parts.positions[at]);
            }
        }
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
        for (Parts.Chunk chunk : parts.chunks) {
            if (!parts.isFed(chunk.part()) || parts.isOpen(chunk.part())) {
                continue;
            }
            for (int i = 0; i < unknowns.conserved(); i++) {
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    targets[chunk.part()][i] += dt * Aligned.get(supply[i], parts.positions[at]);
                }
            }
        }
    }

    /** Returns a closed part of which the given fluxes take more than it holds, and the species, if reactions make none. */
    Optional<Drained> drained() {
        for (int part = 0; part < targets.length; part++) {
            if (!known.test(part) || !parts.isFed(part)) {
                continue;
            }
            double[] target = targets[part];
            for (int i = 0; i < unknowns.species(); i++) {
                double left = i < target.length
                        ? target[i]
                        : room[part] - Arrays.stream(target).sum();
                if (left < -1e-12 * room[part] && !isMade[i]) {
                    return Optional.of(new Drained(part, i));
                }
            }
        }
        return Optional.empty();
    }

    record Drained(int part, int species) {}

    /**
     * Shares out the round-off by which the parts miss the books' total, which would otherwise grow step by step. One
     * tilt does it, of the fed parts if there are any, so that no pore is asked for a species that it lacks.
     */
    void matchTotal(double[] total) {
        boolean anyFed = IntStream.range(0, targets.length).anyMatch(parts::isFed);
        int[] takers = IntStream.range(0, targets.length)
                .filter(part -> !anyFed || parts.isFed(part))
                .toArray();
        Moments together = Moments.zero(unknowns);
        Arrays.stream(takers).forEach(part -> together.add(aimed[part]));
        double[] wanted = total.clone();
        for (double[] target : targets) {
            addMultiple(wanted, -1, target);
        }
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
        if (!unmet.isEmpty()) {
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
        return most;
    }

    private void aimAt(double[][] u) {
        aimed = weigh(u, known);
        Arrays.setAll(targets, part -> aimed[part].mass().clone());
        lacksLast.set(0, parts.count(), !isMade[unknowns.eliminated()]);
        double[] last = u[unknowns.eliminated()];
        for (Parts.Chunk chunk : parts.chunks) {
            int part = chunk.part();
            boolean lacks = lacksLast.get(part) && !parts.isOpen(part) && !parts.isFed(part);
            for (int at = chunk.first(); lacks && at < chunk.end(); at++) {
                lacks = Aligned.get(last, parts.positions[at]) == 0;
            }
            lacksLast.set(part, lacks);
        }
    }

    private Moments[] weigh(double[][] u, IntPredicate wanted) {
        int size = unknowns.conserved();
        Moments nothing = Moments.zero(unknowns);
        Moments[] byPart = new Moments[parts.count()];
        Arrays.setAll(byPart, part -> wanted.test(part) ? Moments.zero(unknowns) : nothing);
        Reduction byChunk = parts.reduction(size * (size + 1));
        parts.forEachChunk(workers, wanted, (index, chunk, worker) -> weighChunk(u, index, byChunk));
        for (int part = 0; part < byPart.length; part++) {
            for (int i = 0; wanted.test(part) && i < size; i++) {
                byPart[part].mass()[i] = parts.sum(byChunk, i, part);
                for (int j = 0; j < size; j++) {
                    byPart[part].products()[i][j] = parts.sum(byChunk, (i + 1) * size + j, part);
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
