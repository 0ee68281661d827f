package org.crossdiff.cli.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** A line of cells in any order. On a long line, cells that would share a pixel are averaged. */
final class ProfileView implements View {
    private static final int MAX_POINTS = 1000;

    private final Mesh mesh;
    private final int[] pointOfCell;
    private final int[] cellOfPoint;
    private final double[] volumes;
    private final double[] positions;

    ProfileView(Mesh mesh) {
        this.mesh = mesh;
        double[] centres = new double[mesh.cellCount()];
        for (int cell = 0; cell < centres.length; cell++) {
            centres[cell] = mesh.centre(cell, 0);
        }
        double[] sorted = centres.clone();
        Arrays.sort(sorted);
        int[] starts = BlockView.groupStarts(sorted, MAX_POINTS);
        double[] firstCentres = new double[starts.length - 1];
        for (int point = 0; point < firstCentres.length; point++) {
            firstCentres[point] = sorted[starts[point]];
        }
        pointOfCell = new int[centres.length];
        cellOfPoint = new int[firstCentres.length];
        volumes = new double[firstCentres.length];
        positions = new double[firstCentres.length];
        for (int cell = 0; cell < centres.length; cell++) {
            int found = Arrays.binarySearch(firstCentres, centres[cell]);
            int point = found >= 0 ? found : -found - 2;
            pointOfCell[cell] = point;
            cellOfPoint[point] = cell;
            volumes[point] += mesh.volume(cell);
            positions[point] += mesh.volume(cell) / volumes[point] * (centres[cell] - positions[point]);
        }
    }

    @Override
    public int size() {
        return positions.length;
    }

    @Override
    public void sample(IntToDoubleFunction byCell, double[] zeros) {
        for (int cell = 0; cell < pointOfCell.length; cell++) {
            int point = pointOfCell[cell];
            zeros[point] += mesh.volume(cell) / volumes[point] * byCell.applyAsDouble(cell);
        }
    }

    @Override
    public void pick(IntToDoubleFunction byCell, double[] zeros) {
        Arrays.setAll(zeros, point -> byCell.applyAsDouble(cellOfPoint[point]));
    }

    /** Returns the range of x that a profile is drawn on. */
    static double[] ends(Mesh mesh) {
        if (mesh instanceof Grid grid) {
            return new double[] {grid.node(0, 0), grid.node(0, grid.cells(0))};
        }
        DoubleSummaryStatistics centres = IntStream.range(0, mesh.cellCount())
                .mapToDouble(cell -> mesh.centre(cell, 0))
                .summaryStatistics();
        return new double[] {centres.getMin(), centres.getMax()};
    }

    @Override
    public PageData describe() {
        return new PageData()
                .put("kind", "profile")
                .put("size", size())
                .put("radial", BlockView.isRadial(mesh))
                .put("ends", ends(mesh))
                .put("positions", positions);
    }
}
