package org.crossdiff.internal.linear;

import java.util.Arrays;
import org.crossdiff.internal.linear.grid.Axis;
import org.crossdiff.internal.linear.grid.Axis.End;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridMultigrid;
import org.crossdiff.internal.linear.grid.LineSolver;

/** A random system on a grid in the unit cube. */
final class RandomGrid extends RandomSystem {
    private final Side[] sides;
    private final GridMatrix matrix;
    private final boolean closed;
    private final BlockSystem system;
    private final int[] positions;

    /** One axis, whose last cell is about {@code grading} times as wide as its first. */
    record Side(int cells, double grading, End low, End high) {
        static Side even(int cells, End ends) {
            return new Side(cells, 1, ends, ends);
        }

        double width(int cell) {
            double ratio = Math.pow(grading, 1.0 / cells);
            return grading == 1 ? 1.0 / cells : Math.pow(ratio, cell) * (ratio - 1) / (grading - 1);
        }

        Axis axis() {
            double[] widths = new double[cells];
            Arrays.setAll(widths, this::width);
            return new Axis(widths, widths, low, high);
        }
    }

    RandomGrid(int size, boolean reacts, Side... sides) {
        super(size);
        this.sides = sides;
        matrix = new GridMatrix(
                Arrays.stream(sides).map(Side::axis).toArray(Axis[]::new), BlockForm.of(size, reacts), WORKERS);
        matrix.setStorage(Storage.of(1 / STEP));
        closed = Arrays.stream(sides).noneMatch(side -> side.low == End.FIXED || side.high == End.FIXED);
        system = new GridMultigrid(matrix, closed, KERNELS, WORKERS);
        positions = new int[stride(sides.length)];
        Arrays.setAll(positions, cell -> position(cell, 0, index(cell, 0)));
        for (int cell = 0; cell < positions.length; cell++) {
            double volume = 1;
            for (int axis = 0; axis < sides.length; axis++) {
                volume *= sides[axis].width(index(cell, axis));
            }
            cell(cell, volume, matrix.local);
            for (int axis = 0; axis < sides.length; axis++) {
                addFaces(cell, axis, volume);
            }
        }
    }

    @Override
    BlockSystem system() {
        return system;
    }

    @Override
    BlockEntries entries() {
        return matrix;
    }

    @Override
    int[] positions() {
        return positions;
    }

    LineSolver lineSolver() {
        return new LineSolver(matrix, closed, KERNELS, WORKERS);
    }

    /** Adds the face above a cell, and the one below if that is a fixed end. */
    private void addFaces(int cell, int axis, double volume) {
        Side side = sides[axis];
        int i = index(cell, axis);
        double width = side.width(i);
        double area = volume / width;
        if (i == 0 && side.low == End.FIXED) {
            put(face(-1, cell, area, width / 2), axis, positions[cell]);
        }
        int above = position(cell, axis, i + 1);
        if (i + 1 < side.cells) {
            put(face(cell, cell + stride(axis), area, (width + side.width(i + 1)) / 2), axis, above);
        } else if (side.high == End.FIXED) {
            put(face(cell, -1, area, width / 2), axis, above);
        } else if (side.high == End.PERIODIC) {
            FaceBlocks seam = face(cell, cell - i * stride(axis), area, (width + side.width(0)) / 2);
            put(seam, axis, above);
            put(seam, axis, position(cell, axis, 0));
        }
    }

    private void put(FaceBlocks face, int axis, int at) {
        store(face.byFrom(), matrix.byFrom[axis], at);
        store(face.byTo(), matrix.byTo[axis], at);
    }

    /** Returns the position of a cell whose index along one axis is replaced. */
    private int position(int cell, int axis, int replacement) {
        int[] at = new int[3];
        for (int each = 0; each < sides.length; each++) {
            at[each] = each == axis ? replacement : index(cell, each);
        }
        return matrix.shape.row(at[1], at[2]) + matrix.shape.inRow(at[0]);
    }

    private int index(int cell, int axis) {
        return cell / stride(axis) % sides[axis].cells;
    }

    private int stride(int axis) {
        return axis == 0 ? 1 : stride(axis - 1) * sides[axis - 1].cells;
    }
}
