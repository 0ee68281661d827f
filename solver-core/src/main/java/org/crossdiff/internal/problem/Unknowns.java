package org.crossdiff.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.MassAction;

/**
 * What is solved for in each cell: how many numbers, how they are tied together, in which units they are counted and
 * how they may change.
 *
 * <p>A state holds the fractions of all species. They sum to 1, so the last is eliminated: it has no equation, and any
 * change, flow or amount of it is what the others leave of the total. Without a flow that total is zero.
 *
 * <p>A pressure is one more row of the state, and the last unknown of the block. Its equation is the balance of the total. In
 * the dusty gas the state holds concentrations, which sum to 1 plus that pressure.
 */
public final class Unknowns {
    /** A species whose peak is under 1/HEADROOM is solved relative to HEADROOM times that peak. */
    private static final double HEADROOM = 16;

    /** How much too large a unit may turn out to be before the solve goes on in a smaller one. */
    private static final double SLACK = 4;

    private static final double SMALLEST_UNIT = 0x1p-1000;
    private static final double SMALLEST_YARDSTICK = 0x1p-960;

    /** The eliminated species is known only as what the others leave, and is exchanged before it falls to this. */
    private static final double LEAST_FOR_ELIMINATED = 0.03;

    /** Rounding hides any finer change of a pressure that is far from the reference. */
    private static final double FINEST_OF_PRESSURE = 0x1p-12;

    private final int species;
    private final Carrier carrier;
    /** The fall of the pressure that drives about as much as a unit fall of a fraction. */
    private final double pressureLikeFraction;

    public Unknowns(int species) {
        this(species, Carrier.NONE, 1);
    }

    /** See {@link NetFlow#leastConductivity}. */
    public Unknowns(int species, Carrier carrier, double conductivity) {
        this.species = species;
        this.carrier = carrier;
        pressureLikeFraction = Math.min(1, 1 / conductivity);
    }

    public Carrier carrier() {
        return carrier;
    }

    public boolean hasPressure() {
        return carrier.hasPressure();
    }

    public boolean isCompressible() {
        return carrier.isCompressible();
    }

    /** Returns all that tells apart the expressions of two sets of unknowns. */
    public List<?> form() {
        return List.of(species, hasPressure(), isCompressible());
    }

    /** Returns the pressure's row in a state, if there is one. */
    public int pressure() {
        return species;
    }

    /** Returns the row of a state that one of the block's unknowns changes. */
    public int stateRow(int unknown) {
        return unknown < balanced() ? unknown : pressure();
    }

    /** Returns, of values by row of the state, those of the block's unknowns. */
    public double[] ofBlock(double[] byStateRow) {
        double[] values = new double[blockSize()];
        Arrays.setAll(values, k -> byStateRow[stateRow(k)]);
        return values;
    }

    /** Returns how many species have accounts of their own. With a flow, the last one's does not follow from the others'. */
    public int booked() {
        return carrier.flows() ? species : balanced();
    }

    /** Returns how many species' masses in a closed part are independent. */
    public int conserved() {
        return isCompressible() ? species : balanced();
    }

    /** Returns what a reaction adds to one row of the block. */
    public int change(MassAction reaction, int row) {
        return row < balanced() ? reaction.change()[row] : reaction.netChange();
    }

    /** Turns the rows of a face's flow into the amounts of the {@link #booked} species, as {@code [row][index]}. */
    public void toSpecies(double[][] flows, int from, int to) {
        for (int i = 0; carrier.flows() && i < balanced(); i++) {
            for (int at = from; at < to; at++) {
                flows[eliminated()][at] -= flows[i][at];
            }
        }
    }

    /** Returns how much of one of the block's unknowns goes into a species' u. */
    public int share(int wanted, int unknown) {
        if (wanted != eliminated()) {
            return wanted == unknown ? 1 : 0;
        }
        return unknown < balanced() ? -1 : isCompressible() ? 1 : 0;
    }

