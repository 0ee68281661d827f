package org.crossdiff.internal.parallel;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tiles on the calling thread and a ForkJoin pool. Tiles write to disjoint data, and sums are taken over
 * per-tile results in tile order, so no result depends on which thread ran which tile. One thread calls at a time.
 */
public final class Workers implements AutoCloseable {
    /** Waking a parked thread takes longer than most passes of a multigrid cycle, so helpers linger this long. */
    private static final long LINGER_NANOS = 300_000;

    private static final int SPINS_BEFORE_YIELD = 200;

    private static final int RANGE = 1 << 12;

    private final int count;
    private final Ranks ranks;
    private final @Nullable ForkJoinPool pool;
    private final AtomicIntegerArray awake;
    private volatile Pass current = new Pass(0, 0, (tile, worker) -> {});

    /** Work on one tile; {@code worker}, below {@link #count}, picks scratch space that no other thread is using. */
    @FunctionalInterface
    public interface Task {
        void run(int tile, int worker);
    }

    /** Work on the numbers from {@code first} up to, and without, {@code end}. */
    @FunctionalInterface
    public interface RangeTask {
        void run(int first, int end);
    }

    public Workers(int count) {
        this(count, Ranks.ONE);
    }

    /** The threads of one of several ranks. */
    public Workers(int count, Ranks ranks) {
        this.count = count;
        this.ranks = ranks;
        this.pool = count > 1 ? new ForkJoinPool(count - 1) : null;
        this.awake = new AtomicIntegerArray(count);
    }

    public int count() {
        return count;
    }

    public Ranks ranks() {
        return ranks;
    }

    /** Runs every tile and waits. If tiles throw, the lowest tile's exception is thrown here. */
    public void forEach(int tiles, Task task) {
        if (pool == null || tiles <= 1 || pool.isShutdown()) {
            for (int tile = 0; tile < tiles; tile++) {
                task.run(tile, 0);
            }
            return;
        }
        Pass pass = new Pass(tiles, Math.min(count, tiles), task);
        current = pass;
        for (int helper = 1; helper < Math.min(count, tiles); helper++) {
            if (awake.compareAndSet(helper, 0, 1)) {
                int worker = helper;
                pool.execute(() -> help(worker));
            }
        }
        pass.drain(0);
        for (int spins = 0; pass.unfinished.get() > 0; spins++) {
            pause(spins);
        }
        pass.rethrow();
    }

    /** Takes so many numbers in tiles of a fixed length. */
    public void forEachRange(int length, RangeTask task) {
        forEach(
                (int) ((length + RANGE - 1L) / RANGE),
                (tile, worker) -> task.run(tile * RANGE, (int) Math.min(length, (tile + 1L) * RANGE)));
    }

    private void help(int worker) {
        do {
            long idleSince = System.nanoTime();
            for (int spins = 0; System.nanoTime() - idleSince < LINGER_NANOS; spins++) {
                Pass pass = current;
                if (pass.hasWork()) {
                    pass.drain(worker);
                    idleSince = System.nanoTime();
                    spins = 0;
                }
                pause(spins);
            }
            awake.set(worker, 0);
        } while (current.hasWork() && awake.compareAndSet(worker, 0, 1));
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only a courtesy to the JIT compiler and to other processes.
    private static void pause(int spins) {
        if (spins >= 0 && spins < SPINS_BEFORE_YIELD) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
    }

    @Override
    public void close() {
        if (pool != null) {
            pool.shutdown();
        }
    }

    /** Each worker has a share of the tiles, which then tend to stay in its cache, and goes on to help with the others. */
    private static final class Pass {
        /** Keeps the shares' counters in cache lines of their own. */
        private static final int SPACING = 16;

        private final int tiles;
        private final int shares;
        private final Task task;
        private final AtomicIntegerArray taken;
        private final AtomicInteger unfinished;
        private volatile boolean allTaken;
        private @Nullable Throwable fault;
        private int faultyTile = Integer.MAX_VALUE;

        Pass(int tiles, int shares, Task task) {
            this.tiles = tiles;
            this.shares = shares;
            this.task = task;
            taken = new AtomicIntegerArray(SPACING * shares);
            unfinished = new AtomicInteger(tiles);
        }

        boolean hasWork() {
            return !allTaken;
        }

        void drain(int worker) {
            int done = 0;
            for (int turn = 0; turn < shares && hasWork(); turn++) {
                int share = (worker + turn) % shares;
                int first = (int) ((long) share * tiles / shares);
                int end = (int) ((share + 1L) * tiles / shares);
                for (int tile = first + take(share); tile < end; tile = first + take(share)) {
                    run(tile, worker);
                    done++;
                }
            }
            allTaken = true;
            unfinished.addAndGet(-done);
        }

        private int take(int share) {
            return taken.getAndIncrement(SPACING * share);
        }

        private void run(int tile, int worker) {
            try {
                task.run(tile, worker);
            } catch (RuntimeException | Error thrown) {
                keep(tile, thrown);
            }
        }

        private synchronized void keep(int tile, Throwable thrown) {
            if (tile < faultyTile) {
                faultyTile = tile;
                fault = thrown;
            }
        }

        synchronized void rethrow() {
            if (fault instanceof RuntimeException exception) {
                throw exception;
            }
            if (fault instanceof Error error) {
                throw error;
            }
        }
    }
}
