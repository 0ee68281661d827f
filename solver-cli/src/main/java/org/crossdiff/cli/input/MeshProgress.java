package org.crossdiff.cli.input;

import org.crossdiff.internal.mesh.MeshWork;

/** Shows the stages of building a mesh on one line of standard error, if that is a terminal. */
public final class MeshProgress {
    private static final int WIDTH = 60;

    private MeshProgress() {}

    public static MeshWork onAllThreads() {
        return on(Runtime.getRuntime().availableProcessors(), false);
    }

    public static MeshWork on(int threads, boolean quiet) {
        return new MeshWork(
                threads, quiet || !Boolean.getBoolean("crossdiff.terminal") ? stage -> {} : MeshProgress::show);
    }

    private static void show(String stage) {
        System.err.printf("\r%-" + WIDTH + "s\r", stage.isEmpty() ? "" : "mesh, " + stage);
    }
}
