package org.crossdiff.internal.problem;

import java.util.List;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.physics.MixtureLaws;
import org.crossdiff.internal.physics.NetFlow;

/** A case's laws bound to their coefficients, and each worker's space for evaluating them. */
public final class Laws {
    final Unknowns unknowns;
    final Sources sources;
    final TermSizes sizes;
    final FaceLaws[] faces;
    final CellBalances[] cells;

    final NetFlow flow;
    final OpeningFlows openings;
    private final Friction friction;
    private final double coupling;

    /**
     * What cells gain other than through faces, in arrays by position that the forcing fills for each step.
     *
     * @param supply by species, the amount per time that given fluxes bring; no rows without them
     */
    public record Sources(double[][] supply, List<MassAction> reactions) {
        public static final Sources NONE = new Sources(new double[0][], List.of());

        /** Returns all that tells apart the expressions of two cases' sources. */
        List<?> form() {
            return List.of(supply.length > 0, MassAction.forms(reactions));
        }
    }

    /** What crosses faces. */
    public record Transport(Friction friction, NetFlow flow, List<Opening> openings) {}

    /** For a mixture that does not flow, between walls, fixed fractions and given fluxes. */
    public Laws(Friction friction, Sources sources, Domain domain, Kernels kernels, Workers workers) {
        this(new Transport(friction, NetFlow.NONE, List.of()), sources, domain, kernels, workers);
    }

    public Laws(Transport transport, Sources sources, Domain domain, Kernels kernels, Workers workers) {
        friction = transport.friction;
        flow = transport.flow;
        this.sources = sources;
        unknowns = new Unknowns(friction.species(), flow.carrier(), flow.leastConductivity(friction));
        coupling = domain.coupling();
        sizes = unknowns.sizes(!sources.reactions.isEmpty() || !transport.openings.isEmpty());
        faces = new FaceLaws[workers.count()];
        cells = new CellBalances[workers.count()];
        for (int worker = 0; worker < faces.length; worker++) {
            faces[worker] = new FaceLaws(unknowns, friction.laws(), kernels);
            cells[worker] = new CellBalances(unknowns, sources, domain.layout(), kernels);
        }
        openings = new OpeningFlows(transport.openings, unknowns, friction.laws(), domain.layout(), kernels, workers);
    }

    /** Lists the routines that the laws of every case use. */
    public static List<Routine> commonRoutines() {
        return List.of(
                FaceValues.near(0, true), FaceValues.near(0, false), FaceValues.far(0, true), FaceValues.far(0, false));
    }

    /** Lists those that a case with these unknowns adds, if it has no reactions. */
    public static List<Routine> usualRoutines(Unknowns unknowns) {
        return List.of(
                FaceFlows.routine(unknowns, MixtureLaws.Form.CONSTANT), CellBalances.routine(unknowns, Sources.NONE));
    }

    public TermSizes sizes() {
        return sizes;
    }

    /** Returns the equations of a step, with every unit 1 and exact derivatives. */
    public Equations step(double[][] previous, double dt) {

        return new Equations(this, friction, coupling, dt, previous, unknowns.units(species -> 1), 0);
    }
}
