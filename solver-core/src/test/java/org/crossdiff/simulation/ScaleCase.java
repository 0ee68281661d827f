package org.crossdiff.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.MeshBuilder;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;

/** A seeded case with cross-diffusion at awkward scales, given both to the solver and to {@link ExactStep}. */
final class ScaleCase {
    final Mixture mixture;
    final Mesh mesh;
    final Simulation.Builder builder;
    final ExactStep exact;
    final StringBuilder story = new StringBuilder();

    private final SplittableRandom random;
    private final int species;
    private final List<Link> links = new ArrayList<>();
    private final Map<String, List<Side>> sides = Map.of("left", new ArrayList<>(), "right", new ArrayList<>());
    private final double[] sizes;
    private double weakest = 1;

    private record Link(int from, int to, double transmissibility) {}

    private record Side(int cell, double area, double transmissibility) {}

    ScaleCase(long seed) {
        random = new SplittableRandom(seed);
        species = random.nextInt(2, 5);
        mixture = Cases.random(species, 30, random);
        mesh = switch (random.nextInt(5)) {
            case 0 -> duct();
            case 1 -> grid(nodes(random.nextInt(8, 60)));
            case 2 -> grid(nodes(random.nextInt(6, 14)), nodes(random.nextInt(3, 7)));
            default -> tiles();
        };
        exact = new ExactStep(
                mixture,
                IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::volume).toArray());
        links.forEach(link -> exact.face(link.from, link.to, link.transmissibility));
        LinearSolver linear = List.of(LinearSolver.values()).get(random.nextInt(LinearSolver.values().length));
        double dt = random.nextBoolean()
                ? decades(-3, 2)
                : decades(-1, 3) / (random.nextBoolean() ? weakest : decades(-14, 0));
        builder = Simulation.builder(mixture, mesh)
                .threads(1)
                .linearSolver(linear)
                .step(dt)
                .end(3 * dt);
        sizes = new double[species];
        Arrays.setAll(sizes, i -> i > 0 && random.nextInt(5) == 0 ? decades(-60, -3) : 1);
        tell("%d species of sizes %s, %s, dt %.1e", species, Arrays.toString(sizes), linear, dt);
        start();
        boundaries(dt);
        for (int count = random.nextInt(3); count > 0; count--) {
            reaction(dt);
        }
    }

    private double decades(int least, int most) {
        return StrictMath.pow(10, random.nextDouble(least, most));
    }

    private void tell(String format, Object first, Object... more) {
        List<Object> values = new ArrayList<>(List.of(first));
        values.addAll(List.of(more));
        story.append(format.formatted(values.toArray())).append("; ");
    }

    /** Returns nodes on about the unit interval, perhaps with a run of very thin cells. */
    private double[] nodes(int cells) {
        double thin = random.nextBoolean() ? 1 : decades(-12, 0);
        int first = random.nextInt(cells);
        int end = random.nextInt(4) == 0 ? cells : first + random.nextInt(1, 5);
        int start = end == cells && random.nextBoolean() ? 0 : first;
        double[] nodes = new double[cells + 1];
        for (int i = 0; i < cells; i++) {
            nodes[i + 1] = nodes[i] + (i >= start && i < end ? thin : 1) / cells;
        }
        tell("%d cells, %d to %d thinner by %.1e", cells, start, end, thin);
        return nodes;
    }

    private Grid duct() {
        double narrow = decades(-16, 0);
        int cells = random.nextInt(10, 70);
        double from = random.nextBoolean() ? 0 : random.nextDouble(0.7);
        double to = from + random.nextDouble(0.03, 0.3);
        int shape = random.nextInt(4);
        weakest = narrow;
        tell("duct %d of %d cells, %.1e from %.2f to %.2f", shape, cells, narrow, from, to);
        return faces(Grid.uniform(cells).withArea(x -> switch (shape) {
            case 0 -> StrictMath.pow(narrow, x);
            case 1 -> StrictMath.pow(narrow, 1 - x);
            default -> x >= from && x < to ? narrow : 1;
        }));
    }

    private Grid grid(double[]... nodes) {
        return faces(Grid.graded(nodes));
    }

    private Grid faces(Grid grid) {
        int across = grid.cells(0);
        for (int cell = 0; cell < grid.cellCount(); cell++) {
            int i = cell % across;
            int j = cell / across;
            double height = grid.dimension() == 1 ? 1 : grid.extent(1, j);
            if (i > 0) {
                links.add(new Link(cell - 1, cell, height * grid.conductance(0, i)));
            }
            if (j > 0) {
                links.add(new Link(cell - across, cell, grid.extent(0, i) * grid.conductance(1, j)));
            }
            if (i == 0 || i == across - 1) {
                int node = i == 0 ? 0 : across;
                double area = height * grid.crossSection(grid.node(0, node));
                sides.get(i == 0 ? "left" : "right").add(new Side(cell, area, height * grid.conductance(0, node)));
            }
        }
        return grid;
    }

    /** Rectangles as an unstructured mesh, with a wall across it that has a hole, or none. */
    private Mesh tiles() {
        Grid grid = Grid.graded(nodes(random.nextInt(6, 14)), nodes(random.nextInt(3, 7)));
        int across = grid.cells(0);
        int wall = random.nextBoolean() ? -1 : random.nextInt(1, across);
        double hole = random.nextInt(3) == 0 ? 0 : decades(-14, 0);
        weakest = wall < 0 || hole == 0 ? 1 : hole;
        tell("tiles with a wall at %d and a hole of %.1e", wall, hole);
        MeshBuilder cells = UnstructuredMesh.builder(2);
        for (int cell = 0; cell < grid.cellCount(); cell++) {
            cells.addCell(grid.volume(cell), grid.centre(cell, 0), grid.centre(cell, 1));
        }
        for (int side = 0; side < 4 * grid.cellCount(); side++) {
            int cell = side / 4;
            int axis = side / 2 % 2;
            int[] index = {cell % across, cell / across};
            int node = index[axis] + side % 2;
            double area = grid.extent(1 - axis, index[1 - axis]);
            boolean outer = node == 0 || node == grid.cells(axis);
            double open = outer ? 0 : axis == 0 && node == wall ? (index[1] == 0 ? hole : 0) : 1;
            double[] normal = new double[2];
            normal[axis] = 2 * (side % 2) - 1;
            double[] middle = {grid.centre(cell, 0), grid.centre(cell, 1)};
            middle[axis] = grid.node(axis, node);
            if (open > 0 && side % 2 == 1) {
                int next = cell + (axis == 0 ? 1 : across);
                cells.addFace(cell, next, open * area, normal);
                links.add(new Link(cell, next, open * area / (grid.centre(next, axis) - grid.centre(cell, axis))));
            }
            if (open < 1) {
                String name = outer && axis == 0 ? (node == 0 ? "left" : "right") : "wall";
                cells.addBoundaryFace(cell, (1 - open) * area, middle, normal, name);
                if (sides.containsKey(name)) {
                    sides.get(name).add(new Side(cell, area, area / Math.abs(middle[0] - grid.centre(cell, 0))));
                }
            }
        }
        return cells.build();
    }

    private double[] composition() {
        double[] fractions = new double[species];
        Arrays.setAll(fractions, i -> sizes[i] * random.nextDouble(0.05, 1));
        double sum = Arrays.stream(fractions).sum();
        return Arrays.stream(fractions).map(value -> value / sum).toArray();
    }

    private void start() {
        double[] low = composition();
        double[] high = composition();
        int across = mesh.dimension() == 1
                ? mesh.cellCount()
                : (int) IntStream.range(0, mesh.cellCount())
                        .filter(cell -> mesh.centre(cell, 1) == mesh.centre(0, 1))
                        .count();
        boolean sharp = random.nextBoolean();
        for (int i = 0; i < species; i++) {
            double[] values = new double[mesh.cellCount()];
            for (int cell = 0; cell < values.length; cell++) {
                double share = (cell % across + 0.5) / across;
                share = sharp ? Math.rint(share) : share;
                values[cell] = low[i] * (1 - share) + high[i] * share;
            }
            builder.initial(mixture.species().get(i), values);
        }
    }

    private void boundaries(double dt) {
        int kind = random.nextInt(6);
        tell("boundaries %d", kind);
        if (kind >= 3) {
            fix("left");
        }
        if (kind == 4) {
            fix("right");
        }
        if (kind == 2 || kind == 5) {
            double area = sides.get("right").stream().mapToDouble(Side::area).sum();
            double gentle = Math.min(1e-4 * weakest, 1e-4 * Cases.volume(mesh) / dt) / Math.max(1, area);
            double[] outward = new double[species];
            outward[0] = gentle * sizes[1];
            outward[1] = -outward[0];
            builder.boundary(Boundary.flux("right", named(outward)));
            sides.get("right").forEach(side -> exact.flux(side.cell, side.area, outward));
        }
    }

    private void fix(String name) {
        double[] fractions = composition();
        builder.boundary(Boundary.fractions(name, named(fractions)));
        sides.get(name).forEach(side -> exact.fixed(side.cell, side.transmissibility, fractions));
    }

    private Map<String, Field> named(double[] values) {
        Map<String, Field> fields = new HashMap<>();
        for (int i = 0; i < species; i++) {
            fields.put(mixture.species().get(i), Field.constant(values[i]));
        }
        return fields;
    }

    private void reaction(double dt) {
        int from = random.nextInt(species);
        String used = mixture.species().get(from);
        String made = mixture.species().get((from + random.nextInt(1, species)) % species);
        int order = random.nextInt(1, 3);
        double rate = (random.nextInt(3) == 0 ? decades(0, 12) : decades(-3, 1)) / dt;
        double reverse = random.nextBoolean() ? 0 : rate * decades(-2, 2);
        tell("%d %s <-> %s at %.1e and %.1e a step", order, used, made, rate * dt, reverse * dt);
        Reaction reaction = new Reaction(Map.of(used, order), Map.of(made, order), Field.constant(rate));
        builder.reaction(reaction);
        exact.reaction(reaction.reactants(), reaction.products(), rate);
        if (reverse > 0) {
            builder.reaction(reaction.reversed(Field.constant(reverse)));
            exact.reaction(reaction.products(), reaction.reactants(), reverse);
        }
    }

    /** Runs all steps, and returns the largest error of any, each species' relative to 64 times its peak, or to 1. */
    double worstError() {
        double worst = 0;
        try (Simulation simulation = builder.build()) {
            double[][] old = Cases.fractions(simulation.state(), species, mesh);
            while (simulation.advance()) {
                double[][] u = Cases.fractions(simulation.state(), species, mesh);
                double[] errors = exact.errors(old, u, simulation.state().dt());
                for (int i = 0; i < species; i++) {
                    double peak = Math.max(Arrays.stream(u[i]).max().orElseThrow(), exact.mostFixed(i));
                    worst = Math.max(worst, errors[i] / Math.min(1, 64 * peak));
                }
                tell(
                        "%d iterations, %d rescued, %.1e",
                        simulation.state().newtonIterations(),
                        simulation.state().rescuedSteps(),
                        worst);
                old = u;
            }
        }
        return worst;
    }
}
