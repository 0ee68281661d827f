package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.BitSet;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.Activity;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Finds the state on boundary faces of which some values and some fluxes are given. Each is a point without volume behind an
 * ordinary face, and is solved for by Newton's method from its cell's state alone, so that the cell's equations need no
 * further unknowns. For one thread, and a block of faces at a time.
 */
final class BoundaryPoints {
    private static final double[] ONE = Aligned.constant(1);
    private static final int MOST_ITERATIONS = 50;
    /** The last step goes into the fluxes linearly, which leaves about its square. */
    private static final double SMALL_STEP = 1e-7;

    private static final double ROUND_OFF = 1e-13;
    private static final double FAST_CONTRACTION = 1e-2;
    private static final double LEAST_SHARE = 0.1;
    /** A step of the velocity beyond this many Péclet numbers would leave the range in which the flux is nearly linear. */
    private static final double LONGEST_STEP = 4;
    /** Slopes at smaller fractions would not fit a float. */
    private static final double LEAST_NEGLIGIBLE = 1e-20;

    private final Unknowns unknowns;
    private final Layout layout;
    private final FaceFlows law;
    private final int species;
    private final int size;
    private final double[][] cell;
    private final double[][] point;
    private final double[][] traits;
    private final double[][] flow;
    private final float[][] byCell;
    private final float[][] byPoint;
    private final double[] lastStep = new double[BLOCK];

    /** For the face in hand: its conditions' residuals, their derivatives on both sides, and Newton's step. */
    private final double[] residual;

    private final double[] cellSlopes;
    private final double[] pointSlopes;
    private final double[] step;
    private final double[] scratch;
    private double[] units = new double[0];

    BoundaryPoints(Unknowns unknowns, Layout layout, Kernels kernels) {
        this.unknowns = unknowns;
        this.layout = layout;
        law = new FaceFlows(unknowns, Activity.IDEAL, kernels);
        species = unknowns.species();
        size = unknowns.blockSize();
        cell = Aligned.doubles(unknowns.stateRows(), BLOCK);
        point = Aligned.doubles(unknowns.stateRows(), BLOCK);
        traits = Aligned.doubles(layout.traits.count(), BLOCK);
        flow = Aligned.doubles(species, BLOCK);
        byCell = Aligned.floats(size * size, BLOCK);
        byPoint = Aligned.floats(size * size, BLOCK);
        residual = new double[size];
        cellSlopes = new double[size * size];
        pointSlopes = new double[size * size];
        step = new double[size];
        scratch = new double[Math.max(species, size * size)];
    }

    /** Writes the flows and slopes of a batch, as {@link OpeningFlows} holds them. */
    void solve(Equations equations, double[][] u, OpeningFlows.Batch batch, double[][] flows, double[][] slopes) {
        Opening opening = batch.opening();
        int count = batch.end() - batch.first();
        units = unknowns.ofBlock(equations.units());
        law.of(equations.unscaled().withNegligible(Math.max(LEAST_NEGLIGIBLE, equations.negligible())));
        BitSet open = new BitSet();
        for (int lane = 0; lane < Aligned.padded(count); lane++) {
            int face = batch.first() + Math.min(lane, count - 1);
            start(opening, face, u, lane);
            open.set(lane, lane < count && !opening.overruled.get(face));
        }
        for (int iteration = 0; iteration < MOST_ITERATIONS && !open.isEmpty(); iteration++) {
            law.from(cell, 0).to(point, 0).across(ONE, 0, 1).traits(traits, 0).flow(flow, 0, Aligned.padded(count));
            law.derivatives(byCell, 0, byPoint, 0);
            for (int lane = open.nextSetBit(0); lane >= 0; lane = open.nextSetBit(lane + 1)) {
                int face = batch.first() + lane;
                Layout.FluxFace place = opening.faces.get(face);
                double conductance = place.contact().transmissibility()
                        / layout.unitVolume
                        / equations.friction().least();
                findStep(opening, face, place.area() / conductance, lane);
                if (isSettled(opening, lane)) {
                    open.clear(lane);
                    writeFlows(opening, conductance, lane, flows[batch.offset() + face]);
                    writeSlopes(conductance, lane, slopes[batch.offset() + face]);
                } else {
                    move(opening, face, lane);
                }
            }
        }
        open.stream().forEach(lane -> Arrays.fill(flows[batch.offset() + batch.first() + lane], Double.NaN));
    }

