package org.crossdiff.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.simulation.LinearSolver;
import org.crossdiff.simulation.Simulation;

/** The options under which a {@link SweepCase} runs: its kind of mesh, its time stepping and its solver settings. */
record SweepVariant(Geometry geometry, Stepping stepping, double tolerance, LinearSolver linear, int moreSpecies) {
    static final SweepVariant PLAIN = new SweepVariant(Geometry.BOX, Stepping.THREE, 1e-10, LinearSolver.AUTO, 0);

    private static final List<LinearSolver> SOLVERS = List.of(
            LinearSolver.AUTO, LinearSolver.DIRECT, LinearSolver.BICGSTAB, LinearSolver.GMRES, LinearSolver.AUTO);
    private static final int MOST_DIRECT_UNKNOWNS = 400;

    enum Geometry {
        BOX,
        PERIODIC,
        RADIAL,
        TRIANGLES
    }

    enum Stepping {
        THREE,
        MANY,
        SECOND_ORDER,
        ADAPTIVE,
        ADAPTIVE_SECOND_ORDER,
        STEADY
    }

    static SweepVariant random(long seed) {
        SplittableRandom random = new SplittableRandom(~seed);
        return new SweepVariant(
                Geometry.values()[random.nextInt(Geometry.values().length)],
                Stepping.values()[random.nextInt(Stepping.values().length)],
                new double[] {1e-2, 1e-5, 1e-10, 1e-10, 1e-13, 1e-16}[random.nextInt(6)],
                SOLVERS.get(random.nextInt(SOLVERS.size())),
                random.nextInt(8) == 0 ? 4 : 0);
    }

    /** Triangles fill the unit square. An open case keeps the two ends of x. */
    Mesh mesh(Grid box, boolean open, long seed) {
        return switch (geometry) {
            case BOX -> box;
            case PERIODIC -> periodic(box, open ? 1 : 0);
            case RADIAL -> open || box.dimension() == 3 ? box : box.withCoordinates(radial(box, seed));
            case TRIANGLES -> triangles(box.cellCount(), seed);
        };
    }

    private static Grid periodic(Grid grid, int firstAxis) {
        return firstAxis == grid.dimension() ? grid : periodic(grid.periodic(firstAxis), firstAxis + 1);
    }

    private static Coordinates radial(Grid box, long seed) {
        return box.dimension() == 1 && seed % 2 == 0 ? Coordinates.SPHERICAL : Coordinates.CYLINDRICAL;
    }

    private static Mesh triangles(int nodes, long seed) {
        try {
            Path file = Files.createTempFile("sweep", ".msh");
            try {
                TriangleMeshes.write(file, Math.max(16, nodes), seed);
                return UnstructuredMesh.readGmsh(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    /** Banded LU is left to systems of few unknowns: on the others it would take most of the sweep's time. */
    Simulation.Builder configure(Simulation.Builder builder, double dt, int unknowns) {
        boolean tooLarge = linear == LinearSolver.DIRECT && unknowns > MOST_DIRECT_UNKNOWNS;
        builder.tolerance(tolerance).linearSolver(tooLarge ? LinearSolver.AUTO : linear);
        return switch (stepping) {
            case THREE -> builder.step(dt).end(3 * dt);
            case MANY -> builder.step(dt).end(30 * dt);
            case SECOND_ORDER -> builder.order(2).step(dt).end(10 * dt);
            case ADAPTIVE -> builder.timeTolerance(3e-2).end(3 * dt);
            case ADAPTIVE_SECOND_ORDER -> builder.order(2).timeTolerance(1e-2).end(3 * dt);
            case STEADY -> builder.untilSteady();
        };
    }

    boolean isFirstOrder() {
        return stepping != Stepping.SECOND_ORDER && stepping != Stepping.ADAPTIVE_SECOND_ORDER;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s, %s steps, tolerance %.0e, %s", geometry, stepping, tolerance, linear);
    }
}
