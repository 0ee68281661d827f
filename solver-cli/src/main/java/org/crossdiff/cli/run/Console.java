package org.crossdiff.cli.run;

import java.io.PrintWriter;

/** What a run tells its user: messages, and on a terminal a line of progress that they replace. */
public final class Console {
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean quiet;
    private final boolean terminal;
    private int progressWidth;

    public Console(PrintWriter out, PrintWriter err, boolean quiet, boolean terminal) {
        this.out = out;
        this.err = err;
        this.quiet = quiet;
        this.terminal = terminal;
    }

    /** Java cannot ask this of standard error, so the shell script tells. Elsewhere the console is the best guess. */
    @SuppressWarnings("SystemConsoleNull")
    public static boolean isTerminal() {
        String told = System.getProperty("crossdiff.terminal");
        return told == null ? System.console() != null : Boolean.parseBoolean(told);
    }

    public boolean isQuiet() {
        return quiet;
    }

    public boolean showsProgress() {
        return terminal && !quiet;
    }

    public synchronized void progress(String line) {
        err.print("\r" + line + " ".repeat(Math.max(0, progressWidth - line.length())));
        err.flush();
        progressWidth = line.length();
    }

    public synchronized void clearProgress() {
        if (progressWidth > 0) {
            progress("");
            err.print('\r');
            err.flush();
        }
    }

    /** Says something that bears on the results, even with --quiet. */
    public void warn(String message) {
        print(err, "note: " + message);
    }

    void inform(String message) {
        if (!quiet) {
            print(err, message);
        }
    }

    public void conclude(String message) {
        print(out, message);
    }

    private synchronized void print(PrintWriter stream, String line) {
        clearProgress();
        stream.println(line);
        stream.flush();
    }
}
