package org.crossdiff.internal.lanes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.crossdiff.internal.lanes.Routine.Leg;
import org.jspecify.annotations.Nullable;

/** Gets routines compiled in the background, while a program reads its input. Any other is compiled when first run. */
public final class WarmUp {
    /** A loop's rehearsal takes less than this once it is compiled, and many times more until then. */
    private static final long COMPILED_NANOS = 25_000;

    private static final long PATIENCE_NANOS = 1_500_000_000;

    private static @Nullable ExecutorService background;
    private static final List<Future<?>> TASKS = new ArrayList<>();

    private WarmUp() {}

    /** Turns the warm-up on, and returns whether it was off. */
    public static synchronized boolean start() {
        if (background != null) {
            return false;
        }
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(2, 2, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "crossdiff-warm-up");
                    thread.setDaemon(true);
                    return thread;
                });

        pool.allowCoreThreadTimeOut(true);
        background = pool;
        return true;
    }

    /** Has some routines traced and compiled, if the warm-up is on. */
    public static synchronized void add(Supplier<List<Routine>> routines) {
        if (background != null) {
            // One thread writes and rehearses a loop while the other waits for the compiler. They meet in the middle.
            TASKS.add(background.submit(() -> compile(routines, false)));
            TASKS.add(background.submit(() -> compile(routines, true)));
        }
    }

    public static synchronized boolean isRunning() {
        TASKS.removeIf(Future::isDone);
        return !TASKS.isEmpty();
    }

    /** Waits for all that was added. */
    public static synchronized void await() {
        try {
            for (Future<?> task : TASKS) {
                task.get();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException failure) {
            throw new IllegalStateException("the kernels cannot be compiled", failure.getCause());
        }
    }

    /** Without the launcher's flags a loop needs thousands of calls. */
    private static void compile(Supplier<List<Routine>> wanted, boolean backwards) {
        if (Kernels.vectorObstacle().isPresent()) {
            return;
        }

        List<Routine> routines = new ArrayList<>(wanted.get());
        if (backwards) {
            Collections.reverse(routines);
        }
        Kernels kernels = Kernels.vector();
        Map<Loop, Rehearsal> slow = new LinkedHashMap<>();
        for (Routine routine : routines) {
            for (Leg[] legs : routine.phases) {
                Loop[] loops = kernels.loops(legs);
                for (int leg = 0; leg < legs.length; leg++) {
                    if (!slow.containsKey(loops[leg])) {
                        slow.put(loops[leg], new Rehearsal(legs[leg].shape(), loops[leg]));
                    }
                }
            }
        }
        rehearse(kernels.shuffles());
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        while (!slow.isEmpty() && System.nanoTime() - deadline < 0) {
            slow.values().removeIf(WarmUp::isCompiled);
        }
    }

    private static void rehearse(Shuffles shuffles) {
        float[] row = Aligned.floats(4 * Aligned.STEP);
        for (int call = 0; call < Rehearsal.CALLS; call++) {
            shuffles.zip(row, 0, row, 0, 0, 2 * Aligned.STEP);
            shuffles.unzip(row, 0, 0, row, 2 * Aligned.STEP);
        }
    }

    private static boolean isCompiled(Rehearsal rehearsal) {
        long start = System.nanoTime();
        rehearsal.run();
        return System.nanoTime() - start < COMPILED_NANOS;
    }
}
