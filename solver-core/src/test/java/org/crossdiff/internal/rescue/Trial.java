package org.crossdiff.internal.rescue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;

/** A step to solve, and the means to make random ones. */
record Trial(Network network, Friction friction, ImplicitStep step) {
    enum Start {
        PATCHES,
        NOISE,
        TRACE,
        SMOOTH
    }

    static Trial closed(Network network, Friction friction, double dt, double[][] previous) {
        double[][] fixed = new double[previous.length][0];
        return new Trial(network, friction, new ImplicitStep(dt, previous, fixed, new double[0][], List.of()));
    }

    Trial from(double[][] previous) {
        return new Trial(
                network,
                friction,
                new ImplicitStep(step.dt(), previous, step.fixed(), step.supply(), step.reactions()));
    }

    /** A unit box of equal cells; if open, each end of the first axis leads to one fixed node. */
    static Network box(boolean open, int... shape) {
        int cells = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
        List<double[]> faces = new ArrayList<>();
        for (int cell = 0; cell < cells; cell++) {
            for (int axis = 0, stride = 1; axis < shape.length; stride *= shape[axis++]) {
                double transmissibility = (double) shape[axis] * shape[axis] / cells;
                int index = cell / stride % shape[axis];
                if (index + 1 < shape[axis]) {
                    faces.add(new double[] {cell, cell + stride, transmissibility});
                } else if (open && axis == 0) {
                    faces.add(new double[] {cell, cells + 1, 2 * transmissibility});
                }
                if (open && axis == 0 && index == 0) {
                    faces.add(new double[] {cell, cells, 2 * transmissibility});
                }
            }
        }
        double[] volume = new double[cells];
        Arrays.fill(volume, 1.0 / cells);
        return new Network(
                volume,
                open ? 2 : 0,
                faces.stream().mapToInt(face -> (int) face[0]).toArray(),
                faces.stream().mapToInt(face -> (int) face[1]).toArray(),
                faces.stream().mapToDouble(face -> face[2]).toArray());
    }

    /** The coefficients of the pairs (1, 0), (2, 0), (2, 1), (3, 0) and so on. */
    static Friction friction(int species, double... pairs) {
        double least = Arrays.stream(pairs).min().orElse(1);
        double greatest = Arrays.stream(pairs).max().orElse(1);
        double[][] excess = new double[species][species];
        for (int i = 0, pair = 0; i < species; i++) {
            for (int j = 0; j < i; j++) {
                excess[i][j] = pairs[pair++] - least;
                excess[j][i] = excess[i][j];
            }
        }
        return new Friction(least, excess, 4 / (2 * greatest - least));
    }

    /** Coefficients from 1 to the span, with both ends among them. */
    static Friction randomFriction(SplittableRandom random, int species, double span) {
        double[] pairs = random.doubles(species * (species - 1L) / 2)
                .map(power -> StrictMath.pow(span, power))
                .toArray();
        if (pairs.length > 1) {
            int least = random.nextInt(pairs.length);
            pairs[(least + random.nextInt(1, pairs.length)) % pairs.length] = span;
            pairs[least] = 1;
        }
        return friction(species, pairs);
    }

    static double[][] randomStart(SplittableRandom random, Start start, int species, int... shape) {
        int cells = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
        double[][] seeds = new double[random.nextInt(species, 3 * species)][];
        Arrays.setAll(seeds, seed -> random.doubles(shape.length).toArray());
        double trace = StrictMath.pow(10, -random.nextDouble(3, 300));
        double[][] u = new double[species][cells];
        for (int cell = 0; cell < cells; cell++) {
            double[] distance = distances(seeds, cell, shape);
            int nearest = 0;
            for (int seed = 0; seed < seeds.length; seed++) {
                nearest = distance[seed] < distance[nearest] ? seed : nearest;
            }
            switch (start) {
                case PATCHES -> u[nearest % species][cell] = 1;
                case NOISE -> u[random.nextInt(species)][cell] = 1;
                case TRACE -> {
                    u[nearest % (species - 1)][cell] = 1;
                    u[species - 1][cell] = nearest % 2 * trace;
                }
                case SMOOTH -> {
                    for (int i = 0; i < species; i++) {
                        u[i][cell] = StrictMath.exp(-8 * distance[i]);
                    }
                }
            }
            normalise(u, cell);
        }
        return u;
    }

    private static double[] distances(double[][] seeds, int cell, int[] shape) {
        double[] distance = new double[seeds.length];
        for (int axis = 0, stride = 1; axis < shape.length; stride *= shape[axis++]) {
            for (int seed = 0; seed < seeds.length; seed++) {
                double offset = (cell / stride % shape[axis] + 0.5) / shape[axis] - seeds[seed][axis];
                distance[seed] += offset * offset;
            }
        }
        return distance;
    }

    private static void normalise(double[][] u, int cell) {
        double sum = Arrays.stream(u).mapToDouble(species -> species[cell]).sum();
        for (double[] species : u) {
            species[cell] /= sum;
        }
    }

    /** One or two random molecules turn into as many others, and half of the time back again. */
    static List<MassAction> randomReaction(SplittableRandom random, int species, int cells, double rate) {
        int[] reactants = new int[species];
        int[] products = new int[species];
        for (int molecule = random.nextInt(1, 3); molecule > 0; molecule--) {
            reactants[random.nextInt(species)]++;
            products[random.nextInt(species)]++;
        }
        MassAction forward = reaction(reactants, products, cells, rate);
        return random.nextBoolean()
                ? List.of(forward)
                : List.of(forward, reaction(products, reactants, cells, rate * random.nextDouble()));
    }

    static MassAction reaction(int[] reactants, int[] products, int cells, double rate) {
        int[] change = new int[reactants.length];
        Arrays.setAll(change, i -> products[i] - reactants[i]);
        double[] rates = new double[cells];
        Arrays.fill(rates, rate);
        return new MassAction(reactants, change, rates);
    }

    /** Steps run from 1e-6 h²/D to 1e12 diffusion times, most of them in the hard range between. */
    static Trial random(long seed, double span, boolean open, int reactions, int size) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = random.nextInt(3, 7);
        int[] shape = new int[random.nextInt(1, 4)];
        int widest = new int[] {20 * size, 2 * size, size}[shape.length - 1];
        Arrays.setAll(shape, axis -> random.nextInt(widest / 3, widest + 1));
        Network network = box(open, shape);
        double shortest = 1e-6 / shape[0] / shape[0];
        double dt = random.nextInt(8) == 0
                ? StrictMath.pow(1e12, random.nextDouble())
                : shortest * StrictMath.pow(span / shortest, StrictMath.sqrt(random.nextDouble()));
        Start start = Start.values()[random.nextInt(5) % 4];
        double[][] previous = randomStart(random, start, n, shape);
        Friction friction = randomFriction(random, n, span);
        double[][] fixed = open ? randomStart(random, Start.values()[random.nextInt(4)], n, 2) : new double[n][0];
        List<MassAction> chemistry = new ArrayList<>();
        for (int added = 0; added < reactions; added++) {
            double rate = StrictMath.pow(10, random.nextDouble(-2, 12)) / dt;
            chemistry.addAll(randomReaction(random, n, network.cells(), rate));
        }
        return new Trial(network, friction, new ImplicitStep(dt, previous, fixed, new double[0][], chemistry));
    }
}
