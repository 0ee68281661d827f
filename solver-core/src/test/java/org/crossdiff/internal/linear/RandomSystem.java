package org.crossdiff.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Netlib;

/**
 * A seeded block matrix of diffusion, drift and reaction, with a plain list of its blocks to serve as the truth. Plain
 * vectors go cell after cell.
 */
abstract class RandomSystem {
    static final Kernels KERNELS = Kernels.vectorObstacle().isEmpty() ? Kernels.vector() : Kernels.scalar();
    static final Workers WORKERS = new Workers(1);

    /** The time step, in which diffusion crosses the whole unit domain. */
    static final double STEP = 1;

    final int size;
    final SplittableRandom random = new SplittableRandom(7);

    private final double[] diffusivity;
    private final List<Block> blocks = new ArrayList<>();

    private record Block(int row, int column, double sign, float[] values) {}

    /** The flow across a face is byFrom x_from - byTo x_to. */
    record FaceBlocks(float[] byFrom, float[] byTo) {}

    RandomSystem(int size) {
        this.size = size;
        diffusivity = new double[size * size];
        Arrays.setAll(diffusivity, entry -> isDiagonal(entry) ? random.nextDouble(1, 3) : noise(0.8));
    }

    abstract BlockSystem system();

    abstract BlockEntries entries();

    /** Returns where each cell lies in the system's vectors. */
    abstract int[] positions();

    /** Draws a face's blocks. A negative cell stands for a fixed value. */
    FaceBlocks face(int from, int to, double area, double distance) {
        FaceBlocks face = new FaceBlocks(new float[size * size], new float[size * size]);
        for (int entry = 0; entry < size * size; entry++) {
            double diffusion = area / distance * (diffusivity[entry] + noise(0.1));
            double drift = area * noise(0.3);
            face.byFrom[entry] = (float) (diffusion + drift);
            face.byTo[entry] = (float) (diffusion - drift);
        }
        blocks.add(new Block(from, from, 1, face.byFrom));
        blocks.add(new Block(from, to, -1, face.byTo));
        blocks.add(new Block(to, from, -1, face.byFrom));
        blocks.add(new Block(to, to, 1, face.byTo));
        return face;
    }

    /** Notes a cell's mass, and draws its reaction block if {@code local} has room for one. */
    void cell(int cell, double volume, float[][] local) {
        float[] mass = new float[size * size];
        float[] reaction = new float[size * size];
        for (int entry = 0; entry < size * size; entry++) {
            mass[entry] = isDiagonal(entry) ? (float) (volume / STEP) : 0;
            reaction[entry] = local.length == 0 ? 0 : (float) (volume * ((isDiagonal(entry) ? 1 : 0) + noise(0.5)));
        }
        blocks.add(new Block(cell, cell, 1, mass));
        blocks.add(new Block(cell, cell, 1, reaction));
        store(reaction, local, positions()[cell]);
    }

    static void store(float[] block, float[][] field, int at) {
        for (int entry = 0; entry < field.length; entry++) {
            Aligned.set(field[entry], at, block[entry]);
        }
    }

    /** Returns values of both signs about a mean of one half, so that they have smooth and rough parts. */
    double[] randomVector() {
        return random.doubles((long) positions().length * size, -0.5, 1.5)
                .map(value -> (float) value)
                .toArray();
    }

    double[] trueProduct(double[] x) {
        double[] product = new double[x.length];
        forEachEntry((row, column, value) -> product[row] += value * x[column]);
        return product;
    }

    double[] denseSolution(double[] rhs) {
        Netlib.preferJava();
        DenseMatrix dense = new DenseMatrix(rhs.length, rhs.length);
        forEachEntry(dense::add);
        DenseVector x = new DenseVector(rhs.length);
        dense.solve(new DenseVector(rhs), x);
        return x.getData();
    }

    DirectSolver directSolver() {
        List<Block> links = blocks.stream()
                .filter(block -> block.row >= 0 && block.row < block.column)
                .toList();
        int[] from = links.stream().mapToInt(Block::row).toArray();
        int[] to = links.stream().mapToInt(Block::column).toArray();
        return new DirectSolver(new CopiedMatrix(entries(), positions(), from, to, new int[0]));
    }

    float[][] zeros() {
        return Aligned.floats(size, system().length());
    }

    float[][] laidOut(double[] plain) {
        float[][] field = zeros();
        for (int k = 0; k < plain.length; k++) {
            Aligned.set(field[k % size], positions()[k / size], (float) plain[k]);
        }
        return field;
    }

    double[] plain(float[][] field) {
        double[] plain = new double[positions().length * size];
        Arrays.setAll(plain, k -> Aligned.get(field[k % size], positions()[k / size]));
        return plain;
    }

    private void forEachEntry(EntrySink sink) {
        for (Block block : blocks) {
            if (block.row >= 0 && block.column >= 0) {
                for (int entry = 0; entry < size * size; entry++) {
                    double value = block.sign * block.values[entry];
                    sink.add(block.row * size + entry / size, block.column * size + entry % size, value);
                }
            }
        }
    }

    private boolean isDiagonal(int entry) {
        return entry % (size + 1) == 0;
    }

    /** A row of such numbers sums to at most the bound. */
    private double noise(double bound) {
        return random.nextDouble(-bound, bound) / size;
    }

    private interface EntrySink {
        void add(int row, int column, double value);
    }
}
