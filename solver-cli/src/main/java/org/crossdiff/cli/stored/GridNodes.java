package org.crossdiff.cli.stored;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Recovers a grid from a table of cells, which has centres and volumes but no nodes. */
final class GridNodes {
    private GridNodes() {}

    /** Returns the nodes by axis, or null unless the centres form a grid with x fastest. */
    static double @Nullable [][] infer(double[][] centres, double[] volumes) {
        return infer(centres, volumes, true);
    }

    /** Like {@link #infer}, but null unless the volumes show that no plane of cells is left out. */
    static double @Nullable [][] inferWithoutGaps(double[][] centres, double[] volumes) {
        return infer(centres, volumes, false);
    }

    private static double @Nullable [][] infer(double[][] centres, double[] volumes, boolean mayBeDuct) {
        double[][] nodes = new double[centres.length][];
        int stride = 1;
        for (int axis = 0; axis < centres.length; axis++) {
            double[] along = centres[axis];
            int count = 1;
            while ((long) count * stride < along.length && along[count * stride] > along[(count - 1) * stride]) {
                count++;
            }
            double[] line = every(along, stride, count);
            for (int cell = 0; cell < along.length; cell++) {
                if (along[cell] != line[cell / stride % count]) {
                    return null;
                }
            }
            double[] fitted = fitted(line, every(volumes, stride, count));
            if (fitted == null && !mayBeDuct) {
                return null;
            }
            nodes[axis] = fitted == null ? halfway(line) : fitted;
            stride *= count;
        }
        return stride == volumes.length ? nodes : null;
    }

    static double[] every(double[] values, int stride, int count) {
        double[] picked = new double[count];
        Arrays.setAll(picked, i -> values[i * stride]);
        return picked;
    }

    /** A lone cell's width is unknown, and is given as 0. */
    private static double @Nullable [] fitted(double[] centres, double[] volumes) {
        if (centres.length == 1) {
            return new double[] {centres[0], centres[0]};
        }
        for (int power = 0; power <= 2; power++) {
            double[] nodes = mirrored(centres, firstWidth(centres, volumes, power));
            if (fits(nodes, volumes, power)) {
                return nodes;
            }
        }
        return null;
    }

    /** A duct's volumes say nothing of its widths. Halfway is right if they are equal, and close if they vary slowly. */
    private static double[] halfway(double[] centres) {
        double[] nodes = new double[centres.length + 1];
        for (int i = 1; i < centres.length; i++) {
            nodes[i] = (centres[i - 1] + centres[i]) / 2;
        }
        nodes[0] = 2 * centres[0] - nodes[1];
        nodes[centres.length] = 2 * centres[centres.length - 1] - nodes[centres.length - 1];
        return nodes;
    }

    /** Bisects for the width that gives the first two cells their ratio of volumes, where area grows as x^power. */
    private static double firstWidth(double[] centres, double[] volumes, int power) {
        double both = 2 * (centres[1] - centres[0]);
        double low = 0;
        double high = both;
        for (int i = 0; i < 60; i++) {
            double width = (low + high) / 2;
            if (measure(centres[0], width, power) * volumes[1]
                    < measure(centres[1], both - width, power) * volumes[0]) {
                low = width;
            } else {
                high = width;
            }
        }
        return high;
    }

    private static double[] mirrored(double[] centres, double firstWidth) {
        double[] nodes = new double[centres.length + 1];
        nodes[0] = centres[0] - firstWidth / 2;
        for (int i = 0; i < centres.length; i++) {
            nodes[i + 1] = 2 * centres[i] - nodes[i];
        }
        return nodes;
    }

    private static boolean fits(double[] nodes, double[] volumes, int power) {
        double[] ratios = new double[volumes.length];
        Arrays.setAll(ratios, i -> measure((nodes[i] + nodes[i + 1]) / 2, nodes[i + 1] - nodes[i], power) / volumes[i]);
        return Arrays.stream(ratios).allMatch(ratio -> Math.abs(ratio / ratios[0] - 1) < 1e-6);
    }

    /** Returns the integral of x^power over a cell. */
    private static double measure(double centre, double width, int power) {
        return width * (power == 0 ? 1 : power == 1 ? centre : centre * centre + width * width / 12);
    }
}
