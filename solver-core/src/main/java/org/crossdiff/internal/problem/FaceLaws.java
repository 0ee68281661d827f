package org.crossdiff.internal.problem;

import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.physics.MixtureLaws;
import org.jspecify.annotations.Nullable;

/** One thread's {@link FaceFlows} for a mixture, and for the plain diffusion that stands in for it in a first guess. */
final class FaceLaws {
    private final Unknowns unknowns;
    private final Kernels kernels;
    private final FaceFlows own;
    private @Nullable FaceFlows plain;

    FaceLaws(Unknowns unknowns, MixtureLaws laws, Kernels kernels) {
        this.unknowns = unknowns;
        this.kernels = kernels;
        own = new FaceFlows(unknowns, laws, kernels);
        plain = laws.isEmpty() ? own : null;
    }

    /** Takes the coefficients for a pass. */
    FaceFlows of(Equations equations) {
        if (!equations.friction().laws().isEmpty()) {
            return own.of(equations);
        }
        plain = plain == null ? new FaceFlows(unknowns, MixtureLaws.NONE, kernels) : plain;
        return plain.of(equations);
    }
}
