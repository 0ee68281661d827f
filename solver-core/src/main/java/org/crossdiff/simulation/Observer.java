package org.crossdiff.simulation;

/** Watches a run. */
@FunctionalInterface
public interface Observer {
    /** Is called on the running thread with the starting state, and after each step. */
    void observe(State state);
}
