package org.crossdiff.cli.stored;

/**
 * Reads a column on a grid with solids: the value of the cell that holds the point, plus a slope along each axis toward
 * a fluid neighbour. Only cells that share a face take part, so nothing comes from a solid or from behind one.
 */
final class FluidInterpolant implements Interpolant {
    private final FluidCells fluid;
    private final double[][] centres;
    private final double[] values;

    FluidInterpolant(FluidCells fluid, double[][] centres, double[] values) {
        this.fluid = fluid;
        this.centres = centres;
        this.values = values;
    }

    /** A point on a solid's surface belongs to the fluid, so it is nudged toward each corner in turn. */
    @Override
    public double at(double[] point) {
        for (int corner = 0; corner < 1 << point.length; corner++) {
            int cell = cellAt(point, corner);
            if (cell >= 0 && fluid.rowOf(cell) >= 0) {
                return from(cell, point);
            }
        }
        return Double.NaN;
    }

    private int cellAt(double[] point, int corner) {
        int cell = 0;
        for (int axis = point.length - 1; axis >= 0; axis--) {
            double[] nodes = fluid.nodes()[axis];
            int count = nodes.length - 1;
            int index = FluidCells.indexOf(nodes, point[axis]);
            double nudge = SLACK * (nodes[index + 1] - nodes[index]);
            double slack = SLACK * (nodes[count] - nodes[0]);
            if (slack > 0 && (point[axis] < nodes[0] - slack || point[axis] > nodes[count] + slack)) {
                return -1;
            }
            cell = cell * count + FluidCells.indexOf(nodes, point[axis] + ((corner >> axis & 1) == 0 ? nudge : -nudge));
        }
        return cell;
    }

    private double from(int cell, double[] point) {
        int row = fluid.rowOf(cell);
        double value = values[row];
        for (int axis = 0, stride = 1; axis < point.length; stride *= fluid.nodes()[axis++].length - 1) {
            double offset = point[axis] - centres[axis][row];
            int side = offset < 0 ? -1 : 1;
            int other = neighbour(cell, axis, stride, side);
            other = other >= 0 ? other : neighbour(cell, axis, stride, -side);
            if (other >= 0) {
                value += offset * (values[other] - values[row]) / (centres[axis][other] - centres[axis][row]);
            }
        }
        return value;
    }

    private int neighbour(int cell, int axis, int stride, int side) {
        int count = fluid.nodes()[axis].length - 1;
        int index = cell / stride % count + side;
        return index < 0 || index == count ? -1 : fluid.rowOf(cell + side * stride);
    }
}
