package org.crossdiff.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.crossdiff.internal.lanes.Routine.Leg;

/** Gets routines compiled in the background, ahead of a case that is sure to repay it. */
public final class WarmUp {
    /** One thread writes and rehearses a loop while the other waits for the compiler. */
    private static final int THREADS = 2;

    /** On fewer cells, a run may well end before a compiler that is not eager has all its loops. */
    private static final int LEAST_CELLS = 30_000;

    private static final ThreadPoolExecutor BACKGROUND = newPool();

    private static final List<Future<?>> TASKS = new ArrayList<>();

    private static volatile boolean announced;

    private WarmUp() {}

    /** Says that this program is going to solve, and not merely to look at a case. */
    public static void announce() {
        announced = true;
    }

    /** Without that word an eager compiler waits until a loop is needed, as the program may only look at the case. */
    public static boolean repays(int cells) {
        return Jit.IS_EAGER ? announced : cells >= LEAST_CELLS;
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
        if (Jit.IS_EAGER) {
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
