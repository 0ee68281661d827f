package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MassAction;

/** Finds reactions whose outcome hangs on things that the tolerances do not bound. */
public final class Sensitivity {
    private Sensitivity() {}

    /**
     * Returns whether there may be many steady states with the same conserved amounts, so that the way decides between
     * them: if species multiply in competition or faster than in proportion, or if a closed part has reactions that stop,
     * or one-way reactions that compete. Backward Euler ends rightly on any way if all is linear.
     */
    public static boolean steadyStateDependsOnPath(Setup setup) {
        List<MassAction> reactions = setup.forcing().allReactions();
        int multiplying = 0;
        for (int i = 0; i < setup.species().count(); i++) {
            multiplying += multiplyingOrder(reactions, i);
        }
        if (multiplying > 1 || setup.forcing().accelerates()) {
            return true;
        }
        if (reactions.isEmpty() || !setup.domain().parts().hasClosed()) {
            return false;
        }
        RateRanges rates = new RateRanges(setup);
        rates.measure();
        boolean linear = IntStream.range(0, reactions.size())
                .allMatch(r -> reactions.get(r).law() == null
                        && Arrays.stream(reactions.get(r).order()).sum() == 1
                        && rates.least(r) == rates.most(r));
        long oneWay = reactions.stream()
                .filter(reaction -> !hasReverse(reaction, reactions))
                .count();
        return setup.forcing().ratesVary() || (oneWay > 1 && !linear);
    }

    /** Returns whether a species makes more of itself, so that one long step may find a state that no run would reach. */
    public static boolean anyMultiplies(Setup setup) {
        return setup.forcing().accelerates()
                || IntStream.range(0, setup.species().count())
                        .anyMatch(i -> multiplyingOrder(setup.forcing().allReactions(), i) > 0);
    }

    /** Returns a species that multiplies itself and is, in some cell, present at under a share of its peak. */
    public static Optional<String> unresolvedSeed(Evolution evolution, double share) {
        Setup setup = evolution.setup;
        Layout layout = setup.domain().layout();
        for (int i = 0; i < setup.species().count(); i++) {
            double[] field = evolution.state()[i];
            double resolved = share * evolution.census().peak[i];
            if (multiplyingOrder(setup.forcing().allReactions(), i) > 0
                    && layout.ranks.any(Arrays.stream(layout.positions)
                            .mapToDouble(position -> Aligned.get(field, position))
                            .anyMatch(value -> value > 0 && value < resolved))) {
                return Optional.of(setup.species().name(i));
            }
        }
        return Optional.empty();
    }

    /** Returns the highest power with which a species makes more of itself, or 0. */
    static int multiplyingOrder(List<MassAction> reactions, int species) {
        int order = 0;
        for (MassAction reaction : reactions) {
            order = Math.max(order, reaction.change()[species] > 0 ? reaction.order()[species] : 0);
        }
        return order;
    }

    private static boolean hasReverse(MassAction reaction, List<MassAction> reactions) {
        return reactions.stream()
                .anyMatch(other -> IntStream.range(0, reaction.order().length)
                        .allMatch(i -> other.order()[i] == reaction.order()[i] + reaction.change()[i]
                                && other.change()[i] == -reaction.change()[i]));
    }
}
