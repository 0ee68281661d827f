package org.crossdiff.simulation;

import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Mixture;

/** The scheme on a Cartesian grid, written straight from its definition with all n species: the tests' oracle. */
final class PlainScheme {
    /** The residual over the volume, as {@code [species][cell]}. */
    final double[][] residual;

    /** The mean of the two faces' fluxes, as {@code [species][axis][cell]}. */
    final double[][][] flux;

    double entropy;
    double dissipation;

    private final Mixture mixture;
    private final int species;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest;

    PlainScheme(Mixture mixture, Grid grid, double[][] old, double[][] u, double dt) {
        System.setProperty("com.github.fommil.netlib.LAPACK", "com.github.fommil.netlib.F2jLAPACK");
        this.mixture = mixture;
        species = u.length;
        for (int i = 0; i < species; i++) {
            for (int j = 0; j < i; j++) {
                least = Math.min(least, mixture.friction(i, j));
                greatest = Math.max(greatest, mixture.friction(i, j));
            }
        }
        residual = new double[species][grid.cellCount()];
        flux = new double[species][grid.dimension()][grid.cellCount()];
        for (int cell = 0; cell < grid.cellCount(); cell++) {
            for (int i = 0; i < species; i++) {
                residual[i][cell] += u[i][cell] - old[i][cell];
                entropy += grid.volume(cell) * u[i][cell] * Math.log(u[i][cell]);
            }
            int stride = 1;
            for (int axis = 0; axis < grid.dimension(); axis++) {
                int index = cell / stride % grid.cells(axis);
                int next = (index + 1) % grid.cells(axis);
                if (next > index || grid.isPeriodic(axis)) {
                    double width = grid.node(axis, index + 1) - grid.node(axis, index);
                    double distance = (width + grid.node(axis, next + 1) - grid.node(axis, next)) / 2;
                    addFace(
                            grid,
                            u,
                            axis,
                            cell,
                            cell + (next - index) * stride,
                            grid.volume(cell) / width,
                            distance,
                            dt);
                }
                stride *= grid.cells(axis);
            }
        }
    }

    private void addFace(Grid grid, double[][] u, int axis, int from, int to, double area, double distance, double dt) {
        DenseMatrix friction = new DenseMatrix(species, species);
        DenseVector force = new DenseVector(species);
        for (int i = 0; i < species; i++) {
            double a = u[i][from];
            double b = u[i][to];
            double w = a == b ? a : (a - b) / Math.log1p((a - b) / b);
            force.set(i, (a - b) / distance);
            friction.add(i, i, least);
            for (int j = 0; j < species; j++) {
                double excess = i == j ? 0 : mixture.friction(i, j) - least;
                friction.add(j, j, excess * w);
                friction.add(i, j, -excess * w);
            }
            dissipation += 2 / (2 * greatest - least) * area / distance * Math.pow(Math.sqrt(a) - Math.sqrt(b), 2);
        }
        DenseVector j = (DenseVector) friction.solve(force, force.copy());
        dissipation += least / 2 * area * distance * j.dot(j);
        for (int i = 0; i < species; i++) {
            residual[i][from] += dt * area * j.get(i) / grid.volume(from);
            residual[i][to] -= dt * area * j.get(i) / grid.volume(to);
            flux[i][axis][from] += j.get(i) / 2;
            flux[i][axis][to] += j.get(i) / 2;
        }
    }
}
