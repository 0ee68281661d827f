package org.crossdiff.internal.problem;

/**
 * Every cell gives up a share of some species, and fills the room with others. All three are by species.
 *
 * @param taken the share of itself that each loses
 * @param given the share of the room that each gets
 * @param added fractions so small that they need no room
 */
public record Swap(double[] taken, double[] given, double[] added) {}
