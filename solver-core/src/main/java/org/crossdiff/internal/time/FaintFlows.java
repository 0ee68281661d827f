package org.crossdiff.internal.time;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.Setup;

/**
 * A flow is read from the difference between a boundary and the cells beside it. That difference is tiny behind a tight
 * layer or a neck, so a steady state must be solved for more closely than its fractions alone would need.
 */
final class FaintFlows {
    /** A difference this small is still resolved to the tolerance over it; a smaller one has the tolerance lowered. */
    private static final double FAINT = 1e-5;

    private static final double ROUND_OFF = 0x1p-52;

    private final Evolution evolution;
    private final Progress progress;
    private final boolean joinsBoundaries;

    FaintFlows(Evolution evolution, Progress progress) {
        this.evolution = evolution;
        this.progress = progress;
        joinsBoundaries = evolution.setup.domain().parts().joinsBoundaries();
    }

    /** Returns the tolerance that the last step's flows call for. */
    double tolerance() {
        double usual = evolution.setup.tolerance();
        return Math.min(usual, Math.max(ROUND_OFF, usual * difference() / FAINT));
    }

    /** Returns a note if the last step's flows are spoilt by round-off. */
    Optional<String> doubt() {
        double share = ROUND_OFF / difference();
        return share <= FAINT
                ? Optional.empty()
                : Optional.of(
                        "the steady flows rest on differences near round-off beside the fixed boundaries, so they and any effective diffusivity may be "
                                + (share < 1
                                        ? String.format(Locale.ROOT, "off by %.0e of their size", share)
                                        : "wholly wrong")
                                + "; make the tightest layer less tight or the fixed fractions differ more, or cut the mesh down to that layer");
    }

    /** Returns the mean difference beside the fixed boundaries, in its unit, of the species in which it is greatest. */
    private double difference() {
        Setup setup = evolution.setup;
        boolean driven = joinsBoundaries
                && progress.step > 0
                && Arrays.stream(setup.forcing().fixed).anyMatch(this::varies);
        if (!driven) {
            return 1;
        }
        double most = 0;
        for (int i = 0; i < setup.unknowns().balanced(); i++) {
            double unit = Unknowns.unitFor(
                    Math.max(evolution.census().peak[i], setup.forcing().mostFixed(i)));
            for (int boundary = 0; boundary < evolution.ledger.reactionAccount(); boundary++) {
                most = Math.max(most, Math.abs(evolution.ledger.last[boundary][i]) / unit);
            }
        }
        return most / (progress.dt * evolution.openness());
    }

    private boolean varies(double[] own) {
        DoubleSummaryStatistics range = Arrays.stream(own).summaryStatistics();
        double[] ends = evolution.setup.workers().ranks().maxima(-range.getMin(), range.getMax());
        return -ends[0] < ends[1];
    }
}
