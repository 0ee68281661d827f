package org.crossdiff.internal.layout;

/**
 * Any mesh as a list of faces. Nodes below {@link #cells} are unknown cells, numbered so that neighbours are mostly
 * near each other; the next {@code fixedNodes} have given fractions. {@code from} is always a cell, and never equals
 * {@code to}. Two faces may join the same pair, and the cells may fall into separate parts.
 */
public record Network(double[] volume, int fixedNodes, int[] from, int[] to, double[] transmissibility) {
    public int cells() {
        return volume.length;
    }

    public int faces() {
        return from.length;
    }
}
