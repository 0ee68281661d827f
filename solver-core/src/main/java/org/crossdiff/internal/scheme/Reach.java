package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MassAction;

/** Raises the levels of the {@code open} species to a rough bound on what the present forcing gives them in a time. */
final class Reach {
    private final Forcing forcing;
    private final Layout layout;
    private final RateRanges rates;

    Reach(Setup setup) {
        forcing = setup.forcing();
        layout = setup.domain().layout();
        rates = new RateRanges(setup);
    }

    /** Counts the inflow as if it stayed in the cell that it enters. */
    void byInflow(double[] level, boolean[] open, double time) {
        for (Layout.FluxFace face : layout.fluxFaces) {

            double perVolume = time / Aligned.get(layout.volume, face.position());
            for (int i = 0; i < level.length; i++) {
                if (open[i]) {
                    level[i] = Math.max(level[i], perVolume * Aligned.get(forcing.supply[i], face.position()));
                }
            }
        }
        System.arraycopy(layout.ranks.maxima(level), 0, level, 0, level.length);
    }

    void byReactions(double[] level, boolean[] open, double time) {
        rates.measure();
        byReactions(level, open, r -> time * rates.most(r));
    }

    /** Takes each reaction's rate constant times the time. */
    void byReactions(double[] level, boolean[] open, IntToDoubleFunction turnover) {
        double[] earlier = new double[0];
        for (int round = 0; round < level.length && !Arrays.equals(level, earlier); round++) {
            earlier = level.clone();
            forcing.openings.forEach(opening -> opening.surface.forEach(term -> bySurface(term, level, open)));
            for (int r = 0; r < forcing.reactions.size(); r++) {
                MassAction reaction = forcing.reactions.get(r);
                double made = turnover.applyAsDouble(r);
                double scarcest = 1;
                for (int j = 0; j < level.length; j++) {
                    made *= StrictMath.pow(Math.min(1, level[j]), reaction.order()[j]);
                    scarcest = reaction.change()[j] < 0 ? Math.min(scarcest, level[j]) : scarcest;
                }
                for (int i = 0; i < level.length; i++) {
                    if (open[i] && reaction.change()[i] > 0) {
                        level[i] = Math.max(level[i], Math.min(made, scarcest));
                    }
                }
            }
        }
    }

    /** A flux law may bring any amount, and a reaction on a face as much as there is of what it uses. */
    private static void bySurface(MassAction term, double[] level, boolean[] open) {
        double scarcest = IntStream.range(0, level.length)
                .filter(j -> term.order()[j] > 0)
                .mapToDouble(j -> level[j])
                .min()
                .orElse(1);
        for (int i = 0; i < level.length; i++) {
            level[i] = open[i] && (term.change()[i] > 0 || (term.isFlux() && term.change()[i] < 0))
                    ? Math.max(level[i], scarcest)
                    : level[i];
        }
    }
}