    /** Starts at the cell's pressure, with the free species in the cell's proportions. */
    private void start(Opening opening, int face, double[][] u, int lane) {
        Layout.FluxFace place = opening.faces.get(face);
        for (int row = 0; row < cell.length; row++) {
            Aligned.set(cell[row], lane, Aligned.get(u[row], place.position()));
            Aligned.set(point[row], lane, Aligned.get(cell[row], lane));
        }
        double[] own = new double[traits.length];
        layout.traits.read(place.contact().face(), place.contact().transmissibility(), own);
        for (int trait = 0; trait < traits.length; trait++) {
            Aligned.set(traits[trait], lane, own[trait]);
        }
        lastStep[lane] = Double.POSITIVE_INFINITY;
        impose(opening, face, lane);
    }

    /** Puts in the given values, and has the other species fill the room that is left. */
    private void impose(Opening opening, int face, int lane) {
        double total = unknowns.total(point, lane);
        double room = 1;
        double held = 0;
        int free = 0;
        for (int i = 0; i < species; i++) {
            room -= opening.hasValue(i) ? opening.fractions[i][face] : 0;
            held += opening.hasValue(i) ? 0 : Aligned.get(point[i], lane);
            free += opening.hasValue(i) ? 0 : 1;
        }
        for (int i = 0; i < species; i++) {
            double fraction = opening.hasValue(i)
                    ? opening.fractions[i][face]
                    : held > 0 ? room * (Aligned.get(point[i], lane) / held) : room / free;
            Aligned.set(point[i], lane, total * fraction);
        }
    }

    /** Leaves the inverse in {@link #pointSlopes}. {@code perFlux} turns a flux into the face law's unit. */
    private void findStep(Opening opening, int face, double perFlux, int lane) {
        Arrays.fill(cellSlopes, 0);
        Arrays.fill(pointSlopes, 0);
        int row = 0;
        for (int i = 0; i < species; i++) {
            if (opening.roles[i] == Opening.Role.VALUE) {
                holdValue(row++, i, opening.fractions[i][face]);
            } else if (opening.roles[i] == Opening.Role.FLUX) {
                residual[row] = flux(i, lane) - perFlux * opening.fluxes[face][i];
                for (int part = 0; part < size; part++) {
                    addSlopes(row, part, partOfFlux(i, part), lane);
                }
                row++;
            } else if (unknowns.hasPressure()) {
                double velocity = perFlux * opening.level[face];
                residual[row] = Aligned.get(flow[size - 1], lane) - velocity * unknowns.total(point, lane);
                addSlopes(row, size - 1, 1, lane);
                pointSlopes[row * size + size - 1] -= unknowns.isCompressible() ? velocity * units[size - 1] : 0;
                row++;
            }
        }
        SmallMatrix.invertEquilibrated(size, pointSlopes);
        Arrays.setAll(step, k -> -SmallMatrix.dot(pointSlopes, k * size, residual, 0, size));
    }

    private void holdValue(int row, int held, double fraction) {
        residual[row] = 0;
        for (int k = 0; k < size; k++) {
            boolean swells = k == unknowns.balanced() && unknowns.isCompressible();
            pointSlopes[row * size + k] = (unknowns.share(held, k) - (swells ? fraction : 0)) * units[k];
        }
    }

