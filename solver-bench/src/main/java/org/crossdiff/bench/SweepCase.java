package org.crossdiff.bench;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/** One random case of the {@link Sweep}, made from its seed alone. */
final class SweepCase {
    static final int WIDEST_DECADES = 4;

    enum Start {
        PATCHES,
        SPECKLES,
        TRACE,
        SMOOTH
    }

    enum Setting {
        CLOSED,
        OPEN,
        REACTING
    }

    final int species;
    /** The friction coefficients span 10 to this power; two species have only one coefficient. */
    final int decades;

    final Setting setting;
    final SweepVariant variant;
    final @Nullable SweepFlow flow;
    final @Nullable SweepLaws laws;
    final Mesh mesh;
    final Simulation.Builder builder;

    private final SplittableRandom random;
    private final Start start;
    private final int[] shape;
    private final double length;
    private final double stepOverCellTime;

    /** The scale multiplies the number of cells along each axis. A wide case spans 1e5 or 1e6. */
    SweepCase(long seed, int scale, SweepVariant variant, Sweep.Kind kind) {
        this.variant = variant;
        random = new SplittableRandom(seed);
        flow = kind == Sweep.Kind.FLOW || (kind == Sweep.Kind.LAWS && seed % 4 == 0) ? new SweepFlow(seed) : null;
        species = random.nextInt(2, 9) + variant.moreSpecies();
        List<String> names =
                IntStream.range(0, species).mapToObj(SweepCase::name).toList();
        laws = kind == Sweep.Kind.LAWS
                ? new SweepLaws(seed, names, flow != null && flow.drive.model == Flow.Model.DUSTY_GAS)
                : null;
        int usual = species == 2 ? 0 : random.nextInt(1, WIDEST_DECADES + 1);
        decades = kind == Sweep.Kind.WIDE && usual > 0 ? WIDEST_DECADES + 1 + usual % 2 : usual;
        start = Start.values()[random.nextInt(5) % 4];
        Setting drawn = Setting.values()[Math.max(0, random.nextInt(8) - 5)];
        if (laws != null) {
            drawn = Setting.values()[random.nextInt(3)];
        }
        setting = flow == null
                ? drawn
                : flow.drive.boundaries > 0 ? Setting.OPEN : flow.reacts() ? Setting.REACTING : Setting.CLOSED;
        shape = new int[random.nextInt(1, 4)];
        int widest = scale * new int[] {300, 24, 8}[shape.length - 1];
        Arrays.setAll(shape, axis -> random.nextInt(widest / 4, widest + 1));
        double anyLength = decade(-6, 3);
        length = variant.geometry() == SweepVariant.Geometry.TRIANGLES ? 1 : anyLength;
        double leastFriction = decade(-4, 8);
        double cellsSquared = (double) shape[0] * shape[0];
        stepOverCellTime = switch (random.nextInt(8)) {
            case 0 -> decade(-6, -1);
            case 1 -> decade(0, 12) * cellsSquared;
            default -> decade(-1, StrictMath.log10(cellsSquared) + decades);
        };
        double dt = stepOverCellTime * leastFriction * length * length / cellsSquared;
        mesh = variant.mesh(grid(), setting == Setting.OPEN || (laws != null && setting == Setting.REACTING), seed);
        builder = variant.configure(Simulation.builder(mixture(leastFriction), mesh), dt, species * mesh.cellCount());
        double[][] fractions = fractions(mesh);
        for (int i = 0; i < species; i++) {
            builder.initial(name(i), fractions[i]);
        }

        if (flow != null) {
            flow.addTo(builder, names, mesh.dimension(), length, leastFriction);
            addPores(flow, mesh, leastFriction);
        } else if (laws != null && setting == Setting.OPEN) {
            laws.addEnds(builder, 1 / (leastFriction * length));
        } else if (laws != null && setting == Setting.REACTING) {
            laws.addReaction(builder, decade(-2, 10) / dt, 1 / (leastFriction * length));
        } else if (setting == Setting.OPEN) {
            builder.boundary(pureSupply("left", names, 0)).boundary(pureSupply("right", names, species - 1));
        } else if (setting == Setting.REACTING) {
            addReaction(decade(-2, 10) / dt);
        }
        if (kind == Sweep.Kind.POROUS) {
            addMedium(mesh);
        }
    }

    /** Two porous materials of any contrast up to 1e8 and, on a grid, up to 60 % solid, scattered cell by cell. */
    private void addMedium(Mesh mesh) {
        double[] draw = random.doubles(mesh.cellCount()).toArray();
        double tight = random.nextDouble();
        builder.material(Material.porous("open", 0.7, 1.5).inCells(cell -> true));
        builder.material(Material.porous("tight", decade(-4, 0), decade(0, 4)).inCells(cell -> draw[cell] < tight));
        double[] again = random.doubles(mesh.cellCount()).toArray();
        addSolid(mesh, again, random.nextDouble(-0.2, 0.6));
    }

    /** One case in three has a tight layer across x, and one in three has solids if it allows them. */
    private void addPores(SweepFlow flowing, Mesh mesh, double leastFriction) {
        builder.material(flowing.withPores(Material.porous("open", 0.7, 1.5), leastFriction, false)
                .inCells(cell -> true));
        int kind = random.nextInt(3);
        if (kind == 1 && flowing.allowsTightLayer()) {
            builder.material(
                    flowing.withPores(Material.porous("tight", decade(-1, 0), decade(0, 1)), leastFriction, true)
                            .where((x, y, z) -> Math.abs(x / length - 0.6) < 0.15));
        } else if (kind == 2 && flowing.allowsSolids()) {
            addSolid(mesh, random.doubles(mesh.cellCount()).toArray(), random.nextDouble(0.5));
        }
    }

