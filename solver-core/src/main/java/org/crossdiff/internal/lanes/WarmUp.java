package org.crossdiff.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.crossdiff.internal.lanes.Routine.Leg;

/** Gets routines compiled in the background, ahead of a case that is sure to repay it. */
public final class WarmUp {
    /** One thread writes and rehearses a loop while the other waits for the compiler. */
    private static final int THREADS = 2;

    /** On fewer cells, a run may well end before all its loops would be compiled. */
    private static final int LEAST_CELLS = Jit.IS_EAGER ? 2000 : 30_000;

    private static final ThreadPoolExecutor BACKGROUND = newPool();

    private static final List<Future<?>> TASKS = new ArrayList<>();

    private static final AtomicBoolean SHUFFLES_TAKEN = new AtomicBoolean();
    private static volatile boolean announced;

    private WarmUp() {}

    /** Says that this program is going to solve, and not merely to look at a case. */
    public static void announce() {
        announced = true;
    }

    /** Without that word, it is left to stand-ins, unless the compiler is slow to replace them. */
    public static boolean repays(int cells) {
        return cells >= LEAST_CELLS && (announced || !Jit.IS_EAGER);
    }

    /** Begins to trace and compile some routines. */
    public static synchronized void add(Supplier<List<Routine>> routines) {
        TASKS.removeIf(Future::isDone);
        for (int thread = 0; thread < THREADS; thread++) {
            TASKS.add(BACKGROUND.submit(() -> compile(routines)));
        }
    }

    /** Waits for all that was added. */
    public static synchronized void await() {
        try {
            for (Future<?> task : TASKS) {
                task.get();
            }
            TASKS.clear();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException failure) {
            throw new IllegalStateException("the kernels cannot be compiled", failure.getCause());
        }
    }

    static void inBackground(Runnable task) {
        BACKGROUND.execute(task);
    }

    private static ThreadPoolExecutor newPool() {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(THREADS, THREADS, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "crossdiff-warm-up");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    private static void compile(Supplier<List<Routine>> wanted) {
        if (Kernels.vectorObstacle().isPresent()) {
            return;
        }
        if (Jit.IS_EAGER && !SHUFFLES_TAKEN.getAndSet(true)) {
            VectorShuffles.rehearse();
        }
        for (Routine routine : wanted.get()) {
            for (Leg[] legs : routine.phases) {
                for (Leg leg : legs) {
                    if (leg.shape().fitsVectors()) {
                        VectorCode.of(leg.shape()).compile();
                    }
                }
            }
        }
    }
}
