package org.crossdiff.cli.report;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;

/** A 2D unstructured mesh as pixels, each showing the cell under its centre, so that outlines and holes are kept. */
final class RasterView implements View {
    /** Enough to show the outlines of a mesh whose cells all fit in a frame. */
    private static final int FINE_PIXELS = 720 * 720;
    /** A more slender mesh is stretched to this, which the page says. */
    private static final double MAX_ASPECT = 8;

    private static final int OUTSIDE = -1;

    private final double[] box;
    private final IntPredicate isOwn;
    private final int width;
    private final int height;
    /** The cell of each pixel, bottom row first, until the constructor has replaced it by its place in visibleCells. */
    private final int[] pixels;

    private final int[] visibleCells;

    RasterView(Shapes shapes, IntPredicate isOwn, int limit) {
        this.isOwn = isOwn;
        box = box(shapes);
        int cells = shapes.start().length - 1;
        int count = cells <= limit ? FINE_PIXELS : limit;
        double aspect = Math.max(1 / MAX_ASPECT, Math.min(MAX_ASPECT, (box[1] - box[0]) / (box[3] - box[2])));
        width = (int) Math.sqrt(count * aspect);
        height = count / width;
        pixels = new int[width * height];
        Arrays.fill(pixels, OUTSIDE);
        for (int cell = 0; cell < cells; cell++) {
            fill(shapes, cell);
        }
        visibleCells = numberVisibleCells(cells);
    }

    /** Returns the least and greatest x, then the same of y. */
    static double[] box(Shapes shapes) {
        double[] box = {
            Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
        };
        for (int axis = 0; axis < 2; axis++) {
            for (int point : shapes.corners()) {
                box[2 * axis] = Math.min(box[2 * axis], shapes.points()[axis][point]);
                box[2 * axis + 1] = Math.max(box[2 * axis + 1], shapes.points()[axis][point]);
            }
        }
        return box;
    }

    /** Fills by the even-odd rule, since a cell on the boundary need not be convex. */
    private void fill(Shapes shapes, int cell) {
        int count = shapes.start()[cell + 1] - shapes.start()[cell];
        double[] x = new double[count];
        double[] y = new double[count];
        double low = height;
        double high = 0;
        for (int i = 0; i < count; i++) {
            int point = shapes.corners()[shapes.start()[cell] + i];
            x[i] = (shapes.points()[0][point] - box[0]) / (box[1] - box[0]) * width - 0.5;
            y[i] = (shapes.points()[1][point] - box[2]) / (box[3] - box[2]) * height - 0.5;
            low = Math.min(low, y[i]);
            high = Math.max(high, y[i]);
        }
        for (int row = (int) Math.ceil(low); row < high; row++) {
            fillRow(x, y, row, cell);
        }
    }

    private void fillRow(double[] x, double[] y, int row, int cell) {
        int[] crossings = new int[x.length];
        int found = 0;
        for (int i = 0; i < x.length; i++) {
            int next = (i + 1) % x.length;
            // From the lower end, so that the two cells on an edge get the same bits and leave no gap.
            int lower = y[i] < y[next] ? i : next;
            int upper = i + next - lower;
            if (y[lower] <= row && row < y[upper]) {
                double along = (row - y[lower]) / (y[upper] - y[lower]);
                crossings[found++] = (int) Math.ceil(x[lower] + along * (x[upper] - x[lower]));
            }
        }
        Arrays.sort(crossings, 0, found);
        for (int i = 0; i < found; i += 2) {
            Arrays.fill(pixels, row * width + crossings[i], row * width + crossings[i + 1], cell);
        }
    }

    /** Numbers the cells in the order of their first pixels, which keeps neighbours close and compresses well. */
    private int[] numberVisibleCells(int cells) {
        int[] placePlusOne = new int[cells];
        int[] visible = new int[Math.min(cells, pixels.length)];
        int count = 0;
        for (int pixel = 0; pixel < pixels.length; pixel++) {
            int cell = pixels[pixel];
            if (cell != OUTSIDE) {
                if (placePlusOne[cell] == 0) {
                    visible[count++] = cell;
                    placePlusOne[cell] = count;
                }
                pixels[pixel] = placePlusOne[cell] - 1;
            }
        }
        return Arrays.copyOf(visible, count);
    }

    @Override
    public int size() {
        return visibleCells.length;
    }

    @Override
    public void sample(IntToDoubleFunction byCell, double[] zeros) {
        for (int i = 0; i < visibleCells.length; i++) {
            zeros[i] = isOwn.test(visibleCells[i]) ? byCell.applyAsDouble(visibleCells[i]) : 0;
        }
    }

    @Override
    public void pick(IntToDoubleFunction byCell, double[] zeros) {
        sample(byCell, zeros);
    }

    /** The pixels go as runs: the change in value from the run before, then the length. */
    @Override
    public PageData describe() {
        double[] runs = new double[1024];
        int count = 0;
        int previous = 0;
        for (int pixel = 0; pixel < pixels.length; pixel++) {
            if (pixel == 0 || pixels[pixel] != previous) {
                runs = count < runs.length ? runs : Arrays.copyOf(runs, 2 * count);
                runs[count] = pixels[pixel] - previous;
                previous = pixels[pixel];
                count += 2;
            }
            runs[count - 1]++;
        }
        return new PageData()
                .put("kind", "raster")
                .put("size", size())
                .put("width", width)
                .put("height", height)
                .put("box", box)
                .put("runs", Arrays.copyOf(runs, count));
    }
}
