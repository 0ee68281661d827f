package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.Groups;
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

    /** By face and side, where the block of that side's equations and the other's unknowns starts; -1 if either is fixed. */
    final int[] otherBlocks;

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
        otherBlocks = new int[2 * mesh.network.faces()];
        mesh.tiles.forEachTile((tile, worker) -> mesh.forFaces(mesh.ownFacesByTile, tile, (face, from, to) -> {
            otherBlocks[2 * face] = to < mesh.cells ? matrix.offset(from, to) : -1;
            otherBlocks[2 * face + 1] = to < mesh.cells ? matrix.offset(to, from) : -1;
        }));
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
            for (int i = 0; i < n; i++) {
                raisePeaks(i);
            }
            for (int cell = first; cell < end; cell++) {
                startRows(cell);
            }
            face.lineariseBlocks(
                    mesh.facesByTile, tile, forecast, new FaceRows(LogEquations.this, mesh, tile, stage, face)::add);
        }

        private boolean owns(int node) {
            return node >= first && node < end;
        }

        private void raisePeaks(int i) {
            Groups listed = mesh.facesByTile;
            for (int at = listed.start[tile]; at < listed.start[tile + 1]; at++) {
                int from = mesh.network.from()[listed.members[at]];
                int to = mesh.network.to()[listed.members[at]];
                if (owns(from)) {
                    peak[from * m + i] = Logs.greater(peak[from * m + i], logs[to * m + i]);
                }
                if (owns(to)) {
                    peak[to * m + i] = Logs.greater(peak[to * m + i], logs[from * m + i]);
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
            System.arraycopy(terms.slope, 0, values, matrix.diagonalOffset(cell), m * m);
            for (int i = 0; i < m; i++) {
                gain[cell * m + i] = -terms.loss[i];
                direct[cell * m + i] = terms.direct[i];
                drift[cell * m + i] = 0;
            }
            traffic[cell] = 0;
        }
    }
}
