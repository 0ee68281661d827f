package org.crossdiff.internal.mesh;

import java.util.Map;

/**
 * A mesh as a mesh generator leaves it: nodes, and elements as runs of node numbers counted from 0. Elements may be in
 * any order, turn either way and be listed twice.
 *
 * @param nodes the x, y and z coordinates
 * @param curves the lines of each name, two nodes each
 * @param points the nodes of each name
 */
public record ElementMesh(
        double[][] nodes,
        int[] lines,
        int[] triangles,
        int[] quadrilaterals,
        Map<String, int[]> curves,
        Map<String, int[]> points) {

    /** Returns a mesh of triangles in the plane z = 0. */
    public static ElementMesh ofTriangles(double[] x, double[] y, int[] triangles, Map<String, int[]> curves) {
        double[][] nodes = {x, y, new double[x.length]};
        return new ElementMesh(nodes, new int[0], triangles, new int[0], curves, Map.of());
    }
}
