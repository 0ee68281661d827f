package org.crossdiff.cli.report;

import java.util.Arrays;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.State;

/** A line of cells in any order. On a long line, cells that would share a pixel are averaged. */
final class ProfileView implements View {
    private static final int MAX_POINTS = 1000;

    private final Mesh mesh;
    private final int[] pointOfCell;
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
        volumes = new double[firstCentres.length];
        positions = new double[firstCentres.length];
        for (int cell = 0; cell < centres.length; cell++) {
            int found = Arrays.binarySearch(firstCentres, centres[cell]);
            int point = found >= 0 ? found : -found - 2;
            pointOfCell[cell] = point;
            volumes[point] += mesh.volume(cell);
            positions[point] += mesh.volume(cell) / volumes[point] * (centres[cell] - positions[point]);
        }
    }

    @Override
    public int size() {
        return positions.length;
    }

    @Override
    public void sample(State state, int species, double[] zeros) {
        for (int cell = 0; cell < pointOfCell.length; cell++) {
            int point = pointOfCell[cell];
            zeros[point] += mesh.volume(cell) / volumes[point] * state.fraction(species, cell);
        }
    }

    @Override
    public PageData describe() {
        double[] ends = mesh instanceof Grid grid
                ? new double[] {grid.node(0, 0), grid.node(0, grid.cells(0))}
                : new double[] {positions[0], positions[size() - 1]};
        return new PageData()
                .put("kind", "profile")
                .put("size", size())
                .put("radial", BlockView.isRadial(mesh))
                .put("ends", ends)
                .put("positions", positions);
    }
}
