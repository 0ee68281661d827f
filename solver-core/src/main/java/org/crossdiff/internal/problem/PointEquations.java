package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Newton's system for one point of an opening. Its unknowns are the block's, and then the speed of each of the {@link SurfaceSpeeds}'
 * channels: with those kept apart, a reaction of any rate leaves the fluxes' equations all their digits. For one thread.
 */
final class PointEquations {
    final Opening opening;
    final SurfaceSpeeds speeds;

    /** The change of each unknown, in its unit. */
    final double[] step;

    /** As {@code [lane][channel]}, in the unit of the face law. */
    final double[][] extents;

    private final Unknowns unknowns;
    private final int size;
    private final int order;
    private final boolean onlyFluxes;

    /** Whether the last species' flux is what the others leave. */
    private final boolean lastFollows;

    private final double[] residual;
    private final double[] cellSlopes;

    /** Its inverse, once the step is found. */
    private final double[] matrix;

    private final double[] units;

    /** The face law between each lane's cell and point, and its derivatives on both sides. */
    record Face(double[][] point, double[][] flow, float[][] byCell, float[][] byPoint) {}

    private final Face face;

    PointEquations(Opening opening, Face face, Unknowns unknowns, Kernels kernels) {
        this.opening = opening;
        this.face = face;
        this.unknowns = unknowns;
        speeds = new SurfaceSpeeds(opening.surface, unknowns, kernels);
        size = unknowns.blockSize();
        onlyFluxes = opening.hasOnlyFluxes();
        lastFollows = onlyFluxes && !unknowns.hasPressure();
        order = size + speeds.channels.size();
        extents = new double[BLOCK][order - size];
        residual = new double[order];
        step = new double[order];
        units = new double[order];
        cellSlopes = new double[order * size];
        matrix = new double[order * order];
    }

    /** A channel is counted like the scarcest of its species. */
    void countIn(double[] stateUnits) {
        System.arraycopy(unknowns.ofBlock(stateUnits), 0, units, 0, size);
        for (int c = 0; c < order - size; c++) {
            int[] change = change(c);
            units[size + c] = IntStream.range(0, change.length)
                    .filter(i -> change[i] != 0)
                    .mapToDouble(i -> stateUnits[i])
                    .min()
                    .orElse(1);
        }
    }

    double unit(int unknown) {
        return units[unknown];
    }

    /** Returns what one turn of a channel makes. */
    int[] change(int channel) {
        return speeds.channels.get(channel).change();
    }

    /** {@code perFlux} turns a flux into the face law's unit. */
    void findStep(int place, double perFlux, int lane) {
        Arrays.fill(cellSlopes, 0);
        Arrays.fill(matrix, 0);
        int row = 0;
        for (int i = 0; i < unknowns.species(); i++) {
            if (opening.roles[i] == Opening.Role.VALUE) {
                holdValue(row++, i, opening.fractions[i][place]);
            } else if (opening.roles[i] == Opening.Role.FLUX && (!lastFollows || i != unknowns.eliminated())) {
                residual[row] = flux(i, lane) - perFlux * opening.fluxes[place][i];
                for (int part = 0; part < size; part++) {
                    addSlopes(row, part, partOfFlux(i, part), lane);
                }
                for (int c = 0; c < order - size; c++) {
                    addChannel(row, c, change(c)[i], lane);
                }
                row++;
            } else if (unknowns.hasPressure()) {
                double velocity = perFlux * opening.level[place];
                residual[row] = Aligned.get(face.flow[size - 1], lane) - velocity * unknowns.total(face.point, lane);
                addSlopes(row, size - 1, 1, lane);
                matrix[row * order + size - 1] -= unknowns.isCompressible() ? velocity * units[size - 1] : 0;
                for (int c = 0; c < order - size; c++) {
                    addChannel(row, c, speeds.channels.get(c).netChange(), lane);
                }
                row++;
            }
        }
        for (int c = 0; c < order - size; c++, row++) {
            residual[row] = perFlux * speeds.speed(c, lane) - extents[lane][c];
            for (int k = 0; k < size; k++) {
                matrix[row * order + k] = perFlux * speeds.slope(c, k, lane) * units[k];
            }
            matrix[row * order + size + c] = -units[size + c];
        }
        SmallMatrix.invertEquilibrated(order, matrix);
        for (int k = 0; k < order; k++) {
            step[k] = -SmallMatrix.dot(matrix, k * order, residual, 0, order);
        }
    }

    private void addChannel(int row, int channel, int made, int lane) {
        residual[row] += made * extents[lane][channel];
        matrix[row * order + size + channel] = made * units[size + channel];
    }

    private void holdValue(int row, int held, double fraction) {
        residual[row] = 0;
        for (int k = 0; k < size; k++) {
            boolean swells = k == unknowns.balanced() && unknowns.isCompressible();
            matrix[row * order + k] = (unknowns.share(held, k) - (swells ? fraction : 0)) * units[k];
        }
    }

    private void addSlopes(int row, int part, int sign, int lane) {
        for (int k = 0; sign != 0 && k < size; k++) {
            cellSlopes[row * size + k] += sign * units[part] * Aligned.get(face.byCell[part * size + k], lane);
            matrix[row * order + k] -= sign * units[part] * Aligned.get(face.byPoint[part * size + k], lane);
        }
    }

    /** Returns how much of one row of the flow is part of a species' flux. */
    private int partOfFlux(int wanted, int row) {
        return wanted != unknowns.eliminated() ? (wanted == row ? 1 : 0) : row < unknowns.balanced() ? -1 : 1;
    }

    double flux(int wanted, int lane) {
        double sum = 0;
        for (int row = 0; row < unknowns.booked(); row++) {
            sum += partOfFlux(wanted, row) * Aligned.get(face.flow[row], lane);
        }
        return sum;
    }

    /** Returns what the step does to one row of the flow, in that row's unit. */
    double flowChange(int row, int lane) {
        double change = 0;
        for (int k = 0; k < size; k++) {
            change -= Aligned.get(face.byPoint[row * size + k], lane) * step[k];
        }
        return change;
    }

    double valueChange(int wanted) {
        double change = 0;
        for (int k = 0; k < size; k++) {
            change += unknowns.share(wanted, k) * units[k] * step[k];
        }
        return change;
    }

    /** Takes a share of the step in the channels' speeds. */
    void moveExtents(double share, int lane) {
        for (int c = 0; c < order - size; c++) {
            extents[lane][c] += share * units[size + c] * step[size + c];
        }
    }

    /** Returns the derivative of one row of the flow by one of the cell's unknowns, in their units, with the point following. */
    double slope(int row, int unknown, int lane) {
        double slope = 0;
        if (onlyFluxes || (row < unknowns.balanced() && opening.roles[row] == Opening.Role.FLUX)) {
            // From the channels alone, so that what they conserve keeps every digit.
            for (int c = 0; c < order - size; c++) {
                slope += unknowns.change(speeds.channels.get(c), row)
                        * units[size + c]
                        / units[row]
                        * lag(size + c, unknown);
            }
            return slope;
        }
        for (int k = 0; k < size; k++) {
            slope += Aligned.get(face.byPoint[row * size + k], lane) * lag(k, unknown);
        }
        return Aligned.get(face.byCell[row * size + unknown], lane) + slope;
    }

    /** The point follows its cell by minus this. */
    private double lag(int own, int ofCell) {
        double sum = 0;
        for (int row = 0; row < size; row++) {
            sum += matrix[own * order + row] * cellSlopes[row * size + ofCell];
        }
        return sum;
    }
}