    /** Returns the sum of the u at a position. */
    public double total(double[][] u, int position) {
        return isCompressible() ? 1 + Aligned.get(u[pressure()], position) : 1;
    }

    /** Returns the number of fractions, which are the first rows of a state. */
    public int species() {
        return species;
    }

    public int stateRows() {
        return species + (hasPressure() ? 1 : 0);
    }

    /** Returns the number of equations in a cell, which is that of the rows of a correction. */
    public int blockSize() {
        return stateRows() - 1;
    }

    /** Returns how many species have a balance of their own. They come first, in a state and in the block. */
    public int balanced() {
        return species - 1;
    }

    /** Returns the species that is what the others leave. */
    public int eliminated() {
        return species - 1;
    }

    public TermSizes sizes(boolean hasLocalBlocks) {
        return new TermSizes(
                stateRows(), booked(), new BlockForm(blockSize(), hasLocalBlocks, carrier.flows(), hasPressure()));
    }

    /** Returns any species' part in a change or a flow, given those of the {@link #booked} species. */
    public double partOf(int wanted, double[] amounts) {
        if (wanted < booked()) {
            return amounts[wanted];
        }
        double rest = 0;
        for (int i = 0; i < balanced(); i++) {
            rest -= amounts[i];
        }
        return rest;
    }

    /** Fills in the eliminated species' part in a change or a flow. */
    public void close(double[] amounts) {
        amounts[eliminated()] = partOf(eliminated(), amounts);
    }

    /** The same for one axis of the flux vectors {@code [row][axis][cell]} in a range of cells. A flow's last row is the total. */
    public void close(double[][][] vectors, int axis, int from, int to) {
        double[] rest = vectors[eliminated()][axis];
        if (!carrier.flows()) {
            Arrays.fill(rest, from, to, 0);
        }
        for (int i = 0; i < balanced(); i++) {
            double[] own = vectors[i][axis];
            for (int cell = from; cell < to; cell++) {
                rest[cell] -= own[cell];
            }
        }
    }

    /**
     * Returns the eliminated species' part at one position of a field that has the block's rows, each in its unit.
     *
     * @param ofTotal how much of the pressure's row is part of the total
     */
    public double eliminatedAt(float[][] field, double[] units, double ofTotal, int position) {
        double rest = hasPressure() ? ofTotal * units[pressure()] * Aligned.get(field[balanced()], position) : 0;
        for (int i = 0; i < balanced(); i++) {
            rest -= units[i] * Aligned.get(field[i], position);
        }
        return rest;
    }

    /** Returns a species to eliminate instead, if this one has too little left to take up the others' errors; or -1. */
    public int betterToEliminate(double[] mass, double[] peak) {
        int heaviest = 0;
        for (int i = 1; i < balanced(); i++) {
            heaviest = mass[i] > mass[heaviest] ? i : heaviest;
        }
        boolean scarce = SLACK * HEADROOM * peak[eliminated()] < 1;
        return scarce && mass[heaviest] > SLACK * mass[eliminated()] ? heaviest : -1;
    }

    /** Returns the species whose place {@code index} takes once {@code plentiful} is eliminated instead. */
    public int formerPlace(int index, int plentiful) {
        return index == plentiful ? eliminated() : index == eliminated() ? plentiful : index;
    }

    /** Returns values by species as they stand once {@code plentiful} is eliminated instead. */
    public double[] reordered(double[] values, int plentiful) {
        double[] reordered = new double[values.length];
        Arrays.setAll(reordered, i -> values[formerPlace(i, plentiful)]);
        return reordered;
    }

    /** Returns the power of two in which to count a species with this greatest fraction. */
    public static double unitFor(double peak) {
        return Layout.powerOfTwo(Math.max(SMALLEST_UNIT, Math.min(1, HEADROOM * peak)));
    }

    /** Returns whether a species with this greatest fraction is counted relative to itself. */
    public static boolean isTrace(double peak) {
        return HEADROOM * peak < 1;
    }

