package org.crossdiff.cli.stored;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.search.NearestPoints;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.junit.jupiter.api.Test;

/** Moving values from one set of places to another. */
class TransferTest {
    private final SplittableRandom random = new SplittableRandom(7);

    @Test
    void averagingMatchesTheSumOverAllOverlaps() {
        for (int trial = 0; trial < 60; trial++) {
            double[][] from = randomNodes(1 + trial % 3);
            double[][] to = randomNodes(from.length);
            Grid source = Grid.graded(from);
            Grid target = Grid.graded(to);
            double[] values = random.doubles(source.cellCount()).toArray();
            double[] averages = new Averaging(from, volumes(source), to).apply(values);
            for (int cell = 0; cell < averages.length; cell++) {
                double amount = 0;
                for (int other = 0; other < values.length; other++) {
                    amount += values[other] * overlap(from, other, to, cell);
                }
                assertEquals(amount / target.volume(cell), averages[cell], 1e-11);
            }
        }
    }

    @Test
    void nodesComeBackFromCentresAndVolumes() {
        for (Coordinates coordinates : Coordinates.values()) {
            double[][] nodes = randomNodes(coordinates == Coordinates.SPHERICAL ? 1 : 2);
            Grid grid = Grid.graded(nodes).withCoordinates(coordinates);
            double[][] found = GridNodes.infer(centres(grid), volumes(grid));
            for (int axis = 0; axis < nodes.length; axis++) {
                assertArrayEquals(nodes[axis], found[axis], 1e-12);
            }
        }
        Grid duct = Grid.uniform(4).withArea(x -> x < 0.25 ? 9 : 1);
        assertArrayEquals(
                new double[] {0, 0.25, 0.5, 0.75, 1}, GridNodes.infer(centres(duct), volumes(duct))[0], 1e-15);
        assertNull(GridNodes.infer(new double[][] {{0, 1, 0.5}, {0, 0, 1}}, new double[] {1, 1, 1}));
    }

    @Test
    void interpolationIsExactForPlanesAndKnowsItsDomain() {
        for (int dimension = 1; dimension <= 3; dimension++) {
            double[][] nodes = randomNodes(dimension);
            Grid grid = Grid.graded(nodes);
            double[][] cloud = new double[dimension][];
            Arrays.setAll(cloud, axis -> random.doubles(2000, -0.2, 1.2).toArray());
            var axes = Axes.NAMES.subList(0, dimension);
            requireExact(new Places(axes, grid.cellCount(), centres(grid), volumes(grid), nodes));
            requireExact(new Places(axes, 2000, cloud, null, null));
        }
    }

    @Test
    void theTreeFindsWhatAFullSearchFinds() {
        double[][] positions = {
            random.ints(500, 0, 9).asDoubleStream().toArray(),
            random.doubles(500).toArray()
        };
        NearestPoints tree =
                new NearestPoints(positions, IntStream.range(0, 500).toArray());
        for (int trial = 0; trial < 100; trial++) {
            double[] point = {random.nextDouble(9), random.nextDouble()};
            double[] expected = IntStream.range(0, 500)
                    .mapToDouble(i -> Math.pow(positions[0][i] - point[0], 2) + Math.pow(positions[1][i] - point[1], 2))
                    .sorted()
                    .limit(8)
                    .toArray();
            assertArrayEquals(expected, tree.nearest(point, 8).squares(), 1e-14);
        }
    }

    private void requireExact(Places places) {
        int dimension = places.axes().size();
        double[] values = IntStream.range(0, places.count())
                .mapToDouble(row -> plane(Arrays.stream(places.positions())
                        .mapToDouble(along -> along[row])
                        .toArray()))
                .toArray();
        Interpolant interpolation = Interpolant.of(places, values);
        for (int trial = 0; trial < 100; trial++) {
            double[] point = random.doubles(dimension).toArray();
            assertEquals(plane(point), interpolation.at(point), 1e-8);
            point[trial % dimension] = 2;
            assertTrue(Double.isNaN(interpolation.at(point)));
        }
    }

    private static double plane(double[] point) {
        return 1
                + IntStream.range(0, point.length)
                        .mapToDouble(axis -> (axis + 2) * point[axis])
                        .sum();
    }

    private double[][] randomNodes(int dimension) {
        double[][] nodes = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++) {
            nodes[axis] = random.doubles(random.nextInt(4, 10)).sorted().toArray();
            nodes[axis][0] = 0;
            nodes[axis][nodes[axis].length - 1] = 1;
        }
        return nodes;
    }

    private static double overlap(double[][] first, int a, double[][] second, int b) {
        double volume = 1;
        for (int axis = 0; axis < first.length; axis++) {
            int i = a % (first[axis].length - 1);
            int j = b % (second[axis].length - 1);
            volume *= Math.max(
                    0, Math.min(first[axis][i + 1], second[axis][j + 1]) - Math.max(first[axis][i], second[axis][j]));
            a /= first[axis].length - 1;
            b /= second[axis].length - 1;
        }
        return volume;
    }

    private static double[] volumes(Grid grid) {
        return IntStream.range(0, grid.cellCount()).mapToDouble(grid::volume).toArray();
    }

    private static double[][] centres(Grid grid) {
        return IntStream.range(0, grid.dimension())
                .mapToObj(axis -> IntStream.range(0, grid.cellCount())
                        .mapToDouble(cell -> grid.centre(cell, axis))
                        .toArray())
                .toArray(double[][]::new);
    }
}
