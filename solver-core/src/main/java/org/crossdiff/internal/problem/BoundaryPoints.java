package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MixtureLaws;

/**
 * Finds the state on boundary faces of which some values and some fluxes are given. Each is a point without volume behind an
 * ordinary face, and is solved for by Newton's method from its cell's state alone, so that the cell's equations need no
 * further unknowns. For one thread, and a block of faces at a time.
 */
final class BoundaryPoints {
    private static final double[] ONE = Aligned.constant(1);
    private static final int MOST_ITERATIONS = 50;

    /** A fast reaction of second order takes its fraction down by halves. */
    private static final int MOST_WITH_LAWS = 200;

    /** The last step goes into the fluxes linearly, which leaves about its square. */
    private static final double SMALL_STEP = 1e-7;

    private static final double ROUND_OFF = 1e-13;
    private static final double FAST_CONTRACTION = 1e-2;
    private static final double LEAST_SHARE = 0.1;
    /** A step of the velocity beyond this many Péclet numbers would leave the range in which the flux is nearly linear. */
    private static final double LONGEST_STEP = 4;
    /** Slopes at smaller fractions would not fit a float. */
    private static final double LEAST_NEGLIGIBLE = 1e-20;

    /** A law can take a fraction so near zero that the face value's slope would drown the others' in a float. */
    private static final double NEGLIGIBLE_WITH_LAWS = 1e-6;

    /** A step that ends this near zero, beside where it began, is taken whole. */
    private static final double VANISHING = 0.03;

    private final Unknowns unknowns;
    private final Layout layout;
    private final Kernels kernels;
    private final FaceLaws laws;
    private final int species;
    private final int size;
    private final double[][] cell;
    private final double[][] point;
    private final double[][] traits;
    private final double[][] flow;
    private final PointEquations.Face face;
    private final Map<Opening, PointEquations> systems = new HashMap<>();
    private final double[] lastStep = new double[BLOCK];

    /** The flow that the last step was to give, as {@code [lane][row]}. */
    private final double[][] foretold;

    BoundaryPoints(Unknowns unknowns, MixtureLaws mixture, Layout layout, Kernels kernels) {
        this.unknowns = unknowns;
        this.layout = layout;
        this.kernels = kernels;
        laws = new FaceLaws(unknowns, mixture, kernels);
        species = unknowns.species();
        size = unknowns.blockSize();
        cell = Aligned.doubles(unknowns.stateRows(), BLOCK);
        point = Aligned.doubles(unknowns.stateRows(), BLOCK);
        traits = Aligned.doubles(layout.traits.count(), BLOCK);
        flow = Aligned.doubles(species, BLOCK);
        face = new PointEquations.Face(
                point, flow, Aligned.floats(size * size, BLOCK), Aligned.floats(size * size, BLOCK));
        foretold = new double[BLOCK][size];
    }

    /** Writes the results of a batch. */
    void solve(Equations equations, double[][] u, OpeningFlows.Batch batch, OpeningFlows into) {
        Opening opening = batch.opening();
        boolean hasLaws = !opening.surface.isEmpty();
        int count = batch.end() - batch.first();
        PointEquations system =
                systems.computeIfAbsent(opening, key -> new PointEquations(key, face, unknowns, kernels));
        Equations unscaled = equations
                .unscaled()
                .withNegligible(Math.max(hasLaws ? NEGLIGIBLE_WITH_LAWS : LEAST_NEGLIGIBLE, equations.negligible()));
        double[] units = equations.units().clone();
        BitSet open = new BitSet();
        for (int lane = 0; lane < Aligned.padded(count); lane++) {
            int place = batch.first() + Math.min(lane, count - 1);
            start(system, place, u, lane);
            open.set(lane, lane < count && !opening.overruled.get(place));
        }
        for (int iteration = 0;
                iteration < (hasLaws ? MOST_WITH_LAWS : MOST_ITERATIONS) && !open.isEmpty();
                iteration++) {
            if (hasLaws) {
                raise(units, count);
            }
            system.countIn(units);
            FaceFlows law = laws.of(unscaled.withUnits(units));
            law.from(cell, 0).to(point, 0).across(ONE, 0, 1).traits(traits, 0).flow(flow, 0, Aligned.padded(count));
            law.derivatives(face.byCell(), 0, face.byPoint(), 0);
            boolean doubted = system.speeds.compute(point, Aligned.padded(count));
            for (int lane = open.nextSetBit(0); lane >= 0; lane = open.nextSetBit(lane + 1)) {
                int place = batch.first() + lane;
                double conductance = opening.transmissibility(place, layout)
                        / layout.unitVolume
                        / equations.friction().least();
                system.findStep(place, opening.faces.get(place).area() / conductance, lane);
                if (isSettled(system, lane)) {
                    open.clear(lane);
                    write(system, conductance, lane, batch.offset() + place, into);
                    recount(into.slopes[batch.offset() + place], units, equations.units());
                    into.doubtful[batch.offset() + place] =
                            doubted || equations.friction().laws().mayFail() ? Aligned.column(point, lane) : null;
                } else if (Double.isNaN(lastStep[lane])) {
                    open.clear(lane);
                    Arrays.fill(into.flows()[batch.offset() + place], Double.NaN);
                } else {
                    move(system, place, lane);
                }
            }
        }
        open.stream().forEach(lane -> Arrays.fill(into.flows()[batch.offset() + batch.first() + lane], Double.NaN));
    }

