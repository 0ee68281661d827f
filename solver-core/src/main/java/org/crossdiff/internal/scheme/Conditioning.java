package org.crossdiff.internal.scheme;

import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.problem.Equations;

/** Says, before a step is solved, which of its slow modes a solver would not see. */
final class Conditioning {
    /** Irregular meshes of even cells reach about 5. Sweeps move such a cluster, so {@link Goal} sees what it hides. */
    private static final double HARMLESS = 8;

    /** No estimate can be brought much under this. */
    private static final double LEAST_ESTIMATE = 1e-15;

    private static final double MOST_FOR_SINGLE_PRECISION = 1e6;
    private static final double MOST_FOR_DOUBLE_PRECISION = 1e11;

    /** From here on, a solver that fails may have failed for the contrast. */
    private static final double TROUBLESOME = 1e3;

    private final Domain domain;

    private final Bottlenecks hidden;
    private final double anchoring;
    private final boolean hasMaterials;
    private final boolean feedsClosedPart;
    private final boolean hasClosedPart;

    Conditioning(Domain domain, Parts parts) {
        this.domain = domain;

        hidden = domain.hiddenBottlenecks();
        anchoring = domain.anchoring();
        hasMaterials = !domain.layout().materials.isEmpty();
        feedsClosedPart = parts.feedsClosed();
        hasClosedPart = parts.hasClosed();
    }

    /**
     * Returns the factor by which the usual solver may underestimate the error; infinite if it is of no use. A cluster
     * that the coarse levels miss shows only in its neck's residual, which is its error over the contrast.
     */
    double blindness(Equations equations, boolean direct, double tolerance) {
        double contrast = hidden.contrast(equations.spread());
        double blindness = direct ? 1 : contrast <= HARMLESS ? domain.errorOverStep() : contrast;
        boolean usable =
                contrast <= MOST_FOR_SINGLE_PRECISION && blindness * LEAST_ESTIMATE <= Math.max(tolerance, 1e-12);
        return usable ? blindness : Double.POSITIVE_INFINITY;
    }

    /** Says what Newton's method must do for closed parts whose storage the solvers' anchor hides. */
    Newton.Drowned drowned(Equations equations) {
        double storage = equations.unknowns().isCompressible()
                ? Math.min(equations.rowFactor(), equations.totalFactor())
                : equations.rowFactor();
        if (storage > anchoring) {
            return Newton.Drowned.NONE;
        }
        if (!equations.reactions().isEmpty()
                || (equations.hasSurfaceLaws() && hasClosedPart)
                || (hasMaterials && feedsClosedPart)) {
            return Newton.Drowned.CLOSE;
        }
        return hasMaterials ? Newton.Drowned.CENTRE : Newton.Drowned.NONE;
    }

    boolean troublesSinglePrecision(Equations equations) {
        return contrast(equations) > TROUBLESOME;
    }

    boolean troublesDoublePrecision(Equations equations) {
        return contrast(equations) > MOST_FOR_DOUBLE_PRECISION;
    }

    double contrast(Equations equations) {
        return domain.bottlenecks().contrast(equations.spread());
    }
}