    private void addSlopes(int row, int part, int sign, int lane) {
        for (int k = 0; sign != 0 && k < size; k++) {
            cellSlopes[row * size + k] += sign * units[part] * Aligned.get(byCell[part * size + k], lane);
            pointSlopes[row * size + k] -= sign * units[part] * Aligned.get(byPoint[part * size + k], lane);
        }
    }

    /** Returns how much of one row of the flow is part of a species' flux. */
    private int partOfFlux(int wanted, int row) {
        return wanted != unknowns.eliminated() ? (wanted == row ? 1 : 0) : row < unknowns.balanced() ? -1 : 1;
    }

    private double flux(int wanted, int lane) {
        double sum = 0;
        for (int row = 0; row < unknowns.booked(); row++) {
            sum += partOfFlux(wanted, row) * Aligned.get(flow[row], lane);
        }
        return sum;
    }

    /** Returns what the step does to one row of the flow, in that row's unit. */
    private double flowChange(int row, int lane) {
        double change = 0;
        for (int k = 0; k < size; k++) {
            change -= Aligned.get(byPoint[row * size + k], lane) * step[k];
        }
        return change;
    }

    private double valueChange(int wanted) {
        double change = 0;
        for (int k = 0; k < size; k++) {
            change += unknowns.share(wanted, k) * units[k] * step[k];
        }
        return change;
    }

    /** Returns the step of the velocity, over the velocity that diffusion can match, or the present one if that is greater. */
    private double velocityStep(int lane) {
        return unknowns.hasPressure()
                ? Math.abs(flowChange(size - 1, lane))
                        * units[size - 1]
                        / (1 + Math.abs(Aligned.get(flow[size - 1], lane)))
                : 0;
    }

    private boolean isSettled(Opening opening, int lane) {
        double largest = velocityStep(lane);
        for (int i = 0; i < unknowns.balanced(); i++) {
            largest = Math.max(largest, Math.abs(flowChange(i, lane)));
            largest = Math.max(largest, opening.hasValue(i) ? 0 : Math.abs(step[i]));
        }
        double last = lastStep[lane];
        lastStep[lane] = largest;
        // A step that no longer shrinks is rounding.
        return largest <= ROUND_OFF
                || (largest <= SMALL_STEP && (largest <= FAST_CONTRACTION * last || largest >= last));
    }

    private void move(Opening opening, int face, int lane) {
        double share = Math.min(1, LONGEST_STEP / velocityStep(lane));
        for (int i = 0; i < species; i++) {
            double value = Aligned.get(point[i], lane);
            Aligned.set(point[i], lane, Math.max(LEAST_SHARE * value, value + share * valueChange(i)));
        }
        if (unknowns.hasPressure()) {
            double pressure = Aligned.get(point[species], lane) + share * units[size - 1] * step[size - 1];
            Aligned.set(
                    point[species],
                    lane,
                    unknowns.isCompressible()
                            ? Math.max(pressure, LEAST_SHARE * unknowns.total(point, lane) - 1)
                            : pressure);
        }
        impose(opening, face, lane);
    }

    private void writeFlows(Opening opening, double conductance, int lane, double[] into) {
        for (int row = 0; row < size; row++) {
            Aligned.add(flow[row], lane, units[row] * flowChange(row, lane));
        }
        Arrays.setAll(into, i -> opening.isFree(i) ? conductance * flux(i, lane) : 0);
    }

    /** The point follows its cell by minus the inverse times the cell's slopes. */
    private void writeSlopes(double conductance, int lane, double[] into) {
        SmallMatrix.multiply(size, pointSlopes, 0, cellSlopes, 0, scratch);
        for (int entry = 0; entry < size * size; entry++) {
            double slope = Aligned.get(byCell[entry], lane);
            for (int k = 0; k < size; k++) {
                slope += Aligned.get(byPoint[entry / size * size + k], lane) * scratch[k * size + entry % size];
            }
            into[entry] = conductance * slope;
        }
    }
}
