package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;

/** One step in a random medium on a small grid, made from its seed; and the same step written out face by face. */
final class PorousCase {
    // Kind 0 is free fluid.
    private static final int OPEN = 1;
    private static final int TIGHT = 2;
    private static final int SOLID = 3;

    final Grid grid;
    final Simulation.Builder builder;
    final ExactStep exact;
    final double dt;
    final int species;

    /** The cells that are not solid. */
    final int[] fluid;

    private final SplittableRandom random;
    private final int[] kind;
    private final double[] porosity = {1, 0.6, 0, 0};
    private final double[][] tortuosity = {{1, 1, 1}, new double[3], new double[3]};

    PorousCase(long seed, double mostContrast) {
        random = new SplittableRandom(seed);
        species = random.nextInt(2, 5);
        grid = grid();
        double solid = random.nextInt(3) == 0 ? 0 : random.nextDouble(0.5);
        kind = IntStream.range(0, grid.cellCount())
                .map(cell -> cell == 0 ? OPEN : random.nextDouble() < solid ? SOLID : random.nextInt(SOLID))
                .toArray();
        fluid = IntStream.range(0, kind.length)
                .filter(cell -> kind[cell] != SOLID)
                .toArray();
        boolean mild = random.nextInt(4) == 0;
        porosity[TIGHT] = mild ? 0.5 : Math.pow(mostContrast, -random.nextDouble() / 2);
        Arrays.setAll(tortuosity[OPEN], axis -> random.nextDouble(1, mild || seed % 2 == 0 ? 2 : 30));
        Arrays.fill(tortuosity[TIGHT], mild ? 1.5 : Math.pow(mostContrast, random.nextDouble() / 2));
        Mixture mixture = Cases.random(species, 10, random);
        dt = Math.pow(10, random.nextDouble(-4, 8));
        builder = Cases.hills(mixture, grid, random.nextBoolean()).step(dt).end(dt);
        builder.material(porous("open", OPEN)).material(porous("tight", TIGHT));
        builder.material(Material.solid("solid").inCells(cell -> kind[cell] == SOLID));
        exact = new ExactStep(
                mixture,
                Arrays.stream(fluid)
                        .mapToDouble(cell -> grid.volume(cell) * porosity[kind[cell]])
                        .toArray());
        addFaces(random.nextBoolean(), random.nextInt(4) == 0);
        if (random.nextInt(3) == 0) {
            addReaction(Math.pow(10, random.nextDouble(-2, 1)) * porosity[TIGHT] / dt);
        }
    }

    /** Returns the fractions of the fluid cells, as {@code [species][cell]}. */
    double[][] fractions(State state) {
        return Arrays.stream(Cases.fractions(state, species, grid))
                .map(row -> Arrays.stream(fluid).mapToDouble(cell -> row[cell]).toArray())
                .toArray(double[][]::new);
    }

    private Grid grid() {
        int dimension = random.nextInt(1, 4);
        int most = new int[] {40, 8, 4}[dimension - 1];
        boolean graded = random.nextInt(3) == 0;
        double[][] nodes = new double[dimension][];
        Arrays.setAll(nodes, axis -> Cases.graded(random.nextInt(most / 2, most + 1), graded ? 20 : 1.001));
        Grid box = Grid.graded(nodes);
        return dimension > 1 && random.nextInt(3) == 0 ? box.periodic(dimension - 1) : box;
    }

    private Material porous(String name, int which) {
        Field[] paths = Arrays.stream(tortuosity[which], 0, grid.dimension())
                .mapToObj(Field::constant)
                .toArray(Field[]::new);
        return Material.porous(name, Field.constant(porosity[which]), paths).inCells(cell -> kind[cell] == which);
    }

    private void addFaces(boolean openLeft, boolean openSolid) {
        double[] beyond = new double[species];
        Arrays.setAll(beyond, i -> 2.0 * (i + 1) / (species * (species + 1)));
        boolean touchesSolid = false;
        for (int own = 0; own < fluid.length; own++) {
            int cell = fluid[own];
            for (int side = 0, stride = 1; side < 2 * grid.dimension(); side++) {
                int axis = side / 2;
                int index = cell / stride % grid.cells(axis);
                int next = index + 2 * (side % 2) - 1;
                int wrapped = Math.floorMod(next, grid.cells(axis));
                int other = next == wrapped || grid.isPeriodic(axis) ? cell + (wrapped - index) * stride : -1;
                double area = grid.volume(cell) / grid.extent(axis, index);
                double near = resistance(cell, axis, index);
                if (other < 0 ? openLeft && side == 0 : openSolid && kind[other] == SOLID) {
                    exact.fixed(own, area / near, beyond);
                    touchesSolid |= other >= 0;
                } else if (other >= 0 && kind[other] != SOLID && side % 2 == 1) {
                    exact.face(
                            own, Arrays.binarySearch(fluid, other), area / (near + resistance(other, axis, wrapped)));
                }
                stride *= side % 2 == 1 ? grid.cells(axis) : 1;
            }
        }
        Map<String, Field> fractions = new HashMap<>();
        IntStream.range(0, species).forEach(i -> fractions.put("S" + i, Field.constant(beyond[i])));
        if (openLeft) {
            builder.boundary(Boundary.fractions("left", fractions));
        }
        if (touchesSolid) {
            builder.boundary(Boundary.fractions("surface", fractions).on("solid"));
        }
    }

    private double resistance(int cell, int axis, int index) {
        return grid.extent(axis, index) / 2 * tortuosity[kind[cell]][axis] / porosity[kind[cell]];
    }

    private void addReaction(double rate) {
        Map<String, Integer> reactants = species == 2 ? Map.of("S0", 1) : Map.of("S0", 1, "S1", 1);
        Map<String, Integer> products = species == 2 ? Map.of("S1", 1) : Map.of("S2", 2);
        builder.reaction(new Reaction(reactants, products, Field.constant(rate)), "tight");
        exact.reaction(reactants, products, own -> kind[fluid[own]] == TIGHT ? rate / porosity[TIGHT] : 0);
    }
}