    /** Returns the unit of each row of a state, given its greatest magnitude. */
    public double[] units(IntToDoubleFunction peak) {
        double[] units = new double[stateRows()];
        Arrays.setAll(units, i -> i < species ? unitFor(peak.applyAsDouble(i)) : pressureUnit(peak.applyAsDouble(i)));
        if (isCompressible()) {
            // A thin gas needs its pressure to as many digits as its species.
            double densest = Arrays.stream(units, 0, species).max().orElseThrow();
            units[pressure()] = Math.min(units[pressure()], Math.max(densest, FINEST_OF_PRESSURE * units[pressure()]));
        }
        return units;
    }

    /** Returns the units with the headroom for the pressure that a trace has. Its effect on the fractions is judged by them. */
    public double[] withHeadroom(double[] units) {
        double[] loose = units.clone();
        if (hasPressure()) {
            double densest = Arrays.stream(units, 0, species).max().orElseThrow();
            loose[pressure()] = Math.max(
                    units[pressure()],
                    Math.min(HEADROOM * units[pressure()], isCompressible() ? densest : Double.MAX_VALUE));
        }
        return loose;
    }

    /** Returns the power of two in which to count a pressure of this greatest magnitude. */
    public double pressureUnit(double peak) {
        return Layout.powerOfTwo(Math.max(pressureLikeFraction, peak));
    }

    /** Returns the units with those lowered that are far too large for these greatest fractions, unless they are 0. */
    public double[] lowered(double[] units, IntToDoubleFunction peak) {
        double[] lowered = units.clone();
        for (int i = 0; i < balanced(); i++) {
            double most = peak.applyAsDouble(i);
            if (most > 0 && SLACK * unitFor(most) < units[i]) {
                lowered[i] = unitFor(most);
            }
        }
        return lowered;
    }

    /** Returns the errors that a solve in these units may leave. The eliminated species bears those of all others. */
    public double[] errorBounds(double[] units, double tolerance) {
        double[] bounds = new double[units.length];
        Arrays.setAll(bounds, i -> i == eliminated() ? tolerance : units[i] * tolerance);
        return bounds;
    }

    /** Returns sizes by species, raised to the least against which each can be measured. */
    public double[] measurable(double[] sizes) {
        double[] raised = new double[sizes.length];
        Arrays.setAll(raised, i -> Math.max(sizes[i], i == eliminated() ? LEAST_FOR_ELIMINATED : SMALLEST_YARDSTICK));
        return raised;
    }

    /** Returns the change of every row of the state, given that of the block's. */
    Expr[] closed(Expr[] change) {
        return Expr.each(
                stateRows(), i -> i == eliminated() ? eliminatedChange(change) : change[Math.min(i, balanced())]);
    }

    private Expr eliminatedChange(Expr[] change) {
        Expr others = Expr.sum(balanced(), i -> change[i]);
        return isCompressible() ? change[balanced()].minus(others) : others.negated();
    }

    /** Returns a value's derivatives by the block's unknowns, of which the state {@code u} follows. */
    Expr[] slopes(Expr value, Expr[] u) {
        Gradient gradient = new Gradient(value);
        return Expr.each(blockSize(), k -> slope(gradient, u, k));
    }

    Expr slope(Gradient gradient, Expr[] u, int unknown) {
        if (unknown == balanced()) {
            return isCompressible()
                    ? gradient.by(u[pressure()]).plus(gradient.by(u[eliminated()]))
                    : gradient.by(u[pressure()]);
        }
        Expr byEliminated = gradient.by(u[eliminated()]);
        return gradient.by(u[unknown]).minus(byEliminated);
    }

    /** Returns a state's rows as one side of a face. */
    public Carrier.Side side(Expr[] state) {
        return new Carrier.Side(
                Arrays.copyOf(state, species), hasPressure() ? state[pressure()] : state[0].constant(0));
    }
}
