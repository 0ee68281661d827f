package org.crossdiff.internal.lanes;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.crossdiff.internal.lanes.Routine.Leg;

/** The one place that chooses between the vector and the scalar form of every routine. */
public final class Kernels {
    private static final Map<Shape, Loop> SCALAR_LOOPS = new ConcurrentHashMap<>();

    private final Function<Shape, Loop> form;
    private final Shuffles shuffles;
    private final boolean vector;

    Kernels(Function<Shape, Loop> form, Shuffles shuffles, boolean vector) {
        this.vector = vector;
        this.form = form;
        this.shuffles = shuffles;
    }

    public static Kernels scalar() {
        return new Kernels(Kernels::scalarLoop, new ScalarShuffles(), false);
    }

    /** Call only if there is no {@link #vectorObstacle}. */
    public static Kernels vector() {
        return new Kernels(
                shape -> VectorCode.of(shape).loop(),
                Jit.IS_EAGER ? new VectorShuffles() : OutOfLine.of(new ScalarShuffles()),
                true);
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

    /** Returns loops for one thread. */
    Loop[] loops(Leg[] legs) {
        IdentityHashMap<Shape, Loop> made = new IdentityHashMap<>();
        Loop[] loops = new Loop[legs.length];
        for (int leg = 0; leg < legs.length; leg++) {
            Shape shape = legs[leg].shape();
            loops[leg] = made.computeIfAbsent(shape, vector && shape.fitsVectors() ? form : Kernels::scalarLoop);
        }
        return loops;
    }

    static Loop scalarLoop(Shape shape) {
        return SCALAR_LOOPS.computeIfAbsent(shape, key -> new ScalarWriter(key).write());
    }
}
