package org.crossdiff.internal.assembly;

import java.util.List;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.GridAxes;
import org.crossdiff.internal.layout.GridLayout;
import org.crossdiff.internal.layout.GridTraits;
import org.crossdiff.internal.layout.GridTransmissibility;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridMultigrid;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.linear.grid.Halo;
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
    private final GridLayout placement;
    private final Layout layout;
    private final Parts parts;
    private final Halo halo;
    private final GridTransmissibility tau;

    private final GridTraits traits;
    private final boolean isUnevenLine;
    private @Nullable Bottlenecks bottlenecks;

    GridDomain(Interior interior, List<Contact> contacts, Kernels kernels, Workers workers) {
        Grid grid = (Grid) interior.mesh();
        MaterialMap materials = interior.materials();
        this.contacts = contacts;
        this.kernels = kernels;
        this.workers = workers;
        axes = new GridAxes(interior.share());

        shape = axes.shape;
        isUnevenLine = grid.dimension() == 1 && !(isEven(axes.conductance[0]) && materials.isNearlyEven());
        placement = new GridLayout(axes, materials, contacts, workers);
        tau = new GridTransmissibility(axes, placement.medium, contacts);
        layout = placement.layout;
        layout.traits = interior.traits();
        traits = new GridTraits(axes, layout, tau, workers);
        parts = Parts.whole(layout);
        halo = new Halo(shape);
    }

    static Footprint footprint(Interior interior, TermSizes sizes) {
        int unknowns = sizes.blockSize();
        GridAxes axes = new GridAxes(interior.share());
        Grid grid = (Grid) interior.mesh();
        boolean hasMaterials = !interior.materials().isEmpty();
        long positions = axes.shape.ownPositions();
        long longest = Math.max(grid.cells(0), Math.max(grid.cells(1), grid.cells(2)));
        long matrix = GridMultigrid.bytesNeeded(
                axes.forMultigrid(List.of()), axes.share.ranks, unknowns, sizes.hasLocalBlocks());
        long medium = hasMaterials ? (8L * grid.dimension() + 22) * positions : 0;
        long rows = (100L * unknowns + 150) * axes.shape.rowLength()
                + (grid.dimension() == 1 ? 16L * unknowns * unknowns * positions : 0);
        return new Footprint(
                positions, 4L * grid.cellCount() + 8 * positions + matrix + medium + rows, grid.cellCount() / longest);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public Parts parts() {
        return parts;
    }

    @Override
    public Bottlenecks bottlenecks() {
        if (bottlenecks == null) {
            bottlenecks = Bottlenecks.of(graph().network());
        }
        return bottlenecks;
    }

    /** Coarsening follows the cells' widths, so only the cross-section or the materials of a line can hide one. */
    @Override
    public Bottlenecks hiddenBottlenecks() {
        return isUnevenLine ? bottlenecks() : Bottlenecks.NONE;
    }

    @Override
    public double coupling() {
        return coupling(axes.grid) * layout.materials.mobility();
    }

    static double coupling(Grid grid) {
        double sum = 0;
        for (int axis = 0; axis < grid.dimension(); axis++) {
            double perLength = grid.cells(axis) / (grid.node(axis, grid.cells(axis)) - grid.node(axis, 0));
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
        return Math.sqrt(sum * layout.materials.slowness());
    }

    @Override
    public void fillGhosts(double[][] u) {
        halo.fill(u);
    }

    @Override
    public void refreshTraits() {
        traits.refresh();
    }

    @Override
    public Assembly assembly(TermSizes sizes) {
        GridMatrix matrix = new GridMatrix(axes.forMultigrid(contacts), sizes.form(), workers);
        if (!layout.materials.isEmpty()) {
            matrix.setVolumes(layout.volume);
        }
        return new GridAssembly(
                new GridSweep(shape, tau, traits, sizes.flowRows(), workers), matrix, layout, sizes, kernels, workers);
    }

    @Override
    public void fluxes(Terms terms, double[][] u, double[][][] into) {
        new GridSweep(shape, tau, traits, terms.sizes().flowRows(), workers)
                .run(WorkerPass.forAll(workers, terms, u, Wanted.NOTHING_MORE), null, new GridFluxes(axes, into));
    }

    @Override
    public void addBoundaryFlux(Contact face, double outward, double[][] into) {
        GridFluxes.addBoundaryFlux(face, outward, into);
    }

    @Override
    public PlacedNetwork graph() {
        return placement.network();
    }

    @Override
    public int[][] neighbours() {
        return placement.neighbours();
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
}
