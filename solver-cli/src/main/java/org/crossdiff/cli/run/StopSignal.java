package org.crossdiff.cli.run;

import java.util.concurrent.Semaphore;

/**
 * Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop, and holds the JVM's exit back until it is closed. The JVM
 * then exits with 128 plus the signal's number.
 */
final class StopSignal implements Runnable, AutoCloseable {
    private final Thread hook = new Thread(this, "crossdiff-stop");
    private final Semaphore closed = new Semaphore(0);
    private final Console console;
    private volatile boolean received;

    StopSignal(Console console) {
        this.console = console;
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            received = true;
        }
    }

    boolean received() {
        return received;
    }

    @Override
    public void run() {
        received = true;
        console.inform("stopping after this step");
        closed.acquireUninterruptibly();
    }

    @Override
    public void close() {
        closed.release();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            received = true;
        }
    }
}
