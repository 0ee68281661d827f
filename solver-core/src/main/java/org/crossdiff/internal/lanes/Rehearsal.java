package org.crossdiff.internal.lanes;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a vector loop on tiny arrays. Until C2 has compiled one it runs about a hundred times slower, or on {@link
 * Intrinsics} not at all, and real data would have it compiled twice, first in mid-loop. The launcher's flags have C2
 * take it after a few calls, while the caller waits; without them it takes thousands.
 */
final class Rehearsal {
    static final int CALLS = 32;

    /** C2 takes a loop after twenty, and later the more it has to do. */
    private static final int MOST_CALLS = 5000;

    private static final int TURNS = Jit.IS_EAGER ? 2 : 4;

    /** A compiled loop takes less than this for a call and for each of its steps, and any other several times more. */
    private static final long CALL_NANOS = 150;

    private static final long STEP_NANOS = 4;

    /** Where the compiler is not eager, these follow each few real calls. */
    private static final int EMPTY_CALLS = 1200;

    private static final long PAUSE_NANOS = 100_000;
    private static final int LEAST_ROUNDS = 30;

    /** In nanoseconds. It halves with each loop that stays slow, as all do in a JVM without C2. */
    private static final AtomicLong PATIENCE = new AtomicLong(2_000_000_000L);

    private final Shape shape;
    private final Loop loop;
    private final Frame frame;
    private final int[] wiring;

    Rehearsal(Shape shape, Loop loop) {
        this.shape = shape;
        this.loop = loop;
        frame = new Frame(1, 1, 1);
        frame.doubles[0] = Aligned.doubles(TURNS * Aligned.STEP);
        frame.floats[0] = Aligned.floats(TURNS * Aligned.STEP);
        wiring = new int[shape.floatPorts.size() + shape.operandPorts.size()];
    }

    /** Returns whether a loop on {@link Intrinsics} has come to run whole. C2 must have seen an empty call too. */
    boolean untilUninterrupted() {
        for (int call = 0; call < MOST_CALLS; call++) {
            try {
                run(1, 1);
                return true;
            } catch (NullPointerException notCompiled) {
                run(1, 0);
            }
        }
        return false;
    }

    /** Returns whether a loop on the API became fast. Nothing but the clock tells that. */
    boolean untilFast() {
        int calls = Jit.IS_EAGER ? CALLS : 1;
        long fast = calls * (CALL_NANOS + STEP_NANOS * TURNS * (shape.steps.size() + shape.stored.size()));
        long patience = PATIENCE.get();
        long first = System.nanoTime();
        for (int round = 0; round < LEAST_ROUNDS || System.nanoTime() - first < patience; round++) {
            long start = System.nanoTime();
            run(calls, TURNS);
            if (System.nanoTime() - start < fast) {
                return true;
            }
            run(Jit.IS_EAGER ? 0 : EMPTY_CALLS, 0);
            LockSupport.parkNanos(Math.min(round, 10) * PAUSE_NANOS);
        }
        PATIENCE.set(patience / 2);
        return false;
    }

    private void run(int calls, int turns) {
        for (int call = 0; call < calls; call++) {
            loop.run(frame, wiring, 0, turns * loop.stride);
        }
    }
}
