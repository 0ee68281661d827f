package org.crossdiff.internal.rescue;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.sparse.BlockMatrix;

/**
 * Adds blocks of faces to the rows of one tile's {@link LogEquations}. Every inner loop runs along the faces, since loops over a
 * few species cost more to set up than to run. A side that the tile lacks adds zeros to the other side's cell.
 */
final class FaceRows {
    private final LogEquations equations;
    private final Network network;
    private final BlockMatrix matrix;
    private final LogFaceFlux face;
    private final double diffusivity;
    private final int n;
    private final int m;
    private final int firstCell;
    private final int endCell;
    private final Side[] sides = {new Side(), new Side()};
    private final double[] traffic = new double[BLOCK];

    /** By face: the cell, its two blocks, its conductance, and the factor on the face's values in the row at hand. */
    private static final class Side {
        final int[] cell = new int[BLOCK];
        final int[] ownBlock = new int[BLOCK];
        final int[] otherBlock = new int[BLOCK];
        final double[] conductance = new double[BLOCK];
        final double[] size = new double[BLOCK];
    }

    FaceRows(LogEquations equations, BlockMatrix matrix, TiledNetwork mesh, int tile, Stage stage, LogFaceFlux face) {
        this.equations = equations;
        this.face = face;
        network = mesh.network;
        this.matrix = matrix;
        diffusivity = stage.diffusivity;
        n = stage.species;
        m = stage.rows;
        firstCell = mesh.tiles.first(tile);
        endCell = mesh.tiles.first(tile + 1);
    }

    /** Takes the listed faces that have just been linearised. */
    void add(int[] faces, int first, int count) {
        for (int side = 0; side < 2; side++) {
            place(side, faces, first, count);
        }
        for (int i = 0; i < m; i++) {
            for (int side = 0; side < 2; side++) {
                if (i < n) {
                    addSpecies(side, i, count);
                } else {
                    addTotal(side, count);
                }
            }
            for (int k = 0; k < m; k++) {
                addSlopes(i * m + k, face.slopes(0, i, k), face.slopes(1, i, k), count);
            }
        }
        face.traffic(traffic, count);
        for (Side side : sides) {
            for (int lane = 0; lane < count; lane++) {
                equations.traffic[side.cell[lane]] += side.conductance[lane] * traffic[lane];
            }
        }
    }

    private void place(int side, int[] faces, int first, int count) {
        Side own = sides[side];
        int[] near = side == 0 ? network.from() : network.to();
        int[] far = side == 0 ? network.to() : network.from();
        for (int lane = 0; lane < count; lane++) {
            int index = faces[first + lane];
            boolean owned = near[index] >= firstCell && near[index] < endCell;
            own.cell[lane] = owned ? near[index] : far[index];
            own.ownBlock[lane] = matrix.diagonalOffset(own.cell[lane]);
            own.otherBlock[lane] = owned ? equations.otherBlocks[2 * index + side] : matrix.spareOffset();
            own.conductance[lane] = owned ? network.transmissibility()[index] * diffusivity : 0;
        }
    }

    private void addSpecies(int side, int i, int count) {
        Side own = sides[side];
        int[] exponent = equations.exponent;
        double[] gain = equations.gain;
        double[] flux = face.fluxes(i);
        double[] diffusion = face.diffusion(side, i);
        double[] drift = face.drift(i);
        ScaledMeans means = face.means(i);
        double inward = 2 * side - 1;
        for (int lane = 0; lane < count; lane++) {
            int row = own.cell[lane] * m + i;
            double size = means.timesUnitOver(lane, own.conductance[lane], exponent[row]);
            own.size[lane] = size;
            gain[row] += inward * size * Aligned.get(flux, lane);
            equations.direct[row] += size * Aligned.get(diffusion, lane);
            equations.drift[row] += size * Aligned.get(drift, lane);
        }
    }

    private void addTotal(int side, int count) {
        Side own = sides[side];
        for (int lane = 0; lane < count; lane++) {
            int row = own.cell[lane] * m + n;
            own.size[lane] = Logs.scale(own.conductance[lane], -equations.exponent[row]);
            equations.gain[row] += (2 * side - 1) * own.size[lane] * Aligned.get(face.fluxes(n), lane);
        }
    }

    private void addSlopes(int entry, double[] byFrom, double[] byTo, int count) {
        addSlopes(sides[0], 1, entry, byFrom, byTo, count);
        addSlopes(sides[1], -1, entry, byTo, byFrom, count);
    }

    private void addSlopes(Side side, double outward, int entry, double[] byOwn, double[] byOther, int count) {
        double[] values = matrix.values();
        for (int lane = 0; lane < count; lane++) {
            double size = outward * side.size[lane];
            values[side.ownBlock[lane] + entry] += size * Aligned.get(byOwn, lane);
            values[side.otherBlock[lane] + entry] += size * Aligned.get(byOther, lane);
        }
    }
}
