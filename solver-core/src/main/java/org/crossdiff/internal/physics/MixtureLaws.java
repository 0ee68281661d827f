package org.crossdiff.internal.physics;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The frictions and activities that depend on the state.
 *
 * @param leastFactor about the least eigenvalue of the thermodynamic factor over all compositions; 1 if ideal
 * @param mayFail whether some composition is known at which a law is invalid, or the mixture splits or nearly so
 */
public record MixtureLaws(List<Pair> pairs, @Nullable ActivityLaw activity, double leastFactor, boolean mayFail) {
    public static final MixtureLaws NONE = new MixtureLaws(List.of(), null, 1, false);

    /** Makes the convection upwind. */
    private static final double LEAST_FACTOR = 1e-6;

    /** The law of two species, by their indices in the solver. Its unit is c*. */
    public record Pair(int first, int second, StateLaw law) {}

    /** All that tells apart the expressions of two mixtures' faces. */
    public record Form(List<List<Integer>> pairs, boolean hasActivity) {
        public static final Form CONSTANT = new Form(List.of(), false);

        // Written out because the generated methods take tens of milliseconds to link at start-up.
        @Override
        public boolean equals(Object other) {
            return other instanceof Form form && pairs.equals(form.pairs) && hasActivity == form.hasActivity;
        }

        @Override
        public int hashCode() {
            return 31 * pairs.hashCode() + Boolean.hashCode(hasActivity);
        }

        public boolean varies() {
            return hasActivity || !pairs.isEmpty();
        }
    }

    public boolean isEmpty() {
        return pairs.isEmpty() && activity == null;
    }

    public Form form() {
        return new Form(
                pairs.stream().map(pair -> List.of(pair.first, pair.second)).toList(), activity != null);
    }

    public List<StateLaw> laws() {
        return pairs.stream().map(Pair::law).toList();
    }

    public boolean canSplit() {
        return !(leastFactor > 0);
    }

    /** Returns the factor on the friction in the cell Péclet number, as activities may slow diffusion. */
    public double pecletFactor() {
        return 1 / (leastFactor > LEAST_FACTOR ? leastFactor : LEAST_FACTOR);
    }
}
