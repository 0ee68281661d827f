package org.crossdiff.internal.layout;

/** The unknown cells and fixed nodes as a list of faces, with the position of each unknown cell. */
public record PlacedNetwork(Network network, int[] positions) {}
