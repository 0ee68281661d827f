package org.crossdiff.internal.linear.graph;

import java.util.Arrays;

/**
 * The geometry of a coarse level's links. Two-point fluxes are right only where the line between two centres is normal
 * to their face, and between ragged aggregates it is not; so the centres are moved until it nearly is.
 */
final class CoarseFaces {
    private static final int STRAIGHTENING_SWEEPS = 2;

    /** The pull back towards an aggregate's centroid, and the damping of a move, beside the links' mean pull. */
    private static final double TETHER = 0.1;

    private static final double DAMPING = 0.7;

    private final CellGraph graph;

    /** As {@code [axis][link]}: the sum of area times normal over the link's fine faces. */
    private final double[][] normals;

    CoarseFaces(CellGraph fine, int[] coarseLink, CellGraph coarse) {
        graph = coarse;
        normals = new double[fine.places.length][coarse.neighbour.length];
        for (int axis = 0; axis < normals.length; axis++) {
            for (int cell = 0; cell < fine.cells; cell++) {
                for (int link = fine.start[cell]; link < fine.start[cell + 1]; link++) {
                    if (coarseLink[link] >= 0) {
                        normals[axis][coarseLink[link]] += fine.transmissibility[link] * fine.step(cell, link, axis);
                    }
                }
            }
        }
    }

    void straighten() {
        double[][] centroids = new double[normals.length][];
        Arrays.setAll(centroids, axis -> graph.places[axis].clone());
        double[] pull = new double[normals.length];
        for (int sweep = 0; sweep < STRAIGHTENING_SWEEPS; sweep++) {
            for (int cell = 0; cell < graph.cells; cell++) {
                move(cell, centroids, pull);
            }
        }
    }

    /** Returns the transmissibility that carries the same flow as the link's parts, for a gradient along the link. */
    double transmissibility(int cell, int link) {
        double square = 0;
        for (int axis = 0; axis < normals.length; axis++) {
            square += graph.step(cell, link, axis) * graph.step(cell, link, axis);
        }
        return alongNormal(cell, link) / square;
    }

    /** Each link pulls the cell sideways, towards the face's normal through its neighbour. */
    private void move(int cell, double[][] centroids, double[] pull) {
        Arrays.fill(pull, 0);
        double weight = 0;
        for (int link = graph.start[cell]; link < graph.start[cell + 1]; link++) {
            double square = 0;
            for (double[] normal : normals) {
                square += normal[link] * normal[link];
            }
            // The faces of an aggregate that another surrounds add up to nothing.
            if (square > 0) {
                double share = alongNormal(cell, link) / square;
                for (int axis = 0; axis < pull.length; axis++) {
                    pull[axis] +=
                            graph.transmissibility[link] * (graph.step(cell, link, axis) - share * normals[axis][link]);
                }
                weight += graph.transmissibility[link];
            }
        }
        if (!(weight > 0)) {
            return;
        }
        for (int axis = 0; axis < pull.length; axis++) {
            double[] places = graph.places[axis];
            places[cell] +=
                    (pull[axis] / weight + TETHER * (centroids[axis][cell] - places[cell])) / (DAMPING + TETHER);
        }
    }

    private double alongNormal(int cell, int link) {
        double product = 0;
        for (int axis = 0; axis < normals.length; axis++) {
            product += normals[axis][link] * graph.step(cell, link, axis);
        }
        return product;
    }
}
