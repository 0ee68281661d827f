package org.crossdiff.internal.lanes;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.crossdiff.internal.lanes.Routine.Leg;

/** The one place that chooses between the vector and the scalar form of every routine. */
public final class Kernels {
    private static final Map<Shape, Loop> VECTOR_LOOPS = new ConcurrentHashMap<>();
    private static final Map<Shape, Loop> SCALAR_LOOPS = new ConcurrentHashMap<>();

    private final boolean vector;
    private final Shuffles shuffles;

    private Kernels(boolean vector, Shuffles shuffles) {
        this.vector = vector;
        this.shuffles = shuffles;
    }

    public static Kernels scalar() {
        return new Kernels(false, new ScalarShuffles());
    }

    /** Call only if there is no {@link #vectorObstacle}. */
    public static Kernels vector() {
        return new Kernels(true, new VectorShuffles());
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

    public Shuffles shuffles() {
        return shuffles;
    }

    /** Returns a handle for one thread. */
    public Call call(Routine routine) {
        return new Call(this, routine);
    }

    /** Returns a handle for each of so many threads. */
    public Call[] calls(Routine routine, int threads) {
        Call[] calls = new Call[threads];
        Arrays.setAll(calls, thread -> call(routine));
        return calls;
    }

    Loop[] loops(Leg[] legs) {
        Loop[] loops = new Loop[legs.length];
        for (int leg = 0; leg < legs.length; leg++) {
            Shape shape = legs[leg].shape();
            loops[leg] = vector && shape.fitsVectors()
                    ? VECTOR_LOOPS.computeIfAbsent(shape, Kernels::rehearsedVectorLoop)
                    : SCALAR_LOOPS.computeIfAbsent(shape, key -> new ScalarWriter(key).write());
        }
        return loops;
    }

    private static Loop rehearsedVectorLoop(Shape shape) {
        Loop loop = new VectorWriter(shape).write();
        new Rehearsal(shape, loop).run();
        return loop;
    }
}
