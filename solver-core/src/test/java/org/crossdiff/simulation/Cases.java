package org.crossdiff.simulation;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.MeshBuilder;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Mixture;

/** Mixtures, meshes and starts that several tests use. */
public final class Cases {
    private Cases() {}

    static Mixture ternary(double ab, double ac, double bc) {
        return Mixture.of("A", "B", "C")
                .friction("A", "B", ab)
                .friction("A", "C", ac)
                .friction("B", "C", bc)
                .build();
    }

    static Mixture published() {
        return ternary(0.1, 0.2, 2);
    }

    public static Mixture random(int species, double span, SplittableRandom random) {
        String[] names = IntStream.range(0, species).mapToObj(i -> "S" + i).toArray(String[]::new);
        Mixture.Builder builder = Mixture.of(names);
        for (int i = 0; i < species; i++) {
            for (int j = 0; j < i; j++) {
                builder.friction(names[i], names[j], Math.pow(span, random.nextDouble()));
            }
        }
        return builder.build();
    }

    /** Gives every species a smooth hill of its own, and a jump if {@code sharp}. */
    static Simulation.Builder hills(Mixture mixture, Mesh mesh, boolean sharp) {
        Simulation.Builder builder = Simulation.builder(mixture, mesh);
        int species = mixture.species().size();
        for (int i = 0; i < species - 1; i++) {
            double[] values = new double[mesh.cellCount()];
            for (int cell = 0; cell < values.length; cell++) {
                double wave = StrictMath.sin(
                        3 * mesh.centre(cell, 0) + (i + 2) * mesh.centre(cell, 1) + 2 * mesh.centre(cell, 2) + 2 * i);
                values[cell] = (1 + 0.9 * (sharp ? Math.signum(wave) : wave)) / (2 * species - 2);
            }
            builder.initial(mixture.species().get(i), values);
        }
        return builder;
    }

    /** Returns nodes from 0 to 1 whose last cell is {@code ratio} times as wide as the first. */
    static double[] graded(int cells, double ratio) {
        return IntStream.rangeClosed(0, cells)
                .mapToDouble(i -> (Math.pow(ratio, (double) i / cells) - 1) / (ratio - 1))
                .toArray();
    }

    static Grid box(int[] cells, double... size) {
        return Grid.uniform(cells, size, new double[cells.length]);
    }

    /** Returns side² regular hexagons on about the unit square, in a shuffled order, with a boundary named "right". */
    public static UnstructuredMesh honeycomb(int side, long seed) {
        double spacing = 1.0 / side;
        double edge = spacing / Math.sqrt(3);
        SplittableRandom random = new SplittableRandom(seed);
        long[] keys = IntStream.range(0, side * side)
                .mapToLong(site -> (long) random.nextInt(1 << 30) << 32 | site)
                .sorted()
                .toArray();
        int[] cellAt = new int[keys.length];
        MeshBuilder builder = UnstructuredMesh.builder(2);
        double[][] centres = new double[keys.length][];
        for (long key : keys) {
            int site = (int) key;
            int row = site / side;
            centres[site] = new double[] {(site % side + 0.5 * (row % 2)) * spacing, 1.5 * edge * row};
            cellAt[site] = builder.addCell(1.5 * edge * spacing, centres[site]);
        }
        for (int site = 0; site < keys.length; site++) {
            for (int turn = 0; turn < 6; turn++) {
                double[] normal = {Math.cos(turn * Math.PI / 3), Math.sin(turn * Math.PI / 3)};
                int row = site / side + (int) Math.round(normal[1]);
                int column = (int) Math.round(centres[site][0] / spacing + normal[0] - 0.5 * (row & 1));
                if (Math.min(row, column) < 0 || Math.max(row, column) >= side) {
                    double[] middle = {
                        centres[site][0] + normal[0] * spacing / 2, centres[site][1] + normal[1] * spacing / 2
                    };
                    builder.addBoundaryFace(cellAt[site], edge, middle, normal, column >= side ? "right" : "rest");
                } else if (turn < 3) {
                    builder.addFace(cellAt[site], cellAt[row * side + column], edge, normal);
                }
            }
        }
        return builder.build();
    }

    static double[][] fractions(State state, int species, Mesh mesh) {
        double[][] u = new double[species][mesh.cellCount()];
        for (int i = 0; i < species; i++) {
            state.copyFractions(i, u[i]);
        }
        return u;
    }

    /** Runs to the end, and returns {@code [species][cell]}. */
    static double[][] solve(Simulation.Builder builder, int species, Mesh mesh, Observer... observers) {
        try (Simulation simulation = builder.build()) {
            return fractions(simulation.run(observers), species, mesh);
        }
    }

    static double distance(double[][] u, double[][] v) {
        return IntStream.range(0, u.length)
                .mapToDouble(i -> IntStream.range(0, u[i].length)
                        .mapToDouble(cell -> Math.abs(u[i][cell] - v[i][cell]))
                        .max()
                        .orElseThrow())
                .max()
                .orElseThrow();
    }

    static double volume(Mesh mesh) {
        return IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::volume).sum();
    }
}
