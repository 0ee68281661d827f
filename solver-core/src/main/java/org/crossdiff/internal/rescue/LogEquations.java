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
    final double[] gain;
    final int[] exponent;

    /** The greatest logarithm of the row's species in the cell and its neighbours. */
    final double[] peak;
    /** The part of each diagonal entry that is proportional to u; the rest comes through the face means. */
    final double[] direct;
    /** The size of the terms of each row that are the drag of other species. */
    final double[] drift;
    /** The amount per time that crosses each cell's faces, unscaled. */
    final double[] traffic;

    /** By face and side, where the block of that side's equations and the other's unknowns starts in its tile's window. */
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

    /** By worker, the system with a matrix that holds one tile. */
    private final ScaledSystem[] windows;

    /** Takes a tile's rows, which are gone once it returns. */
    @FunctionalInterface
    interface TileVisitor {
        void visit(ScaledSystem rows, int first, int end);
    }

    /** Takes each worker's face law, which reads the same logarithms, and any matrix on the mesh for its pattern. */
    LogEquations(TiledNetwork mesh, Iterate iterate, Passage passage, LogFaceFlux[] faces, BlockMatrix pattern) {
        this.mesh = mesh;
        this.iterate = iterate;
        this.logs = iterate.logs;
        this.faces = faces;
        n = iterate.unknowns.species();
        m = iterate.unknowns.stateRows();
        conductivity = passage.flow().conductivity(passage.friction());
        gain = new double[mesh.cells * m];
        exponent = new int[gain.length];
        double[] weight = new double[gain.length];
        windows = new ScaledSystem[faces.length];
        Arrays.setAll(windows, worker -> new ScaledSystem(pattern.window(m, mesh.tiles), gain, exponent, weight));
        this.peak = new double[gain.length];
        this.direct = new double[gain.length];
        this.drift = new double[gain.length];
        this.traffic = new double[mesh.cells];
        otherBlocks = new int[2 * mesh.network.faces()];
        mesh.tiles.forEachTile((tile, worker) -> findOtherBlocks(tile, windows[worker].matrix()));
        this.forecast = new FluxForecast(mesh, faces, n);
        this.openings = new LogOpenings(mesh, iterate, passage, this);
    }

    private void findOtherBlocks(int tile, BlockMatrix window) {
        window.moveTo(mesh.tiles.first(tile));
        mesh.forFaces(mesh.facesByTile, tile, (face, from, to) -> {
            if (mesh.tiles.tileOf(from) == tile) {
                otherBlocks[2 * face] = to < mesh.cells ? window.offset(from, to) : window.spareOffset();
            }
            if (to < mesh.cells && mesh.tiles.tileOf(to) == tile) {
                otherBlocks[2 * face + 1] = window.offset(to, from);
            }
        });
    }

    /** Fills the system: the right side is each cell's net gain per time, the matrix the derivatives of its loss. */
    void assemble(Stage stage, TileVisitor visitor) {
        mesh.tiles.forEachTile((tile, worker) -> {
            new Tile(stage, tile, worker).assemble();
            openings.addTo(stage, tile, windows[worker].matrix());
            visitor.visit(windows[worker], mesh.tiles.first(tile), mesh.tiles.first(tile + 1));
        });
    }

    /** How far the row's logarithm lies below its {@link #peak}; bounded, for an absent species. */
    double gap(int row) {
        return Logs.lesser(-Logs.DEEPEST, peak[row] - logs[row]);
    }

    private final class Tile {
        private final Stage stage;
        private final int tile;
        private final int first;
        private final int end;
        private final LogCellTerms terms;
        private final LogFaceFlux face;
        private final BlockMatrix matrix;

        Tile(Stage stage, int tile, int worker) {
            this.stage = stage;
            this.tile = tile;

            first = mesh.tiles.first(tile);
            end = mesh.tiles.first(tile + 1);
            face = faces[worker].of(stage);
            matrix = windows[worker].matrix();
            terms = new LogCellTerms(stage, mesh, iterate);
        }

        void assemble() {
            matrix.moveTo(first);
            matrix.clear();
            System.arraycopy(logs, first * m, peak, first * m, (end - first) * m);
            Arrays.fill(drift, first * m, end * m, 0);
            Arrays.fill(traffic, first, end, 0);
            for (int i = 0; i < n; i++) {
                raisePeaks(i);
            }
            for (int cell = first; cell < end; cell++) {
                chooseExponents(cell);
                terms.evaluate(cell, exponent, gain, direct, cell * m, matrix.values(), matrix.diagonalOffset(cell));
            }
            face.lineariseBlocks(
                    mesh.facesByTile,
                    tile,
                    forecast,
                    new FaceRows(LogEquations.this, matrix, mesh, tile, stage, face)::add);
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

        private boolean owns(int node) {
            return node >= first && node < end;
        }

        private void chooseExponents(int cell) {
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
        }
    }
}
