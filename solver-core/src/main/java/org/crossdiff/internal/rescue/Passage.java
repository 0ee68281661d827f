package org.crossdiff.internal.rescue;

import java.util.List;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OutflowRates;
import org.crossdiff.internal.problem.Unknowns;
import org.jspecify.annotations.Nullable;

/**
 * What carries the species across a network's faces and out of it.
 *
 * @param traits as {@code [trait][face]}; the caller keeps them up to date
 * @param points the nodes without volume that stand for the faces of openings
 * @param outflows the cells that have such a face
 * @param rates evaluates those; null if there are none
 */
public record Passage(
        Friction friction,
        NetFlow flow,
        double[][] traits,
        List<Gate> points,
        List<Gate> outflows,
        @Nullable OutflowRates rates) {
    /**
     * One face of an opening.
     *
     * @param link for a point, the network's face that leads to it from its cell
     * @param number that among the faces of all openings
     */
    public record Gate(int node, int link, Opening opening, int face, int number) {}

    /** Returns diffusion alone. */
    public static Passage of(Friction friction) {
        return new Passage(friction, NetFlow.NONE, new double[0][], List.of(), List.of(), null);
    }

    Unknowns unknowns() {
        return new Unknowns(friction.species(), flow.carrier(), flow.leastConductivity(friction));
    }
}
