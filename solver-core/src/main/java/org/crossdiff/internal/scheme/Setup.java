package org.crossdiff.internal.scheme;

import java.util.List;
import java.util.function.Function;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.mesh.Mesh;

/**
 * What stays the same through a run.
 *
 * @param clips whether the published floor replaces exact masses
 * @param linearSolver makes the solver for an assembly's Jacobian
 */
public record Setup(
        Mesh mesh,
        Domain domain,
        SpeciesOrder species,
        Forcing forcing,
        List<String> boundaryNames,
        double tolerance,
        boolean clips,
        Function<Domain.Assembly, CorrectionSolver> linearSolver,
        Kernels kernels,
        Workers workers,
        Stopwatch stopwatch,
        Holding holding) {
    /** How the ranks hold the mesh. */
    public enum Holding {
        WHOLE,
        /** In shares, but one rank has room for all of it. */
        DIVIDED,
        TOO_LARGE_TO_GATHER
    }

    void requireWholeMesh() {
        if (holding != Holding.WHOLE) {
            throw new NeedsWholeMesh();
        }
    }

    public Unknowns unknowns() {
        return species.unknowns();
    }

    /** Binds the laws to the forcing's arrays and some openings, with new space for evaluating them. */
    Laws newLaws(List<Opening> openings) {
        return new Laws(
                new Laws.Transport(species.friction(), species.flow(), openings),
                new Laws.Sources(forcing.supply, forcing.reactions),
                domain,
                kernels,
                workers);
    }
}
