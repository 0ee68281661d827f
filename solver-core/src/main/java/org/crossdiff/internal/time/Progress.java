package org.crossdiff.internal.time;

/** How far a run has come: with the fields, all that a restart needs. */
public final class Progress {
    public long step;
    public double time;
    public double dt;
    public double dissipation;
    public int newtonIterations;
    public int linearIterations;
    public long rescuedSteps;
    public long rejectedSteps;
    public boolean atOutputTime = true;

    /** The next adaptive or growing step, or 0 before the first. */
    public double proposal;

    /** Counts the growing steps that end a run to the steady state. */
    public int growingSteps;

    public boolean steady;
}
