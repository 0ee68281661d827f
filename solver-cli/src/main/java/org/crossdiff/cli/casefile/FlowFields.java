package org.crossdiff.cli.casefile;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.crossdiff.model.Flow;
import org.crossdiff.simulation.State;

/**
 * What a case's flow adds to its output.
 *
 * @param pressure the name of that field, if there is one
 */
public record FlowFields(boolean hasVelocity, Optional<String> pressure) {
    public static final FlowFields NONE = new FlowFields(false, Optional.empty());

    static FlowFields of(Flow flow, List<String> species) {
        return new FlowFields(
                true,
                flow.model() == Flow.Model.GIVEN
                        ? Optional.empty()
                        : Optional.of(unlike(species, flow.viscosity().isPresent() ? "pressure" : "potential")));
    }

    /** A species keeps its name, so that a field file can start another run. */
    public static String unlike(List<String> species, String name) {
        return species.contains(name) ? unlike(species, "cell_" + name) : name;
    }

    /** Returns the names of the species and of any pressure. */
    public List<String> scalars(List<String> species) {
        return Stream.concat(species.stream(), pressure.stream()).toList();
    }

    /** Copies one of the {@link #scalars}, of which there are so many. */
    public void copy(State state, int scalar, int scalars, double[] into) {
        if (pressure.isPresent() && scalar == scalars - 1) {
            state.copyPressure(into);
        } else {
            state.copyFractions(scalar, into);
        }
    }
}
