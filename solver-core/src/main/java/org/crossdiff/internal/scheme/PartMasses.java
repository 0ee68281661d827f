package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;
import static org.crossdiff.internal.problem.Stoichiometry.dot;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;

/** On a mesh in several parts, gives each one that touches no fixed fractions its own masses back. */
final class PartMasses {
    private final Parts parts;
    private final double[] volume;
    private final Unknowns unknowns;
    private final Updates[] updates;
    private final List<double[]> conserved;
    private final MassRestorer restorer;
    private final Workers workers;
    private final double[][] targets;
    private IntPredicate known = part -> false;

    PartMasses(Setup setup, Parts parts, Stoichiometry stoichiometry) {
        this.parts = parts;
        volume = setup.domain().layout().volume;
        unknowns = setup.unknowns();
        updates = new Updates[setup.workers().count()];
        Arrays.setAll(updates, worker -> new Updates(unknowns, setup.kernels()));
        conserved = stoichiometry.conserved;
        restorer = new MassRestorer(stoichiometry);
        workers = setup.workers();
        targets = new double[parts.count()][];
    }

    /** Aims at the masses of a state, in the parts that nothing enters or leaves. */
    void keep(double[][] u) {
        known = part -> !parts.isOpen(part) && !parts.isFed(part);
        weighInto(u, targets);
    }

    /** Aims at the masses of a state plus what given fluxes supply in a time. */
    void feed(double[][] u, double[][] supply, double dt) {
        known = part -> !parts.isOpen(part);
        weighInto(u, targets);
        for (Parts.Chunk chunk : parts.chunks) {
            if (!parts.isFed(chunk.part())) {
                continue;
            }
            for (int i = 0; i < unknowns.balanced(); i++) {
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    targets[chunk.part()][i] += dt * Aligned.get(supply[i], parts.positions[at]);
                }
            }
        }
    }

    /** Shares out the round-off by which the parts miss the books' total, which would otherwise grow step by step. */
    void matchTotal(double[] total) {
        double[] lost = total.clone();
        for (double[] target : targets) {
            addMultiple(lost, -1, target);
        }
        for (double[] direction : conserved) {
            boolean anyFed = false;
            for (int part = 0; part < targets.length; part++) {
                anyFed |= parts.isFed(part) && content(part, direction) > 0;
            }
            double[] weights = new double[targets.length];
            double sum = 0;
            for (int part = 0; part < targets.length; part++) {
                weights[part] = anyFed && !parts.isFed(part) ? 0 : content(part, direction);
                sum += weights[part];
            }
            if (sum > 0) {
                for (int part = 0; part < targets.length; part++) {
                    addMultiple(targets[part], dot(direction, lost) * (weights[part] / sum), direction);
                }
            }
        }
    }

    void restore(double[][] u) {
        Moments[] moments = weigh(u);
        double[][] tilts = new double[moments.length][];
        for (int part = 0; part < tilts.length; part++) {
            tilts[part] = known.test(part) ? restorer.tilt(moments[part], targets[part]) : new double[0];
        }
        workers.forEach(parts.chunks.size(), (index, worker) -> {
            Parts.Chunk chunk = parts.chunks.get(index);
            if (known.test(chunk.part())) {
                updates[worker].tiltCells(u, tilts[chunk.part()], parts.positions, chunk.first(), chunk.end());
            }
        });
    }

    /** Returns the largest relative miss of an amount that a part conserves. */
    double drift(double[][] u) {
        Moments[] moments = weigh(u);
        double most = 0;
        for (int part = 0; part < moments.length; part++) {
            most = Math.max(most, known.test(part) ? restorer.drift(moments[part].mass(), targets[part]) : 0);
        }
        return most;
    }

    private double content(int part, double[] direction) {
        double content = 0;
        for (int i = 0; i < unknowns.balanced(); i++) {
            content += Math.abs(direction[i] * targets[part][i]);
        }
        return content;
    }

    private void weighInto(double[][] u, double[][] masses) {
        Moments[] moments = weigh(u);
        for (int part = 0; part < moments.length; part++) {
            masses[part] = moments[part].mass();
        }
    }

    private Moments[] weigh(double[][] u) {
        int size = unknowns.balanced();
        Reduction byChunk = parts.reduction(size * (size + 1));
        workers.forEach(parts.chunks.size(), (index, worker) -> weighChunk(u, index, byChunk));
        Moments[] byPart = new Moments[parts.count()];
        for (int part = 0; part < byPart.length; part++) {
            byPart[part] = Moments.zero(unknowns);
            for (int i = 0; i < size; i++) {
                byPart[part].mass()[i] = parts.sum(byChunk, i, part);
                for (int j = 0; j < size; j++) {
                    byPart[part].products()[i][j] = parts.sum(byChunk, (i + 1) * size + j, part);
                }
            }
        }
        return byPart;
    }

    private void weighChunk(double[][] u, int index, Reduction byChunk) {
        int size = unknowns.balanced();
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
                for (int j = 0; j < size; j++) {
                    products[j] += amount * Aligned.get(u[j], position);
                }
            }
            byChunk.put(i, index, mass);
            for (int j = 0; j < size; j++) {
                byChunk.put((i + 1) * size + j, index, products[j]);
            }
        }
    }
}
