package org.crossdiff.internal.linear.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One step down a grid's hierarchy.
 *
 * @param maps for all three axes
 * @param axes the coarse axes that the grid has
 * @param width the cell width that the coarse level aims at
 */
record Coarsening(AxisMap[] maps, Axis[] axes, double width) {

    /** Returns the steps down to a single cell; there is always at least one. */
    static List<Coarsening> plan(Axis[] finest) {
        List<Coarsening> steps = new ArrayList<>();
        Axis[] axes = finest;
        double width = 0;
        do {
            double narrowest = Double.POSITIVE_INFINITY;
            for (Axis axis : axes) {
                narrowest = Math.min(narrowest, axis.narrowestPair());
            }
            width = Math.max(2 * width, narrowest);
            AxisMap[] maps = new AxisMap[3];
            Axis[] coarse = new Axis[3];
            for (int axis = 0; axis < 3; axis++) {
                maps[axis] = (axis < axes.length ? axes[axis] : Axis.absent()).coarsen(width);
                coarse[axis] = maps[axis].coarse;
            }
            axes = Arrays.copyOf(coarse, finest.length);
            steps.add(new Coarsening(maps, axes, width));
        } while (!steps.get(steps.size() - 1).isSingleCell());
        return steps;
    }

    boolean isSingleCell() {
        return maps[0].coarse.count() == 1 && maps[1].coarse.count() == 1 && maps[2].coarse.count() == 1;
    }
}
