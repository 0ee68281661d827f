package org.crossdiff.internal.average;

/** What went less than well in the means of one setting. Any thread may raise a doubt, and none is taken back. */
public final class Doubts {
    private volatile boolean estimated;
    private volatile boolean undefined;
    private volatile boolean sampled;

    /** Returns whether the cap on work left some mean an estimate. */
    public boolean isEstimated() {
        return estimated;
    }

    boolean isUndefined() {
        return undefined;
    }

    boolean isSampled() {
        return sampled;
    }

    void raiseSampled() {
        sampled = true;
    }

    void raiseEstimated() {
        estimated = true;
    }

    void raiseUndefined() {
        undefined = true;
    }
}
