package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.physics.MassAction;

/**
 * The speeds of an {@link Opening}'s reactions and flux laws on a block of its points, for one thread. Reactions along one line in
 * composition make one channel, whose net speed stays small however fast their equilibrium is.
 */
final class SurfaceSpeeds {
    /** The first term of each channel. */
    final List<MassAction> channels = new ArrayList<>();

    private final List<MassAction> terms;
    private final int width;
    private final double[][] table;
    private final double[][] rows;
    private final LawRows laws;
    private final Call call;

    /** The table's rows for the block in hand, whose padding repeats its last face. */
    private final double[][] gathered;

    SurfaceSpeeds(List<MassAction> terms, Unknowns unknowns, Kernels kernels) {
        this.terms = terms;
        for (MassAction term : terms) {
            if (channels.stream().allMatch(channel -> sign(term, channel) == 0)) {
                channels.add(term);
            }
        }
        width = 1 + unknowns.blockSize();
        table = MassAction.rates(terms);
        gathered = Aligned.doubles(table.length, BLOCK);
        rows = Aligned.doubles(channels.size() * width, BLOCK);
        laws = LawRows.of(terms, unknowns, kernels);
        call = kernels.call(routine(unknowns))
                .from(1, 0)
                .with(gathered, 0)
                .with(laws.rows, 0)
                .with(rows, 0);
    }

    /** Takes the rate constants and coefficients of a face. */
    void load(int face, int lane) {
        for (int row = 0; row < table.length; row++) {
            Aligned.set(gathered[row], lane, Aligned.get(table[row], face));
        }
    }

    /** Returns whether any law was invalid. */
    boolean compute(double[][] points, int count) {
        if (terms.isEmpty()) {
            return false;
        }
        boolean invalid = laws.compute(points, 0, gathered, 0, count);
        laws.differentiate();
        call.from(0, 0).with(points, 0).run(count);
        return invalid;
    }

    /** Returns a channel's speed per area. */
    double speed(int channel, int lane) {
        return Aligned.get(rows[channel * width], lane);
    }

    /** Returns its derivative by one of the block's unknowns. */
    double slope(int channel, int unknown, int lane) {
        return Aligned.get(rows[channel * width + 1 + unknown], lane);
    }

    /** Returns which way a term runs along a channel, or 0. */
    private static int sign(MassAction term, MassAction channel) {
        boolean opposed =
                IntStream.range(0, term.change().length).allMatch(i -> term.change()[i] == -channel.change()[i]);
        return term.isFlux() != channel.isFlux()
                ? 0
                : Arrays.equals(term.change(), channel.change()) ? 1 : opposed ? -1 : 0;
    }

    private Routine routine(Unknowns unknowns) {
        return Routine.inDoubles(
                List.of(
                        "surface",
                        unknowns.form(),
                        MassAction.forms(terms),
                        terms.stream().map(MassAction::isFlux).toList()),
                sketch -> {
                    Expr[] u = sketch.doubles().first(unknowns.stateRows());
                    Expr[] speeds = LawRows.speeds(terms, sketch.doubles(), sketch.doubles(), u, unknowns);
                    Sketch.Port out = sketch.doubles();
                    for (int c = 0; c < channels.size(); c++) {
                        MassAction channel = channels.get(c);
                        Expr net =
                                Expr.sum(speeds.length, r -> speeds[r].rounded().times(sign(terms.get(r), channel)));
                        Expr[] slopes = unknowns.slopes(net, u);
                        for (int k = 0; k < width; k++) {
                            out.set(c * width + k, k == 0 ? net : slopes[k - 1]);
                        }
                    }
                });
    }
}
