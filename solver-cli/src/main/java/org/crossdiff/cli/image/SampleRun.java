package org.crossdiff.cli.image;

/** Consecutive samples of a file, converted on demand so that only those in the crop need be labels. */
@FunctionalInterface
interface SampleRun {
    void read(int from, int count, int[] into);
}
