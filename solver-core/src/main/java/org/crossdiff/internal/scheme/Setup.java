package org.crossdiff.internal.scheme;

import java.util.List;
import java.util.function.Function;
import org.crossdiff.internal.domain.Domain;
import org.crossdiff.internal.kernel.Kernels;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.parallel.Workers;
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
        Stopwatch stopwatch) {}
