package org.crossdiff.internal.time;

import org.crossdiff.internal.forcing.Span;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.Evolution.Attempt;
import org.crossdiff.internal.scheme.Sensitivity;
import org.crossdiff.internal.scheme.Setup;
import org.jspecify.annotations.Nullable;

/**
 * Steps past all of a large medium's time scales, of which growing steps would visit dozens. They come in pairs: the first
 * need only be solved roughly, as the second leaves next to nothing of its error. A single longer one would blur the books.
 */
final class Leaps {
    /** In times that outlast diffusion. */
    private static final double LENGTH = 300;

    /** The tolerance of the first of a pair over that of the second, and at most. */
    private static final double ROUGHNESS = 1e6;

    private static final double ROUGHEST = 1e-4;

    /** On fewer cells, and on a line, growing steps cost next to nothing. */
    private static final int LEAST_CELLS = 10_000;

    /** A pair is tried once in so many growing steps. */
    private static final int PERIOD = 4;

    private final Evolution evolution;
    private final Steadiness steadiness;
    private final Progress progress;
    private final boolean suited;

    Leaps(Evolution evolution, Steadiness steadiness, Progress progress) {
        this.evolution = evolution;
        this.steadiness = steadiness;
        this.progress = progress;
        Setup setup = evolution.setup;
        Layout layout = setup.domain().layout();
        suited = !layout.materials.isEmpty()
                && layout.cells >= LEAST_CELLS
                && setup.mesh().dimension() > 1
                && !setup.forcing().variesInTime()
                && !setup.domain().parts().feedsClosed()
                && !Sensitivity.anyMultiplies(setup);
    }

    /** Returns whether a leap from the present state is the first of a pair. */
    boolean isRough() {
        return progress.growingSteps % PERIOD == 0;
    }

    /** Returns a leap if one is due, is longer than the step that is {@code wanted} at the {@code usual} tolerance, and Newton's method alone finds it. */
    @Nullable
    Attempt attempt(double wanted, double usual) {
        if (!suited) {
            return null;
        }
        double dt = LENGTH * steadiness.diffusion();
        boolean isSecond = progress.growingSteps % PERIOD == 1 && progress.dt > dt / 2;
        if (wanted >= dt || !(isRough() || isSecond)) {
            return null;
        }

        double tolerance = isRough() ? Math.max(usual, Math.min(ROUGHEST, ROUGHNESS * usual)) : usual;
        Attempt attempt = evolution.ifEasy(new Span(progress.time, progress.time + dt, dt, 0), tolerance);
        progress.rejectedSteps += attempt == null ? 1 : 0;
        return attempt;
    }
}
