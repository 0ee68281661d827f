package org.crossdiff.cli.output;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Does file work in order on another thread. After a failure it drops the rest. */
final class Backlog {
    @FunctionalInterface
    interface Work {
        void run() throws IOException;
    }

    private final String threadName;
    /** Its head is the work in progress. A thread runs while it is not empty. */
    private final Queue<Work> queue = new ArrayDeque<>();

    private boolean failed;
    private @Nullable Throwable unreported;

    Backlog(String threadName) {
        this.threadName = threadName;
    }

    synchronized void add(Work work) {
        if (failed) {
            return;
        }
        if (queue.isEmpty()) {
            new Thread(this::work, threadName).start();
        }
        queue.add(work);
    }

    synchronized boolean isBusy() {
        return !queue.isEmpty();
    }

    /** Throws a failure, once, without waiting. */
    synchronized void poll() throws IOException {
        Throwable fault = unreported;
        unreported = null;
        if (fault != null) {
            throw fault instanceof IOException failure ? failure : new IOException(fault);
        }
    }

    /** Waits until all is done, and then polls. */
    synchronized void await() throws IOException {
        try {
            while (!queue.isEmpty()) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while a file was being written", e);
        }
        poll();
    }

    private void work() {
        try {
            for (Work work = first(); work != null; work = next()) {
                work.run();
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(e);
        }
    }

    private synchronized @Nullable Work first() {
        return queue.peek();
    }

    private synchronized @Nullable Work next() {
        queue.remove();
        notifyAll();
        return queue.peek();
    }

    private synchronized void fail(Throwable fault) {
        failed = true;
        unreported = fault;
        queue.clear();
        notifyAll();
    }
}
