package org.crossdiff.internal.assembly;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.GridAxes;
import org.crossdiff.internal.layout.GridTransmissibility;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridMultigrid;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Grid;
import org.jspecify.annotations.Nullable;

/** A grid, whose neighbours are found by arithmetic. */
final class GridDomain implements Domain {
    private final GridAxes axes;
    private final GridShape shape;
    private final List<Contact> contacts;
    private final Kernels kernels;
    private final Workers workers;
    private final Layout layout;
    private final GridTransmissibility tau;
    private final boolean isUnevenLine;
    private @Nullable Bottlenecks bottlenecks;

    GridDomain(Grid grid, List<Contact> contacts, Kernels kernels, Workers workers) {
        this.contacts = contacts;
        this.kernels = kernels;
        this.workers = workers;
        axes = new GridAxes(grid);
        shape = axes.shape;
        isUnevenLine = grid.dimension() == 1 && !isEven(axes.conductance[0]);
        tau = new GridTransmissibility(axes, contacts);
        layout = new Layout(shape.length(), grid.cellCount(), axes.unitVolume);
        workers.forEach(
                axes.count(1) * axes.count(2), (row, worker) -> placeRow(row % axes.count(1), row / axes.count(1)));
        for (Contact contact : contacts) {
            if (contact.fixed()) {
                addFixed(contact);
            } else {
                layout.addFluxFace(contact);
            }
        }
    }

    static Footprint footprint(Grid grid, int unknowns, boolean reacts) {
        GridAxes axes = new GridAxes(grid);
        long positions = axes.shape.positions();
        long longest = Math.max(grid.cells(0), Math.max(grid.cells(1), grid.cells(2)));
        long matrix = GridMultigrid.bytesNeeded(axes.forMultigrid(List.of()), unknowns, reacts);
        long rows = (100L * unknowns + 150) * axes.shape.rowLength()
                + (grid.dimension() == 1 ? 16L * unknowns * unknowns * positions : 0);
        return new Footprint(
                positions, 4L * grid.cellCount() + 8 * positions + matrix + rows, grid.cellCount() / longest);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public Parts parts() {
        return Parts.whole(layout);
    }

    @Override
    public Bottlenecks bottlenecks() {
        if (bottlenecks == null) {
            bottlenecks = Bottlenecks.of(graph().network());
        }
        return bottlenecks;
    }

    /** Coarsening follows the cells' widths, so only the cross-section of a line can hide one. */
    @Override
    public Bottlenecks hiddenBottlenecks() {
        return isUnevenLine ? bottlenecks() : Bottlenecks.NONE;
    }

    @Override
    public double coupling() {
        double sum = 0;
        for (int axis = 0; axis < axes.dimension; axis++) {
            double perLength = axes.count(axis) / axes.length(axis);
            sum += 2 * perLength * perLength;
        }
        return sum;
    }

    @Override
    public double diameter() {
        double sum = 0;
        for (int axis = 0; axis < axes.dimension; axis++) {
            sum += axes.length(axis) * axes.length(axis);
        }
        return Math.sqrt(sum);
    }

    @Override
    public void wrap(double[][] u) {
        for (int axis = 0; axis < axes.dimension; axis++) {
            if (axes.isPeriodic(axis)) {
                for (double[] field : u) {
                    wrap(field, axis);
                }
            }
        }
    }

    @Override
    public Assembly assembly(TermSizes sizes) {
        GridMatrix matrix =
                new GridMatrix(axes.forMultigrid(contacts), sizes.blockSize(), sizes.hasLocalBlocks(), workers);
        return new GridAssembly(
                new GridSweep(shape, tau, sizes.blockSize(), workers), matrix, layout, sizes, kernels, workers);
    }

    @Override
    public void fluxes(Terms terms, double[][] u, double[][][] into) {
        new GridSweep(shape, tau, terms.sizes().blockSize(), workers)
                .run(WorkerPass.forAll(workers, terms, u, Wanted.NOTHING_MORE), null, new GridFluxes(axes, into));
    }

    @Override
    public void addBoundaryFlux(Contact face, double outward, double[][] into) {
        into[face.side() / 2][face.cell()] += (face.side() % 2 - 0.5) * outward;
    }

    @Override
    public PlacedNetwork graph() {
        int cells = layout.positions.length;
        int most = Math.addExact(Math.multiplyExact(axes.dimension, cells), layout.fixedFaces.size());
        int[] from = new int[most];
        int[] to = new int[most];
        double[] transmissibility = new double[most];
        double[] volume = new double[cells];
        int faces = 0;
        for (int cell = 0; cell < cells; cell++) {
            volume[cell] = Aligned.get(layout.volume, layout.positions[cell]);
            int[] index = axes.indices(cell);
            for (int axis = 0; axis < axes.dimension; axis++) {
                int here = index[axis];
                int next = (here + 1) % axes.count(axis);
                if (next > here || (next < here && axes.isPeriodic(axis))) {
                    from[faces] = cell;
                    to[faces] =
                            cell + (next - here) * axes.cell(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
                    transmissibility[faces++] =
                            volume[cell] / axes.extent[axis][here] * axes.conductance[axis][here + 1];
                }
            }
        }
        int node = cells;
        for (Contact contact : contacts) {
            if (contact.fixed()) {
                from[faces] = contact.cell();
                to[faces] = node++;
                transmissibility[faces++] = contact.transmissibility() / layout.unitVolume;
            }
        }
        return new PlacedNetwork(
                new Network(
                        volume,
                        node - cells,
                        Arrays.copyOf(from, faces),
                        Arrays.copyOf(to, faces),
                        Arrays.copyOf(transmissibility, faces)),
                layout.positions);
    }

    private static boolean isEven(double[] conductance) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (double value : conductance) {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        return most <= 4 * least;
    }

    private void placeRow(int j, int k) {
        int row = shape.row(j, k);
        int first = axes.cell(0, j, k);
        int stride = axes.cell(1, 0, 0);
        double across = axes.extent[1][j] * axes.extent[2][k];
        double[] extent = axes.extent[0];
        for (int i = 0; i < extent.length; i++) {
            int position = row + shape.inRow(i);
            layout.positions[first + i * stride] = position;
            Aligned.set(layout.volume, position, extent[i] * across);
        }
    }

    private void addFixed(Contact contact) {
        int side = axes.side(contact);
        int ghost = axes.position(axes.indices(contact.cell()), side / 2, side % 2 == 0 ? -1 : axes.count(side / 2));
        layout.fixedFaces.add(new Layout.FixedFace(
                layout.positions[contact.cell()],
                layout.fixedNodes.size(),
                contact.transmissibility() / layout.unitVolume));
        layout.fixedNodes.add(new Layout.FixedNode(contact.boundary(), ghost, contact.point(), List.of(contact)));
    }

    private void wrap(double[] field, int axis) {
        int count = axes.count(axis);
        int length = axis == 0 ? 1 : shape.rowLength();
        int[] index = new int[3];
        for (index[2] = 0; index[2] < (axis == 2 ? 1 : axes.count(2)); index[2]++) {
            for (index[1] = 0; index[1] < (axis == 1 ? 1 : axes.count(1)); index[1]++) {
                Aligned.copy(
                        field, axes.position(index, axis, -1), field, axes.position(index, axis, count - 1), length);
                Aligned.copy(field, axes.position(index, axis, count), field, axes.position(index, axis, 0), length);
            }
        }
    }
}
