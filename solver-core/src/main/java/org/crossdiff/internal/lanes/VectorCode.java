package org.crossdiff.internal.lanes;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What runs a {@link Shape} on vectors. Compiling its loop takes longer than a tiny case would spend in it. So unless the
 * {@link WarmUp} has seen to it, a {@link StandIn} runs until that has cost about as much, and it is then compiled in the
 * background.
 */
final class VectorCode {
    private static final int MOST_LANES = Jit.IS_EAGER ? 100_000 : 10_000_000;

    private static final Map<Shape, VectorCode> KNOWN = new ConcurrentHashMap<>();
    private static final AtomicInteger FINISHED = new AtomicInteger();

    final Shape shape;

    private final AtomicBoolean claimed = new AtomicBoolean();
    private @Nullable Loop written;
    private volatile @Nullable Loop compiled;
    /** Threads may lose each other's counts, which only delays the compiling. */
    private int lanes;

    private VectorCode(Shape shape) {
        this.shape = shape;
    }

    static VectorCode of(Shape shape) {
        return KNOWN.computeIfAbsent(shape, VectorCode::new);
    }

    /** Returns how many loops have been compiled, so that callers know when to look for a {@linkplain Loop#best better} one. */
    static int finished() {
        return FINISHED.get();
    }

    /** Returns the best loop that one thread can have at once. */
    Loop loop() {
        Loop loop = compiled;
        return loop != null ? loop : new StandIn(this);
    }

    @Nullable
    Loop compiled() {
        return compiled;
    }

    void noteLanes(int count) {
        if (lanes < MOST_LANES && (lanes += count) >= MOST_LANES) {
            WarmUp.inBackground(this::compile);
        }
    }

    /** Does nothing if another thread has begun. A loop that stays slow is not used. */
    void compile() {
        if (!claimed.compareAndSet(false, true)) {
            return;
        }
        Loop loop = written == null ? new VectorWriter(shape, Intrinsics.Access.IS_OPEN).write() : written;
        written = loop;
        Rehearsal rehearsal = new Rehearsal(shape, loop);
        if (Intrinsics.Access.IS_OPEN) {
            finish(rehearsal.untilUninterrupted() ? loop : Kernels.scalarLoop(shape));
        } else if (rehearsal.untilFast()) {
            finish(loop);
        } else {
            // Only the clock has said so, and it is asked again later.
            claimed.set(false);
            lanes = 0;
        }
    }

    private void finish(Loop loop) {
        compiled = loop;
        FINISHED.incrementAndGet();
    }
}
