package org.crossdiff.internal.lanes;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What runs a {@link Shape} on vectors. Where the compiler is {@linkplain Jit#IS_EAGER eager}, its loop is compiled when
 * it is first asked for. Elsewhere that takes longer than a small case would spend in it, so a {@link StandIn} runs until
 * it has cost a good part of the price, and the loop is then compiled in the background.
 */
final class VectorCode {
    private static final int MOST_LANES = 10_000_000;

    private static final Map<Shape, VectorCode> KNOWN = new ConcurrentHashMap<>();
    private static final AtomicInteger FINISHED = new AtomicInteger();

    final Shape shape;

    private final ReentrantLock compiling = new ReentrantLock();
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

    /** Returns the best loop for one thread. */
    Loop loop() {
        if (compiled == null && Jit.IS_EAGER) {
            compiling.lock();
            compileAndUnlock();
        }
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

    /** Does nothing if another thread has begun. */
    void compile() {
        if (compiling.tryLock()) {
            compileAndUnlock();
        }
    }

    /** A loop that stays slow is not used. On the API, where only the clock says so, it is tried again later. */
    private void compileAndUnlock() {
        try {
            if (compiled != null) {
                return;
            }
            boolean onIntrinsics = Intrinsics.Access.IS_OPEN;
            Loop loop = written == null ? new VectorWriter(shape, onIntrinsics).write() : written;
            written = loop;
            Rehearsal rehearsal = new Rehearsal(shape, loop);
            if (onIntrinsics) {
                compiled = rehearsal.untilUninterrupted() ? loop : Kernels.scalarLoop(shape);
            } else if (rehearsal.untilFast()) {
                compiled = loop;
                FINISHED.incrementAndGet();
            } else {
                lanes = 0;
            }
        } finally {
            compiling.unlock();
        }
    }
}
