package org.crossdiff.internal.lanes;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What runs a {@link Shape} on vectors. Its own loop takes C2 some 20 ms, more than a small case would spend in it. So a
 * {@link StandIn} runs until that has cost a good part of the price, and is then compiled in the background.
 */
final class VectorCode {
    /** In strips, each of which costs about a sixty-thousandth of compiling. */
    private static final int MOST_USES = 20_000;

    private static final Map<Shape, VectorCode> KNOWN = new ConcurrentHashMap<>();
    private static final AtomicInteger FINISHED = new AtomicInteger();

    final Shape shape;

    private final AtomicBoolean claimed = new AtomicBoolean();
    private @Nullable StepPlan plan;
    private @Nullable Loop written;
    private volatile @Nullable Loop compiled;

    /** Threads may lose each other's counts, which only delays the compiling. */
    private int uses;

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
        return loop != null ? loop : Jit.IS_EAGER ? new StepLoop(this) : new ScalarStandIn(this);
    }

    @Nullable
    Loop compiled() {
        return compiled;
    }

    synchronized StepPlan stepPlan() {
        if (plan == null) {
            plan = new StepPlan(shape);
        }
        return plan;
    }

    void noteUse() {
        if (uses < MOST_USES && ++uses >= MOST_USES) {
            WarmUp.inBackground(this::compile);
        }
    }

    /** Does nothing if another thread has begun. A loop that stays slow is not used, and is tried again later. */
    void compile() {
        if (claimed.compareAndSet(false, true)) {
            Loop loop = written == null ? new VectorWriter(shape).write() : written;
            written = loop;
            if (new Rehearsal(shape, loop).untilCompiled()) {
                compiled = loop;
                FINISHED.incrementAndGet();
            } else {
                claimed.set(false);
                uses = 0;
            }
        }
    }
}
