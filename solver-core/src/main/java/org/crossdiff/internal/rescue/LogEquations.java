package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.ScaledSystem;

/**
 * Assembles Newton's system for the changes in log u. Each row is divided by a power of two near its largest term, so
 * that the equations of a species at e^-10000 are as good as any.
 */
final class LogEquations {
    final ScaledSystem system;
    /** The greatest logarithm of the row's species in the cell and its neighbours. */
    final double[] peak;
    /** The part of each diagonal entry that is proportional to u; the rest comes through the face means. */
    final double[] direct;
    /** The size of the terms of each row that are the drag of other species. */
    final double[] drift;
    /** The amount per time that crosses each cell's faces, unscaled. */
    final double[] traffic;

    final FluxForecast forecast;

    private final TiledNetwork mesh;
    private final double[] logs;
    private final LogFaceFlux[] faces;
    private final Iterate iterate;
    final LogOpenings openings;
    private final double conductivity;
    private final int n;
    private final int m;
    private final BlockMatrix matrix;
    private final double[] values;
    private final double[] gain;
    private final int[] exponent;

    /** Takes each worker's face law, which reads the same logarithms. */
    LogEquations(TiledNetwork mesh, Iterate iterate, Passage passage, LogFaceFlux[] faces) {
        this.mesh = mesh;
        this.iterate = iterate;
        this.logs = iterate.logs;
        this.faces = faces;
        n = iterate.unknowns.species();
        m = iterate.unknowns.stateRows();
        conductivity = passage.flow().conductivity(passage.friction());
        this.matrix = new BlockMatrix(mesh.cells, mesh.network.from(), mesh.network.to(), m);
        this.system = ScaledSystem.of(matrix);
        this.values = matrix.values();
        this.gain = system.rightSide();
        this.exponent = system.exponent();
        this.peak = new double[gain.length];
        this.direct = new double[gain.length];
        this.drift = new double[gain.length];
        this.traffic = new double[mesh.cells];
        this.forecast = new FluxForecast(mesh, faces, n);
        this.openings = new LogOpenings(mesh, iterate, passage, this);
    }

    /** Fills the system: the right side is each cell's net gain per time, the matrix the derivatives of its loss. */
    void assemble(Stage stage) {
        mesh.tiles.forEachTile((tile, worker) -> new Tile(stage, tile, faces[worker]).assemble());
        openings.addTo(stage);
    }

    /** How far the row's logarithm lies below its {@link #peak}; bounded, for an absent species. */
    double gap(int row) {
        return Math.min(-Logs.DEEPEST, peak[row] - logs[row]);
    }

    private final class Tile {
        private final Stage stage;
        private final int tile;
        private final int first;
        private final int end;
        private final LogCellTerms terms;
        private final LogFaceFlux face;

        Tile(Stage stage, int tile, LogFaceFlux face) {
            this.stage = stage;
            this.tile = tile;
            this.first = mesh.tiles.first(tile);
            this.end = mesh.tiles.first(tile + 1);
            this.face = face.of(stage);
            this.terms = new LogCellTerms(stage, mesh, iterate);
        }

        void assemble() {
            Arrays.fill(values, matrix.rowOffset(first), matrix.rowOffset(end), 0);
            System.arraycopy(logs, first * m, peak, first * m, (end - first) * m);
            mesh.forFaces(mesh.facesByTile, tile, (index, from, to) -> {
                raisePeak(from, to);
                raisePeak(to, from);
            });
            for (int cell = first; cell < end; cell++) {
                startRows(cell);
            }
            face.linearise(mesh.facesByTile, tile, forecast, this::addFace);
        }

        private boolean owns(int node) {
            return node >= first && node < end;
        }

        private void raisePeak(int cell, int neighbour) {
            if (owns(cell)) {
                for (int i = 0; i < n; i++) {
                    peak[cell * m + i] = Math.max(peak[cell * m + i], logs[neighbour * m + i]);
                }
            }
        }

        private void startRows(int cell) {
            int transport = Math.getExponent(mesh.conductance[cell] * stage.diffusivity);
            for (int row = cell * m; row < cell * m + n; row++) {
                exponent[row] = transport + Logs.exponent(peak[row]);
            }
            if (m > n) {
                double storage =
                        iterate.unknowns.isCompressible() ? mesh.network.volume()[cell] / stage.step.dt() : 0;
                double size =
                        (mesh.conductance[cell] * stage.diffusivity * conductivity + storage) * iterate.pressureUnit();
                exponent[cell * m + n] = size > 0 ? Math.getExponent(size) : 0;
            }
            terms.cover(cell, exponent, cell * m);
            terms.evaluate(cell, exponent, cell * m);
            System.arraycopy(terms.slope, 0, values, matrix.offset(cell, cell), m * m);
            for (int i = 0; i < m; i++) {
                gain[cell * m + i] = -terms.loss[i];
                direct[cell * m + i] = terms.direct[i];
                drift[cell * m + i] = 0;
            }
            traffic[cell] = 0;
        }

        private void addFace(int index, int from, int to) {
            double conductance = mesh.network.transmissibility()[index] * stage.diffusivity;
            if (owns(from)) {
                addSide(from, to, conductance, 0);
            }
            if (owns(to)) {
                addSide(to, from, conductance, 1);
            }
        }

        private void addSide(int cell, int other, double conductance, int side) {
            int ownBlock = matrix.offset(cell, cell);
            int otherBlock = other < mesh.cells ? matrix.offset(cell, other) : -1;
            int twos = Math.getExponent(conductance);
            double mantissa = Logs.scale(conductance, -twos);
            traffic[cell] += conductance * face.traffic();
            for (int i = 0; i < m; i++) {
                int row = cell * m + i;
                double size = i < n
                        ? mantissa * face.unitOver(i, exponent[row] - twos)
                        : Logs.scale(conductance, -exponent[row]);
                double outward = side == 0 ? size : -size;
                gain[row] -= outward * face.flux(i);
                if (i < n) {
                    direct[row] += size * face.diffusion(side, i);
                    drift[row] += size * face.drift(i);
                }
                for (int k = 0; k < m; k++) {
                    values[ownBlock + i * m + k] += outward * face.slope(side, i, k);
                    if (otherBlock >= 0) {
                        values[otherBlock + i * m + k] += outward * face.slope(1 - side, i, k);
                    }
                }
            }
        }
    }
}
