package org.crossdiff.internal.assembly;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.crossdiff.internal.lanes.Additions;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.linear.BlockEntries;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.Blocks;
import org.crossdiff.internal.linear.CopiedMatrix;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.CycleSolver;
import org.crossdiff.internal.linear.graph.GraphMultigrid;
import org.crossdiff.internal.linear.grid.GridMultigrid;
import org.crossdiff.internal.linear.grid.LineSolver;
import org.crossdiff.internal.parallel.Heap;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** All that differs between grids and unstructured meshes: indexing and coarsening. */
public interface Domain {
    static Domain of(Mesh mesh, List<Contact> contacts, Kernels kernels, Workers workers) {
        return of(mesh, MaterialMap.NONE, contacts, kernels, workers);
    }

    static Domain of(Mesh mesh, MaterialMap materials, List<Contact> contacts, Kernels kernels, Workers workers) {
        return of(Interior.of(Share.whole(mesh), materials), contacts, kernels, workers);
    }

    static Domain of(Interior interior, List<Contact> contacts, Kernels kernels, Workers workers) {
        if (interior.keepsRows()) {
            return new GridDomain(interior, contacts, kernels, workers);
        }
        Domain domain = interior.mesh() instanceof Grid
                ? new PoreDomain(interior, contacts, kernels, workers)
                : new GraphDomain(interior, contacts, kernels, workers);
        Heap.reclaimAfter(interior.mesh().cellCount());
        return domain;
    }

    /** Predicts the length of a field and the heap of this rank's domain with its matrix, without allocating them. */
    static Footprint footprint(Interior interior, TermSizes sizes) {
        if (interior.mesh() instanceof Grid) {
            return interior.keepsRows() ? GridDomain.footprint(interior, sizes) : PoreDomain.footprint(interior, sizes);
        }
        return GraphDomain.footprint(interior.share(), sizes);
    }

    /** Lists the routines that assembly and multigrid use. */
    static List<Routine> usualRoutines(Interior interior, BlockForm form) {
        List<Routine> routines = new ArrayList<>();
        Mesh mesh = interior.mesh();
        int blockSize = form.size();
        if (interior.keepsRows()) {
            routines.add(GridAssembly.netOutflow(blockSize, mesh.dimension()));
            if (mesh.dimension() == 1) {
                routines.addAll(LineSolver.usualRoutines(blockSize, mesh.cellCount()));
                return routines;
            }
            routines.addAll(GridMultigrid.usualRoutines(form, mesh.dimension()));
        } else {
            routines.add(Additions.ofDoubles(blockSize));
            routines.addAll(GraphMultigrid.usualRoutines(form));
        }
        routines.addAll(List.of(Blocks.largest(blockSize), Blocks.largestStep(blockSize)));
        return routines;
    }

    /** See {@link #footprint}; {@code bandwidth} is about the cells that a banded solver's band spans. */
    record Footprint(long positions, long bytes, long bandwidth) {}

    Layout layout();

    Parts parts();

    /** Finds all bottlenecks of a mesh that one rank holds, when first asked. */
    Bottlenecks bottlenecks();

    /** Returns the bottlenecks that the domain's multigrid may overlook. */
    Bottlenecks hiddenBottlenecks();

    /** Returns the square of the length that those may add to the {@link #diameter}. A passage may be as long as the mesh has cells. */
    default double hiddenSpread() {
        return (double) layout().cells * hiddenBottlenecks().fillingSpread();
    }

    /** Returns the sum of a typical cell's transmissibilities over its volume. */
    double coupling();

    /** Returns the size of the whole mesh; with materials, the length of free fluid that takes as long to cross. */
    double diameter();

    /** Returns how many times greater than a cycle's step the error may be, bottlenecks aside. */
    default double errorOverStep() {
        return 1;
    }

    /** Returns the row factor below which a solver's anchor hides the storage of some closed part. */
    default double anchoring() {
        // Storage that outweighs the anchor by less than this slows Newton's method.
        return 30 * BlockSystem.ANCHOR * Math.sqrt((double) layout().wholeLength) / parts().smallestClosed();
    }

    /** Copies cells to the ghosts that stand for them across a periodic seam or on another rank. */
    void fillGhosts(double[][] u);

    /** Takes in the layout's {@link FaceTraits} again, after they have changed. */
    void refreshTraits();

    /** Allocates the Jacobian and the right side. */
    Assembly assembly(TermSizes sizes);

    /** Builds the list of faces of a mesh that one rank holds, which only the direct solver and the rescue need. */
    PlacedNetwork graph();

    /** Lists the positions on the two sides of faces, an own cell first. Each face is on some rank's list. */
    int[][] neighbours();

    /** Returns room for a copy of an assembly's Jacobian, given this domain's {@link #graph}. */
    default CopiedMatrix copyOf(Assembly assembly, PlacedNetwork graph) {
        return new CopiedMatrix(
                assembly.jacobian(),
                graph.positions(),
                graph.network().from(),
                graph.network().to(),
                parts().oneInEachClosed());
    }

    /** Writes the flows per area at the cells' centres, as vectors {@code [row][axis][cell]}. */
    void fluxes(Terms terms, double[][] u, double[][][] into);

    /** Adds to one row of {@link #fluxes} what a known outward flux through a boundary face contributes. */
    void addBoundaryFlux(Contact face, double outward, double[][] into);

    /** A Jacobian and a right side, and the traversal that fills them. */
    interface Assembly {
        /** Fills the right side and whatever else is wanted. Returns the dissipation, or 0 if that is not. */
        double assemble(Terms terms, double[][] u, Wanted wanted);

        /** Returns minus the residual of the last pass, scaled like the Jacobian. */
        float[][] rightSide();

        BlockEntries jacobian();

        /** Builds the multigrid levels over the Jacobian. */
        BlockSystem newSystem();

        /** Returns a solver that beats plain cycles on this mesh, if there is one. */
        Optional<CorrectionSolver> ownSolver();

        /** Returns that solver, or else cycles. */
        default CorrectionSolver usualSolver(Kernels kernels, Workers workers) {
            return ownSolver().orElseGet(() -> CycleSolver.of(newSystem(), kernels, workers));
        }
    }
}
