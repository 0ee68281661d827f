package org.crossdiff.simulation;

import java.util.stream.IntStream;
import org.crossdiff.internal.layout.GridAxes;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.share.Shares;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** Chooses how ranks divide a mesh. One that is too small for them is left whole, and a line always is. */
final class Sharing {
    /** What a solid voxel costs, beside a fluid one. */
    private static final double SOLID = 0.01;

    private Sharing() {}

    /** All ranks must ask. */
    static Share of(Settings settings) {
        Mesh mesh = settings.mesh;
        Ranks ranks = settings.ranks();
        if (!ranks.areSeveral() || mesh.dimension() == 1 || settings.linearSolver == LinearSolver.DIRECT) {
            return Share.whole(mesh);
        }
        if (!(mesh instanceof Grid grid)) {
            return Shares.even(mesh, ranks);
        }
        if (!settings.hasMaterials()) {
            return ofRows(grid, ranks);
        }
        boolean divides = Shares.canDivide(grid, Shares.mostRanks(grid), Shares.lastAxis(grid), ranks);
        Settings even = settings.holding(Shares.even(grid, ranks));
        if (even.materials().isNearlyEven() && even.interior(even.flowPlan()).keepsRows()) {
            return ofRows(grid, ranks);
        }
        return divides && !ranks.arePlanned() ? byFluid(even.share(), even.materials()) : even.share();
    }

    /** Says why several ranks do not divide a mesh. */
    static String whyWhole(Settings settings) {
        int most = settings.mesh instanceof Grid grid
                        && settings.interior(settings.flowPlan()).keepsRows()
                ? GridAxes.mostRanks(grid)
                : Shares.mostRanks(settings.mesh);
        return settings.mesh.dimension() == 1
                ? "a line is not divided among ranks"
                : settings.linearSolver == LinearSolver.DIRECT
                        ? "the direct solver is not divided among ranks"
                        : "the mesh is too small or too thin to divide among "
                                + settings.ranks().count() + " ranks"
                                + (most > 1 ? ", though " + most + " would do" : "");
    }

    private static Share ofRows(Grid grid, Ranks ranks) {
        return Shares.canDivide(grid, GridAxes.mostRanks(grid), GridAxes.slabAxis(grid), ranks)
                ? GridAxes.share(grid, ranks)
                : Share.whole(grid);
    }

    private static Share byFluid(Share even, MaterialMap materials) {
        int slabs = even.end(even.axis) - even.first(even.axis);
        int cells = even.runLength() / slabs;
        double[] own = IntStream.range(0, slabs)
                .map(slab -> even.firstOfRun(0) + slab * cells)
                .mapToDouble(first -> materials.fluidCells(first, first + cells) + SOLID * cells)
                .toArray();
        return Shares.balanced((Grid) even.whole, even.ranks.join(own), even.ranks);
    }
}
