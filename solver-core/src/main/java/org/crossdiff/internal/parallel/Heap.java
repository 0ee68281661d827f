package org.crossdiff.internal.parallel;

/** The heap of a program that has its JVM to itself, as the launcher says with a property. */
public final class Heap {
    private static final boolean IS_OURS = Boolean.getBoolean("crossdiff.ownsHeap");

    /** On fewer cells the garbage is less than the JVM's own memory. */
    private static final int LEAST_CELLS = 100_000;

    private Heap() {}

    /** Has later arrays take the pages of the garbage that work on so many cells has left, which would else stay resident. */
    public static void reclaimAfter(int cells) {
        if (IS_OURS && cells >= LEAST_CELLS) {
            System.gc();
        }
    }
}