    private void addSolid(Mesh mesh, double[] again, double solid) {
        if (mesh instanceof Grid) {
            // The first and the last cell keep both ends of x open.
            builder.material(Material.solid("solid")
                    .inCells(cell -> again[cell] < solid && cell > 0 && cell < again.length - 1));
        }
    }

    private double decade(double lowest, double highest) {
        return StrictMath.pow(10, random.nextDouble(lowest, highest));
    }

    private static String name(int species) {
        return String.valueOf((char) ('A' + species));
    }

    /** One grid in four is graded, its cells growing up to a hundredfold along each axis. */
    private Grid grid() {
        boolean graded = random.nextInt(4) == 0;
        double[][] nodes = new double[shape.length][];
        for (int axis = 0; axis < shape.length; axis++) {
            int cells = shape[axis];
            double growth = graded ? random.nextDouble(0.1, 4.6) : 0;
            nodes[axis] = new double[cells + 1];
            Arrays.setAll(
                    nodes[axis], node -> length * StrictMath.expm1(growth * node / cells) / StrictMath.expm1(growth));
        }
        double[] size = new double[shape.length];
        Arrays.fill(size, length);
        return graded ? Grid.graded(nodes) : Grid.uniform(shape, size, new double[shape.length]);
    }

    /** Both ends of the span occur; the other coefficients are log-uniform between them. */
    private Mixture mixture(double least) {
        String[] names = new String[species];
        Arrays.setAll(names, SweepCase::name);
        int pairs = species * (species - 1) / 2;
        int weakest = random.nextInt(pairs);
        int strongest = pairs == 1 ? weakest : (weakest + random.nextInt(1, pairs)) % pairs;
        Mixture.Builder mixture = Mixture.of(names);
        for (int i = 0, pair = 0; i < species; i++) {
            for (int j = 0; j < i; j++, pair++) {
                double power = pair == weakest ? 0 : pair == strongest ? 1 : random.nextDouble();
                double friction = least * StrictMath.pow(10, decades * power);
                if (laws == null) {
                    mixture.friction(names[i], names[j], friction);
                } else {
                    laws.setFriction(mixture, names[i], names[j], friction);
                }
            }
        }
        if (laws != null) {
            laws.setActivity(mixture);
        }
        return mixture.build();
    }

    /** Patches are the cells nearest to each of some random sites; a species may well get none. */
    private double[][] fractions(Mesh mesh) {
        double[][] sites = new double[random.nextInt(species, 3 * species)][];
        Arrays.setAll(sites, site -> random.doubles(mesh.dimension()).toArray());
        int traceSpecies = random.nextInt(species);
        double trace = decade(-300, -3);
        double[][] fractions = new double[species][mesh.cellCount()];
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            double[] weights = new double[species];
            int nearest = nearestSite(mesh, cell, sites);
            switch (start) {
                case PATCHES -> weights[nearest % species] = 1;
                case SPECKLES -> weights[random.nextInt(species)] = 1;
                case TRACE -> {
                    weights[(traceSpecies + 1 + nearest % (species - 1)) % species] = 1;
                    weights[traceSpecies] = nearest % 2 * trace;
                }
                case SMOOTH -> {
                    for (int i = 0; i < species; i++) {
                        weights[i] = StrictMath.exp(-8 * squaredDistance(mesh, cell, sites[i]));
                    }
                }
            }
            if (flow != null) {
                weights[species - 1] += flow.leastStagnant();
            }
            double sum = Arrays.stream(weights).sum();
            for (int i = 0; i < species; i++) {
                fractions[i][cell] = weights[i] / sum;
            }
        }
        return fractions;
    }

    private int nearestSite(Mesh mesh, int cell, double[][] sites) {
        int nearest = 0;
        for (int site = 1; site < sites.length; site++) {
            if (squaredDistance(mesh, cell, sites[site]) < squaredDistance(mesh, cell, sites[nearest])) {
                nearest = site;
            }
        }
        return nearest;
    }

    private double squaredDistance(Mesh mesh, int cell, double[] site) {
        double sum = 0;
        for (int axis = 0; axis < site.length; axis++) {
            double offset = mesh.centre(cell, axis) / length - site[axis];
            sum += offset * offset;
        }
        return sum;
    }

    static Boundary pureSupply(String side, List<String> species, int supplied) {
        Map<String, Field> fractions = new HashMap<>();
        for (int i = 0; i < species.size(); i++) {
            fractions.put(species.get(i), Field.constant(i == supplied ? 1 : 0));
        }
        return Boundary.fractions(side, fractions);
    }

    /** A + B -> 2 C, or A -> B with two species; reversible half of the time. */
    private void addReaction(double rate) {
        Reaction forward = species == 2
                ? new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(rate))
                : new Reaction(Map.of("A", 1, "B", 1), Map.of("C", 2), Field.constant(rate));
        builder.reaction(forward);
        if (random.nextBoolean()) {
            builder.reaction(forward.reversed(Field.constant(rate * decade(-3, 0))));
        }
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d species, span 1e%d, %s cells, %s, %s, dt = %.1e h^2/D, %s",
                species,
                decades,
                Arrays.toString(shape),
                start,
                (flow == null ? setting : flow) + (laws == null ? "" : ", " + laws),
                stepOverCellTime,
                variant);
    }
}
