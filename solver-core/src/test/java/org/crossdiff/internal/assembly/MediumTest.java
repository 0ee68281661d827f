package org.crossdiff.internal.assembly;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Vector;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.GridAxes;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.ThreadRanks;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.sparse.Netlib;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Grids whose masses and transmissibilities vary by cell and face. */
class MediumTest {
    private static final Field SMOOTH = (x, y, z, t) -> 0.1 + 0.05 * Math.sin(5 * x + 3 * y + 4 * z);
    private static final Field LAYERED = (x, y, z, t) -> x < 0.5 ? 0.2 : 0.02;
    private static final int CYCLES = 10;

    /** One factor for both mass and diffusion. */
    private record Porous(Grid grid, Field porosity) {
        double mass(int cell) {
            return porosity.at(grid.centre(cell, 0), grid.centre(cell, 1), grid.centre(cell, 2), 0);
        }
    }

    static Stream<Grid> grids() {
        return Stream.of(
                Grid.uniform(38),
                Grid.uniform(16, 9),
                Grid.uniform(6, 19).periodic(1),
                Grid.uniform(4, 5, 6).periodic(2));
    }

    static Stream<Arguments> cases() {
        return grids().flatMap(grid -> Stream.of(SMOOTH, LAYERED)
                .flatMap(porosity -> Stream.of(true, false).map(open -> Arguments.of(grid, porosity, open))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aGridSolvesLikeItsNetwork(Grid grid, Field porosity, boolean open) {
        Porous medium = new Porous(grid, porosity);
        Domain domain = domain(medium, open, Ranks.ONE);
        Layout layout = domain.layout();
        double[][] u = state(domain, grid, (x, y, z, t) -> 0.3 + 0.2 * Math.sin(4 * x + 2 * y - 3 * z));
        double[][] previous = state(domain, grid, (x, y, z, t) -> 0.2 + 0.1 * x * x);
        Equations equations = laws(domain, 3).step(previous, 0.05);
        Domain.Assembly assembly = domain.assembly(equations.sizes());
        double dissipation = assembly.assemble(equations, u, new Wanted(true, true));

        Network network = domain.graph().network();
        DenseMatrix jacobian = new DenseMatrix(2 * network.cells(), 2 * network.cells());
        DenseVector right = new DenseVector(2 * network.cells());
        for (int row = 0; row < right.size(); row++) {
            double volume = network.volume()[row / 2];
            assertEquals(grid.volume(row / 2) * medium.mass(row / 2), volume * layout.unitVolume, 1e-15);
            int at = layout.position(row / 2);
            jacobian.add(row, row, volume);
            right.add(row, volume * (Aligned.get(previous[row % 2], at) - Aligned.get(u[row % 2], at)));
        }
        FaceList faces = FaceList.of(domain.graph(), layout, equations.sizes());
        equations.linearise(faces, u, (face, k) -> addFace(face, network.from()[k], network.to()[k], jacobian, right));
        assertEquals(faces.evaluate(equations, u, (face, row, flow) -> {}), dissipation, 1e-12 * dissipation);
        assertClose(right.copy().scale(equations.rowFactor()), assembly.rightSide(), layout, 1e-6);

        Netlib.preferJava();
        Vector expected = jacobian.solve(right, right.copy());
        float[][] correction = byCycles(assembly);
        assertClose(expected, correction, layout, 1e-4);
        for (CorrectionSolver line : assembly.ownSolver().stream().toList()) {
            line.prepare(1);
            line.estimate(assembly.rightSide(), 0);
            assertTrue(line.solve(assembly.rightSide(), correction, new CorrectionSolver.Target(0, false))
                    .converged());
            assertClose(expected, correction, layout, open ? 1e-4 : 1e-3);
        }
    }

    @ParameterizedTest
    @MethodSource("grids")
    void aSteadyProfileIsLinearOnBothSidesOfAJump(Grid grid) {
        Domain domain = domain(new Porous(grid, LAYERED), true, Ranks.ONE);
        // The same flux needs ten times the slope where there is a tenth of the room.
        double[][] kinked = state(domain, grid, (x, y, z, t) -> 0.1 + 0.1 * x + 0.9 * Math.max(0, x - 0.5));
        double[][] straight = state(domain, grid, (x, y, z, t) -> 0.1 + 0.55 * x);
        assertEquals(0, steadyResidual(domain, kinked), 1e-15);
        assertTrue(steadyResidual(domain, straight) > 1e-4);
    }

    @Test
    void ranksFindTheSameCorrection() {
        Porous medium = new Porous(Grid.uniform(40, 70).periodic(1), SMOOTH);
        assertEquals(
                correction(medium, Ranks.ONE),
                ThreadRanks.onRanks(3, ranks -> correction(medium, ranks)).stream()
                        .flatMap(List::stream)
                        .toList());
    }

    private List<Float> correction(Porous medium, Ranks ranks) {
        Domain domain = domain(medium, false, ranks);
        double[][] u = state(domain, (Grid) domain.layout().share.mesh, SMOOTH);
        Equations equations = laws(domain, 3).step(u, 0.05);
        Domain.Assembly assembly = domain.assembly(equations.sizes());
        assembly.assemble(equations, u, Wanted.JACOBIAN);
        float[] first = byCycles(assembly)[0];
        return IntStream.of(domain.layout().positions)
                .mapToObj(at -> Aligned.get(first, at))
                .toList();
    }

    private static float[][] byCycles(Domain.Assembly assembly) {
        BlockSystem system = assembly.newSystem();
        float[][] correction = Aligned.floats(2, system.length());
        system.prepare(1);
        system.begin(assembly.rightSide());
        for (int cycle = 0; cycle < CYCLES; cycle++) {
            system.cycle(assembly.rightSide(), correction, cycle == 0, BlockSystem.Then.GO_ON);
        }
        return correction;
    }

    private double steadyResidual(Domain domain, double[][] u) {
        Equations equations = laws(domain, 0).step(u, 1e6);
        Domain.Assembly assembly = domain.assembly(equations.sizes());
        assembly.assemble(equations, u, Wanted.NOTHING_MORE);
        double largest = 0;
        for (int position : domain.layout().positions) {
            largest = Math.max(largest, Math.abs(Aligned.get(assembly.rightSide()[0], position)));
        }
        return largest;
    }

    private Domain domain(Porous medium, boolean open, Ranks ranks) {
        List<Boundary> ends =
                open ? List.of(Boundary.fractions("left", Map.of()), Boundary.fractions("right", Map.of())) : List.of();
        Workers workers = new Workers(1, ranks);
        Material everywhere =
                Material.porous("medium", medium.porosity, Field.constant(1)).inCells(cell -> true);
        Share share = ranks.areSeveral() ? GridAxes.share(medium.grid, ranks) : Share.whole(medium.grid);
        MaterialMap map = MaterialMap.of(share, List.of(everywhere), workers);
        return new GridDomain(Interior.of(share, map), Contacts.find(share, map, ends), Kernels.vector(), workers);
    }

    private Laws laws(Domain domain, double excess) {
        Friction friction =
                new Friction(1, new double[][] {{0, 0, excess}, {0, 0, excess / 2}, {excess, excess / 2, 0}}, 1);
        return new Laws(friction, Laws.Sources.NONE, domain, Kernels.vector(), new Workers(1));
    }

    /** The second species is half of the first. */
    private static double[][] state(Domain domain, Grid grid, Field first) {
        Layout layout = domain.layout();
        double[][] u = Aligned.doubles(3, layout.length);
        for (int visit = 0; visit < layout.owned.count(); visit++) {
            int cell = layout.owned.cell(visit);
            double value = first.at(grid.centre(cell, 0), grid.centre(cell, 1), grid.centre(cell, 2), 0);
            Aligned.set(u[0], layout.position(cell), value);
        }
        for (Layout.FixedNode node : layout.fixedNodes) {
            Aligned.set(u[0], node.position(), node.point().value(first, 0));
        }
        for (int at = 0; at < layout.length; at++) {
            Aligned.set(u[1], at, Aligned.get(u[0], at) / 2);
            Aligned.set(u[2], at, 1 - 1.5 * Aligned.get(u[0], at));
        }
        domain.fillGhosts(u);
        return u;
    }

    private static void addFace(Linearised face, int from, int to, DenseMatrix jacobian, DenseVector right) {
        boolean inner = 2 * to < right.size();
        for (int i = 0; i < 2; i++) {
            right.add(2 * from + i, -face.amount()[i]);
            if (inner) {
                right.add(2 * to + i, face.amount()[i]);
            }
            for (int j = 0; j < 2; j++) {
                jacobian.add(2 * from + i, 2 * from + j, face.byFrom()[2 * i + j]);
                if (inner) {
                    jacobian.add(2 * from + i, 2 * to + j, -face.byTo()[2 * i + j]);
                    jacobian.add(2 * to + i, 2 * from + j, -face.byFrom()[2 * i + j]);
                    jacobian.add(2 * to + i, 2 * to + j, face.byTo()[2 * i + j]);
                }
            }
        }
    }

    private static void assertClose(Vector expected, float[][] found, Layout layout, double tolerance) {
        double allowed = tolerance * expected.norm(Vector.Norm.Infinity);
        for (int row = 0; row < expected.size(); row++) {
            assertEquals(expected.get(row), Aligned.get(found[row % 2], layout.position(row / 2)), allowed);
        }
    }
}
