package org.crossdiff.cli.run;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop, and holds the JVM's exit back until it is closed. The JVM
 * then exits with 128 plus the signal's number, unless the stop itself has failed.
 */
public final class StopSignal implements Runnable, AutoCloseable {
    /** The status that a shell gives a process stopped by Ctrl-C. The JVM puts in that of the actual signal. */
    static final int INTERRUPTED = 130;

    /** The longest wait for {@link #exit}, which a program that embeds the command never calls. */
    private static final int EXIT_SECONDS = 10;

    private static final CountDownLatch EXITING = new CountDownLatch(1);
    private static volatile boolean received;

    private final Thread hook = new Thread(this, "crossdiff-stop");
    private final Semaphore closed = new Semaphore(0);
    private final Console console;

    StopSignal(Console console) {
        this.console = console;
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            receive();
        }
    }

    /** Ends the process. A failure keeps its status even after a signal, whose own status promises a checkpoint. */
    public static void exit(int status) {
        if (received && status != 0 && status != INTERRUPTED) {
            Runtime.getRuntime().halt(status);
        }
        EXITING.countDown();
        // A rank that has stopped for another leaves the status to that one.
        System.exit(status == INTERRUPTED && !received ? 0 : status);
    }

    private static void receive() {
        received = true;
    }

    boolean received() {
        return received;
    }

    @Override
    public void run() {
        receive();
        console.inform("stopping after this step");
        closed.acquireUninterruptibly();
        try {
            EXITING.await(EXIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.release();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            receive();
        }
    }
}
