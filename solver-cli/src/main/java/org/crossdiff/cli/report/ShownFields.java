package org.crossdiff.cli.report;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.State;

/** The fields that a report draws: the species, then any pressure, then the speed of any flow. */
record ShownFields(Mesh mesh, List<String> species, FlowFields flow) {
    int count() {
        return species.size() + flowNames().size();
    }

    List<String> flowNames() {
        return flow.hasVelocity()
                ? Stream.concat(flow.pressure().stream(), Stream.of(FlowFields.unlike(species, "speed")))
                        .toList()
                : List.of();
    }

    IntToDoubleFunction byCell(State state, int field) {
        if (field < species.size()) {
            return cell -> state.fraction(field, cell);
        }
        if (field < count() - 1) {
            double[] pressure = new double[mesh.cellCount()];
            state.copyPressure(pressure);
            return cell -> pressure[cell];
        }
        double[][] velocity = new double[mesh.dimension()][mesh.cellCount()];
        state.copyVelocity(velocity);
        return cell -> {
            double square = 0;
            for (double[] component : velocity) {
                square += component[cell] * component[cell];
            }
            return Math.sqrt(square);
        };
    }
}
