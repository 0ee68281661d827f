package org.crossdiff.cli.output;

import java.util.List;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.casefile.Format;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.State;

/** The one copy of a state that frames are written from. */
final class FrameFields {
    final List<String> species;
    /** The names of the species and of any pressure, and their values by cell. */
    final List<String> names;

    final double[][] scalars;
    /** As {@code [species][axis][cell]}. */
    final double[][][] fluxes;
    /** As {@code [axis][cell]}; no axes without a flow. */
    final double[][] velocity;

    private final FlowFields flow;

    FrameFields(Mesh mesh, Case input) {
        species = input.mixture().species();
        flow = input.flowFields();
        names = flow.scalars(species);
        boolean withVectors = input.formats().contains(Format.VTK);
        scalars = new double[input.formats().stream().anyMatch(format -> format != Format.REPORT) ? names.size() : 0]
                [mesh.cellCount()];
        fluxes = new double[withVectors && input.writesFluxes() ? species.size() : 0][mesh.dimension()]
                [mesh.cellCount()];
        velocity = new double[withVectors && flow.hasVelocity() ? mesh.dimension() : 0][mesh.cellCount()];
    }

    boolean isEmpty() {
        return scalars.length == 0;
    }

    void take(State state) {
        for (int i = 0; i < scalars.length; i++) {
            flow.copy(state, i, scalars.length, scalars[i]);
        }
        if (fluxes.length > 0) {
            state.copyFluxes(fluxes);
        }
        if (velocity.length > 0) {
            state.copyVelocity(velocity);
        }
    }
}
