package org.crossdiff.internal.assembly;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Cases;
import org.crossdiff.simulation.ExactStep;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The right side, and the Jacobian as multigrid multiplies by it and as the direct solver reads it, against a residual
 * that is written from the scheme's definition in 70 digits.
 */
class JacobianTest {
    /** Single-precision rounding, relative to the sum of a row's magnitudes. */
    private static final double ROUNDING = 1e-6;

    private final SplittableRandom random = new SplittableRandom(2);

    static Stream<Arguments> cases() {
        return Stream.of(
                        Grid.uniform(37),
                        Grid.uniform(6, 5).periodic(1),
                        Grid.uniform(4, 7).withCoordinates(Coordinates.CYLINDRICAL),
                        Grid.uniform(3, 3, 3).periodic(2),
                        Cases.honeycomb(5, 1))
                .flatMap(mesh -> Stream.of(2, 3, 4, 12)
                        .flatMap(species -> Stream.of(1.0, 0x1p-200).map(unit -> Arguments.of(mesh, species, unit))));
    }

    /** The first species is of the size of its unit; the smaller one is beyond the range of a float. */
    @ParameterizedTest
    @MethodSource("cases")
    void matchesDifferencesInSeventyDigits(Mesh mesh, int species, double unit) {
        try (Workers workers = new Workers(2)) {
            List<Contact> contacts = Contacts.find(mesh, List.of(Boundary.fractions("right", Map.of())));
            Domain domain = Domain.of(mesh, contacts, Kernels.vector(), workers);
            Mixture mixture = Cases.random(species, 30, random);
            Friction friction =
                    new SpeciesOrder(mixture, IntStream.range(0, species).toArray()).friction();
            double dt = 2 * friction.least() / domain.coupling();
            double[] units = new double[species];
            Arrays.setAll(units, i -> i == 0 ? unit : 1);
            double[][] u = randomState(domain, units);
            ExactStep exact = exactStep(domain, mixture, u);
            List<MassAction> reactions =
                    List.of(reaction(1, 0.7 / dt, domain, species, exact), reaction(2, 3 / dt, domain, species, exact));
            Equations equations = new Laws(
                            friction, new Laws.Sources(new double[0][], reactions), domain, Kernels.vector(), workers)
                    .step(randomState(domain, units), dt)
                    .withUnits(units);
            compare(domain, equations, u, exact);
        }
    }

    private void compare(Domain domain, Equations equations, double[][] u, ExactStep exact) {
        int size = equations.sizes().blockSize();
        int length = domain.layout().length;
        int[] positions = domain.graph().positions();
        float[][] direction = Aligned.floats(size, length);
        double[][] change = new double[size + 1][positions.length];
        for (int i = 0; i < size; i++) {
            for (int cell = 0; cell < positions.length; cell++) {
                float share = (float) random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1);
                Aligned.set(direction[i], positions[cell], share);
                change[i][cell] = share * equations.units()[i];
                change[size][cell] -= change[i][cell];
            }
        }
        double[][] old = byCell(equations.previous(), positions);
        double[][] residual = exact.residual(old, byCell(u, positions), equations.dt());
        double[][] slope = exact.slope(old, byCell(u, positions), equations.dt(), change);

        Domain.Assembly assembly = domain.assembly(equations.sizes());
        assembly.assemble(equations, u, Wanted.JACOBIAN);
        BlockSystem jacobian = assembly.newSystem();
        jacobian.prepare(1);
        float[][] product = Aligned.floats(size, length);
        jacobian.multiply(direction, product);
        double[][] fromEntries = new double[size][length];
        double[][] magnitude = new double[size][length];
        assembly.jacobian().forEachEntry((row, column, entry, value) -> {
            fromEntries[entry / size][row] += value * Aligned.get(direction[entry % size], column);
            magnitude[entry / size][row] += Math.abs(value);
        });
        for (int i = 0; i < size; i++) {
            double scale = equations.rowFactor() / equations.units()[i];
            for (int cell = 0; cell < positions.length; cell++) {
                int at = positions[cell];
                double rightSide = -scale * residual[i][cell];
                assertEquals(rightSide, Aligned.get(assembly.rightSide()[i], at), ROUNDING * Math.abs(rightSide));
                assertEquals(scale * slope[i][cell], fromEntries[i][at], ROUNDING * magnitude[i][at]);
                assertEquals(scale * slope[i][cell], Aligned.get(product[i], at), ROUNDING * magnitude[i][at]);
            }
        }
    }

    private static ExactStep exactStep(Domain domain, Mixture mixture, double[][] u) {
        Network network = domain.graph().network();
        ExactStep exact = new ExactStep(mixture, network.volume());
        for (int face = 0; face < network.faces(); face++) {
            int to = network.to()[face];
            if (to < network.cells()) {
                exact.face(network.from()[face], to, network.transmissibility()[face]);
            } else {
                int position =
                        domain.layout().fixedNodes.get(to - network.cells()).position();
                double[] fixed = Arrays.stream(u)
                        .mapToDouble(row -> Aligned.get(row, position))
                        .toArray();
                exact.fixed(network.from()[face], network.transmissibility()[face], fixed);
            }
        }
        return exact;
    }

    /** Some of the first species and one of the eliminated make the second. It is added to the exact step too. */
    private static MassAction reaction(int power, double rate, Domain domain, int species, ExactStep exact) {
        exact.reaction(Map.of("S0", power, "S" + (species - 1), 1), Map.of("S1", power + 1), rate);
        int[] order = new int[species];
        order[0] = power;
        order[species - 1] = 1;
        int[] change = Arrays.stream(order).map(used -> -used).toArray();
        change[1] += power + 1;
        double[] rates = Aligned.doubles(domain.layout().length);
        Arrays.fill(rates, rate);
        return new MassAction(order, change, rates);
    }

    private double[][] randomState(Domain domain, double[] units) {
        double[][] u = Aligned.doubles(units.length, domain.layout().length);
        for (int at = 0; at < domain.layout().length; at++) {
            // Half the cells are close to one another, for the series, and half far apart.
            double most = at % 8 < 4 ? 1.03 : 4;
            double[] weights = Arrays.stream(units)
                    .map(unit -> unit * random.nextDouble(1, most))
                    .toArray();
            for (int i = 0; i < units.length; i++) {
                Aligned.set(u[i], at, weights[i] / Arrays.stream(weights).sum());
            }
        }
        domain.fillGhosts(u);
        return u;
    }

    private static double[][] byCell(double[][] u, int[] positions) {
        return Arrays.stream(u)
                .map(row -> Arrays.stream(positions)
                        .mapToDouble(at -> Aligned.get(row, at))
                        .toArray())
                .toArray(double[][]::new);
    }
}
