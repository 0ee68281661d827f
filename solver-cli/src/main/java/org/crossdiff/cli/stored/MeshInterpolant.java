package org.crossdiff.cli.stored;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.crossdiff.cli.stored.NearestCells.Found;
import org.crossdiff.cli.stored.Samples.Places;

/** Reads columns on a mesh at other places, each from the cell that holds it and those that touch that cell. */
final class MeshInterpolant {
    /** A point outside the mesh belongs to one side of a wall only if the other side is this many times as far. */
    private static final double MARGIN = 3;

    private final Outlines outlines;
    private final NearestCells tree;
    private final int[][] neighbourhoods;
    private final double[][] centres;
    private final Places target;
    private final int[] homes;

    MeshInterpolant(Places source, Outlines outlines, Samples other) {
        this.outlines = outlines;
        tree = new NearestCells(outlines);
        neighbourhoods = outlines.neighbourhoods();
        centres = source.positions();
        target = other.places();
        // A cell's centre may lie on a slit, but its centroid is on one side.
        Optional<double[][]> centroids = other.outlines().get().map(CellShapes::centroids);
        homes = new int[target.count()];
        for (int row = 0; row < homes.length; row++) {
            double[] point = target.point(row);
            homes[row] = home(point);
            if (centroids.isPresent()) {
                for (double share = 1.0 / 16; homes[row] < 0 && share <= 1; share *= 4) {
                    homes[row] = home(toward(point, centroids.get(), row, share));
                }
            }
        }
    }

    /** Returns the values at the other side's places, with {@link Alignment#OUTSIDE} for those out of reach. */
    double[] apply(double[] column) {
        double[] values = new double[homes.length];
        Arrays.setAll(
                values,
                row -> homes[row] < 0
                        ? Alignment.OUTSIDE
                        : PlaneFit.at(target.point(row), centres, column, neighbourhoods[homes[row]]));
        return values;
    }

    /** A point may lie a little outside, as on a curved rim. It has no home within a wall, or on a slit. */
    private int home(double[] point) {
        Found nearest = tree.nearest(point, Double.POSITIVE_INFINITY, cell -> true);
        if (nearest.cell() < 0 || nearest.distance() > outlines.diameter(nearest.cell()) / 2) {
            return -1;
        }
        double width = Math.pow(outlines.sizes()[nearest.cell()], 1.0 / point.length);
        double reach = MARGIN * nearest.distance() + Interpolant.SLACK * width;
        List<Integer> thisSide = joinedWithin(reach, point, nearest.cell());
        return tree.nearest(point, reach, cell -> !thisSide.contains(cell)).cell() < 0 ? nearest.cell() : -1;
    }

    /** Returns the cells that lead from a first one to the next without leaving the surroundings of a point. */
    private List<Integer> joinedWithin(double reach, double[] point, int first) {
        List<Integer> joined = new ArrayList<>(List.of(first));
        for (int next = 0; next < joined.size(); next++) {
            for (int cell : neighbourhoods[joined.get(next)]) {
                if (!joined.contains(cell) && outlines.distance(cell, point) < reach) {
                    joined.add(cell);
                }
            }
        }
        return joined;
    }

    private static double[] toward(double[] point, double[][] goals, int row, double share) {
        double[] moved = new double[point.length];
        Arrays.setAll(moved, axis -> point[axis] + share * (goals[axis][row] - point[axis]));
        return moved;
    }
}
