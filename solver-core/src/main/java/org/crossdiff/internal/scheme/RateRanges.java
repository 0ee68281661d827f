package org.crossdiff.internal.scheme;

import java.util.List;
import org.crossdiff.internal.physics.MassAction;

/** The least and greatest rate constant of each reaction over the cells, when last measured. */
final class RateRanges {
    private final List<MassAction> reactions;
    private final Extremes extremes;
    private final CellPass pass;

    RateRanges(Setup setup) {
        reactions = setup.forcing().reactions;
        extremes = new Extremes(setup.domain().layout().volume, setup.kernels(), setup.workers());
        pass = new CellPass(setup.workers(), setup.domain().layout(), 0, reactions.size());
    }

    void measure() {
        if (!reactions.isEmpty()) {
            pass.run((at, count, scratch) -> {
                for (int r = 0; r < reactions.size(); r++) {
                    extremes.widen(scratch, r, reactions.get(r).rate(), at);
                }
            });
        }
    }

    double least(int reaction) {
        return pass.least(reaction);
    }

    double most(int reaction) {
        return pass.most(reaction);
    }
}
