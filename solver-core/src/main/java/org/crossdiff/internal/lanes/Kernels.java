package org.crossdiff.internal.lanes;

import java.util.Optional;

/** The one place that chooses between the vector kernels and their scalar twins. */
public final class Kernels {
    private final boolean vector;
    private final DoubleOps doubles;
    private final FloatOps floats;
    private final FaceOps faces;

    private Kernels(boolean vector, DoubleOps doubles, FloatOps floats, FaceOps faces) {
        this.vector = vector;
        this.doubles = doubles;
        this.floats = floats;
        this.faces = faces;
    }

    public static Kernels scalar() {
        return new Kernels(false, new ScalarDoubleOps(), new ScalarFloatOps(), new ScalarFaceOps());
    }

    /** Call only if there is no {@link #vectorObstacle}. */
    public static Kernels vector() {
        return new Kernels(true, new VectorDoubleOps(), new VectorFloatOps(), new VectorFaceOps());
    }

    /** Returns why the vector kernels cannot run here, and the remedy. */
    public static Optional<String> vectorObstacle() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.of("the module jdk.incubator.vector is missing; start Java with"
                    + " --add-modules=jdk.incubator.vector");
        }
        return Species.BITS < 128 ? Optional.of("this processor has no vectors of doubles") : Optional.empty();
    }

    public boolean isVector() {
        return vector;
    }

    public DoubleOps doubles() {
        return doubles;
    }

    public FloatOps floats() {
        return floats;
    }

    FaceOps faces() {
        return faces;
    }
}
