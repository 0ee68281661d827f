package org.crossdiff.internal.assembly;

/** What a pass works out besides the right side. */
public record Wanted(boolean jacobian, boolean dissipation) {
    public static final Wanted NOTHING_MORE = new Wanted(false, false);
    public static final Wanted JACOBIAN = new Wanted(true, false);
}