    /** A point has no storage, so in a short step it can hold far more of a species than any cell does. */
    private void raise(double[] units, int count) {
        for (int i = 0; i < species; i++) {
            for (int lane = 0; lane < count && units[i] < 1; lane++) {
                units[i] = Aligned.get(point[i], lane) > units[i]
                        ? Unknowns.unitFor(Aligned.get(point[i], lane))
                        : units[i];
            }
        }
    }

    private void recount(double[] slopes, double[] units, double[] wanted) {
        for (int entry = 0; entry < slopes.length; entry++) {
            int row = unknowns.stateRow(entry / size);
            int column = unknowns.stateRow(entry % size);
            slopes[entry] *= units[row] / wanted[row] * (wanted[column] / units[column]);
        }
    }

    /** Starts at the cell's pressure, with the free species in the cell's proportions. */
    private void start(PointEquations system, int place, double[][] u, int lane) {
        Opening opening = system.opening;
        Layout.FluxFace behind = opening.faces.get(place);
        for (int row = 0; row < cell.length; row++) {
            Aligned.set(cell[row], lane, Aligned.get(u[row], behind.position()));
            Aligned.set(point[row], lane, Aligned.get(cell[row], lane));
        }
        double[] own = new double[traits.length];
        layout.traits.read(behind.contact().face(), opening.transmissibility(place, layout), own);
        for (int trait = 0; trait < traits.length; trait++) {
            Aligned.set(traits[trait], lane, own[trait]);
        }
        lastStep[lane] = Double.POSITIVE_INFINITY;
        system.speeds.load(place, lane);
        Arrays.fill(system.extents[lane], 0);
        impose(opening, place, lane);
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

    /** Returns the step of the velocity, over the velocity that diffusion can match, or the present one if that is greater. */
    private double velocityStep(PointEquations system, int lane) {
        return unknowns.hasPressure()
                ? Math.abs(system.flowChange(size - 1, lane))
                        * system.unit(size - 1)
                        / (1 + Math.abs(Aligned.get(flow[size - 1], lane)))
                : 0;
    }

    private boolean isSettled(PointEquations system, int lane) {
        double largest = velocityStep(system, lane);
        double last = lastStep[lane];
        for (int i = 0; i < unknowns.balanced(); i++) {
            double change = system.flowChange(i, lane);
            largest = Math.max(largest, Math.abs(change));
            largest = Math.max(largest, system.opening.hasValue(i) ? 0 : Math.abs(system.step[i]));
            if (system.step.length > size) {
                // Near zero the face value's slope is faded, so a step can do more than it seems to.
                double now = Aligned.get(flow[i], lane);
                largest = Math.max(
                        largest,
                        Double.isFinite(last)
                                ? Math.abs(now - foretold[lane][i]) / (system.unit(i) + Math.abs(now))
                                : 0);
                foretold[lane][i] = now + change * system.unit(i);
            }
        }
        lastStep[lane] = largest;
        // A step that no longer shrinks is rounding.
        return largest <= ROUND_OFF
                || (largest <= SMALL_STEP
                        && ((largest <= FAST_CONTRACTION * last && isSteady(system, last, lane)) || largest >= last));
    }

    /** Returns whether a step is small beside each fraction too, as a law may need. */
    private boolean isSteady(PointEquations system, double last, int lane) {
        return system.step.length == size
                || (Double.isFinite(last)
                        && IntStream.range(0, species)
                                .allMatch(i -> Math.abs(system.valueChange(i))
                                        <= Math.sqrt(SMALL_STEP) * Aligned.get(point[i], lane)));
    }

    private void move(PointEquations system, int place, int lane) {
        double share = Math.min(1, LONGEST_STEP / velocityStep(system, lane));
        for (int i = 0; i < species; i++) {
            double value = Aligned.get(point[i], lane);
            double next = value + share * system.valueChange(i);
            boolean vanishes = system.step.length > size && Math.abs(next) < VANISHING * value;
            Aligned.set(
                    point[i], lane, vanishes ? Math.abs(next) + Math.ulp(value) : Math.max(LEAST_SHARE * value, next));
        }
        if (unknowns.hasPressure()) {
            double pressure = Aligned.get(point[species], lane) + share * system.unit(size - 1) * system.step[size - 1];
            Aligned.set(
                    point[species],
                    lane,
                    unknowns.isCompressible()
                            ? Math.max(pressure, LEAST_SHARE * unknowns.total(point, lane) - 1)
                            : pressure);
        }
        system.moveExtents(share, lane);
        impose(system.opening, place, lane);
    }

    private void write(PointEquations system, double conductance, int lane, int number, OpeningFlows into) {
        for (int row = 0; row < size; row++) {
            Aligned.add(flow[row], lane, system.unit(row) * system.flowChange(row, lane));
        }
        system.moveExtents(1, lane);
        for (int i = 0; i < species; i++) {
            if (into.states.length > 0) {
                into.states[number][i] = Math.max(0, Aligned.get(point[i], lane) + system.valueChange(i));
            }
            double byLaws = 0;
            double made = 0;
            for (int c = 0; c < system.extents[lane].length; c++) {
                double amount = conductance * system.change(c)[i] * system.extents[lane][c];
                if (system.speeds.channels.get(c).isFlux()) {
                    byLaws -= amount;
                } else {
                    made += amount;
                }
            }
            into.flows()[number][i] =
                    system.opening.roles[i] == Opening.Role.FLUX ? byLaws - made : conductance * system.flux(i, lane);
            if (into.made()[number].length > 0) {
                into.made()[number][i] = made;
            }
        }
        for (int entry = 0; entry < size * size; entry++) {
            into.slopes[number][entry] = conductance * system.slope(entry / size, entry % size, lane);
        }
    }
}
