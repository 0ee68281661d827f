package org.crossdiff.internal.assembly;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.simulation.Cases;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The assembled Jacobian, as multigrid multiplies by it and as the direct solver reads it, against central differences. */
class JacobianTest {
    private static final double STEP = 1e-4;

    private final SplittableRandom random = new SplittableRandom(2);

    static Stream<Arguments> cases() {
        return Stream.of(
                        Grid.uniform(37),
                        Grid.uniform(9, 7).periodic(1),
                        Grid.uniform(5, 14).withCoordinates(Coordinates.CYLINDRICAL),
                        Grid.uniform(5, 4, 3).periodic(2),
                        Cases.honeycomb(9, 1))
                .flatMap(mesh -> Stream.of(2, 3, 4, 12).map(species -> Arguments.of(mesh, species)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void matchesFiniteDifferences(Mesh mesh, int species) {
        try (Workers workers = new Workers(2)) {
            List<Contact> contacts = Contacts.find(mesh, List.of(Boundary.fractions("right", Map.of())));
            Domain domain = Domain.of(mesh, contacts, Kernels.vector(), workers);
            int length = domain.layout().length;
            Laws.Sources sources = new Laws.Sources(new double[0][], List.of(reaction(species, length)));
            double[] units = new double[species];
            Arrays.setAll(units, i -> i == 0 ? 0.25 : 1);
            Equations equations = new Laws(friction(species), sources, domain, Kernels.vector(), workers)
                    .step(randomState(species, length), 2 / domain.coupling())
                    .withUnits(units);
            Domain.Assembly assembly = domain.assembly(equations.sizes());
            float[][] direction = direction(domain, species - 1);
            float[][] ahead = residual(domain, assembly, equations, direction, STEP);
            float[][] behind = residual(domain, assembly, equations, direction, -STEP);
            residual(domain, assembly, equations, direction, 0);

            float[][] product = Aligned.floats(species - 1, length);
            BlockSystem jacobian = assembly.newSystem();
            jacobian.prepare(1);
            jacobian.multiply(direction, product);
            double[][] fromEntries = new double[species - 1][length];
            jacobian.forEachEntry((row, column, entry, value) -> fromEntries[entry / (species - 1)][row] +=
                    value * Aligned.get(direction[entry % (species - 1)], column));
            for (int i = 0; i < species - 1; i++) {
                for (int at = 0; at < length; at++) {
                    double difference = ((double) Aligned.get(behind[i], at) - Aligned.get(ahead[i], at)) / (2 * STEP);
                    assertEquals(difference, Aligned.get(product[i], at), 2e-3);
                    assertEquals(Aligned.get(product[i], at), fromEntries[i][at], 1e-5);
                }
            }
        }
    }

    private static float[][] residual(
            Domain domain, Domain.Assembly assembly, Equations equations, float[][] direction, double step) {
        double[][] u = Arrays.stream(equations.previous()).map(double[]::clone).toArray(double[][]::new);
        for (int i = 0; i < direction.length; i++) {
            for (int at = 0; at < domain.layout().length; at++) {
                double change = step * equations.units()[i] * Aligned.get(direction[i], at);
                Aligned.add(u[i], at, change);
                Aligned.add(u[direction.length], at, -change);
            }
        }
        domain.fillGhosts(u);
        assembly.assemble(equations, u, Wanted.JACOBIAN);
        return Arrays.stream(assembly.rightSide()).map(float[]::clone).toArray(float[][]::new);
    }

    private float[][] direction(Domain domain, int unknowns) {
        float[][] direction = Aligned.floats(unknowns, domain.layout().length);
        for (float[] component : direction) {
            for (int at : domain.graph().positions()) {
                Aligned.set(component, at, (float) random.nextDouble(-1, 1));
            }
        }
        return direction;
    }

    private double[][] randomState(int species, int length) {
        double[][] u = Aligned.doubles(species, length);
        for (int at = 0; at < length; at++) {
            // Half the cells are close to one another, for the series, and half far apart.
            double[] weights = random.doubles(species, 1, at % 8 < 4 ? 1.03 : 4).toArray();
            for (int i = 0; i < species; i++) {
                Aligned.set(u[i], at, weights[i] / Arrays.stream(weights).sum());
            }
        }
        return u;
    }

    private Friction friction(int species) {
        double[][] excess = new double[species][species];
        for (int i = 0; i < species; i++) {
            for (int j = 0; j < i; j++) {
                excess[i][j] = random.nextDouble(10);
                excess[j][i] = excess[i][j];
            }
        }
        return new Friction(1, excess, 1);
    }

    /** The first species and the last make the second, or the last. */
    private static MassAction reaction(int species, int length) {
        int[] order = new int[species];
        int[] change = new int[species];
        order[0] = 2;
        order[species - 1] = 1;
        change[0] = -2;
        change[species - 1] = -1;
        change[1] += 3;
        double[] rate = Aligned.doubles(length);
        Arrays.fill(rate, 40);
        return new MassAction(order, change, rate);
    }
}
