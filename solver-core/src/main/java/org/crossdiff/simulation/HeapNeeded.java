package org.crossdiff.simulation;

import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.flow.FlowPlan;
import org.crossdiff.internal.flow.GivenVelocity;
import org.crossdiff.internal.linear.KrylovSolver;
import org.crossdiff.internal.rescue.Rescue;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.scheme.Trend;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;

/** Predicts the heap that a simulation takes on this rank. */
final class HeapNeeded {
    private static final long MAX_ARRAY = Integer.MAX_VALUE - (1 << 16);

    /** For a face on a solid, under a uniform condition and under any other. The outer faces are too few to count. */
    private static final long BYTES_OF_FACE = 160;

    private static final long BYTES_OF_OWN_VALUES = 900;

    /** About what a rate's coefficients in space or time take, with their means. */
    private static final long ROWS_OF_LAW = 5;

    private static final long FACES_OF_CELL = 3;

    private HeapNeeded() {}

    /** Also refuses what no Java array could hold. */
    static long of(Settings settings, FlowPlan plan) {
        TermSizes sizes = settings.unknowns(plan).sizes(!settings.reactions.isEmpty() || settings.hasOpenings());
        long block = sizes.blockSize();
        Domain.Footprint footprint = Domain.footprint(settings.interior(plan), sizes);
        if (footprint.positions() > MAX_ARRAY) {
            throw new InvalidInputException(
                    "mesh.cells",
                    "with its padding the mesh is too long for a Java array; use fewer cells, or more ranks");
        }
        long doubles = (long) sizes.stateRows() * (settings.order + 1 + (settings.boundaries.isEmpty() ? 0 : 1))
                + settings.reactions.stream()
                        .mapToLong(reaction ->
                                reaction.rate() instanceof Law law && (law.variesInSpace() || law.variesInTime())
                                        ? 1 + ROWS_OF_LAW
                                        : 1)
                        .sum()
                + 1;
        long krylov = settings.linearSolver == LinearSolver.GMRES ? KrylovSolver.GMRES_RESTART + 5 : 9;
        long floats = block * (Trend.DEPTH + 2 + krylov) + settings.probes.size();
        long surfaces = settings.boundaries.stream()
                        .anyMatch(boundary -> boundary.solid().isPresent())
                ? settings.contacts().stream()
                        .mapToLong(face -> face.uniform() && !face.isOpening() ? BYTES_OF_FACE : BYTES_OF_OWN_VALUES)
                        .sum()
                : 0;
        return footprint.bytes()
                + surfaces
                + traitBytes(settings, plan, footprint)
                + footprint.positions() * (8 * doubles + 4 * floats)
                + 8 * bandEntries(settings, footprint, block);
    }

    /** Returns how the ranks hold the mesh, given what {@link #of} says of this one. All ranks must ask. */
    static Setup.Holding holding(Settings settings, long ownBytes) {
        Share share = settings.share();
        if (!share.ranks.areSeveral()) {
            return Setup.Holding.WHOLE;
        }
        long[] all = share.ranks.sums(ownBytes, settings.materials().fluidCells(share));
        long rescue = Rescue.bytesNeeded(
                        all[1],
                        FACES_OF_CELL * all[1],
                        settings.mixture.species().size())
                / 2;
        boolean fits = settings.mesh.totalCells() <= Mesh.MAX_CELLS && ownBytes + all[0] + rescue <= settings.heap;
        return share.ranks.leadFinds(() -> fits) ? Setup.Holding.DIVIDED : Setup.Holding.TOO_LARGE_TO_GATHER;
    }

    /** A graph holds each face's traits from both sides, and a given velocity is also kept in the mesh's order. */
    private static long traitBytes(Settings settings, FlowPlan plan, Domain.Footprint footprint) {
        long faces = settings.mesh instanceof UnstructuredMesh cells
                ? cells.geometry().faces().from().length
                        / settings.share().ranks.count()
                : settings.mesh.dimension() * footprint.positions();
        long given = plan.traits() instanceof GivenVelocity
                ? 12L
                        * Math.max(
                                faces,
                                (long) settings.mesh.dimension()
                                        * settings.share().mesh.cellCount())
                : 0;
        return 16 * faces * plan.traits().count() + given;
    }

    private static long bandEntries(Settings settings, Domain.Footprint footprint, long block) {
        double entries = settings.linearSolver == LinearSolver.DIRECT
                ? 3.0
                        * (footprint.bandwidth() + 1)
                        * block
                        * block
                        * settings.materials().fluidCells(settings.share())
                : 0;
        if (entries > MAX_ARRAY) {
            throw new InvalidInputException(
                    "solver.linear",
                    "the direct solver's band would take " + Math.round(8e-9 * entries)
                            + " GB; use \"auto\", or fewer cells");
        }
        return (long) entries;
    }
}
