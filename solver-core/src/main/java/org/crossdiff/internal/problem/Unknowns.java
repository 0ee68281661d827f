package org.crossdiff.internal.problem;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;

/**
 * What is solved for in each cell: how many numbers, how they are tied together, in which units they are counted and
 * how they may change.
 *
 * <p>A state holds the fractions of all species. They sum to 1, so the last is eliminated: it has no equation, and any
 * change, flow or amount of it is minus the sum of the others'.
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

    private final int species;

    public Unknowns(int species) {
        this.species = species;
    }

    /** Returns the number of fractions, which are the first rows of a state. */
    public int species() {
        return species;
    }

    public int stateRows() {
        return species;
    }

    /** Returns the number of equations in a cell, which is that of the rows of a correction. */
    public int blockSize() {
        return balanced();
    }

    /** Returns how many species have a balance of their own. They come first, in a state and in the block. */
    public int balanced() {
        return species - 1;
    }

    /** Returns the species that is what the others leave. */
    public int eliminated() {
        return species - 1;
    }

    public TermSizes sizes(boolean reacts) {
        return new TermSizes(stateRows(), blockSize(), reacts);
    }

    /** Returns any species' part in a change or a flow, given those of the balanced species. */
    public double partOf(int wanted, double[] amounts) {
        if (wanted != eliminated()) {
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

    /** The same for one axis of the flux vectors {@code [species][axis][cell]} in a range of cells. */
    public void close(double[][][] vectors, int axis, int from, int to) {
        double[] rest = vectors[eliminated()][axis];
        Arrays.fill(rest, from, to, 0);
        for (int i = 0; i < balanced(); i++) {
            double[] own = vectors[i][axis];
            for (int cell = from; cell < to; cell++) {
                rest[cell] -= own[cell];
            }
        }
    }

    /** Returns the eliminated species' part at one position of a field that has the block's rows, each in its unit. */
    public double eliminatedAt(float[][] field, double[] units, int position) {
        double rest = 0;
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

    /** Returns the unit of each row of a state, given the species' greatest fractions. */
    public double[] units(IntToDoubleFunction peak) {
        double[] units = new double[stateRows()];
        Arrays.setAll(units, i -> unitFor(peak.applyAsDouble(i)));
        return units;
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
        return Expr.each(stateRows(), i -> i == eliminated() ? Expr.sum(change).negated() : change[i]);
    }

    /** Returns a value's derivatives by the block's unknowns, of which the state {@code u} follows. */
    Expr[] slopes(Expr value, Expr[] u) {
        Gradient gradient = new Gradient(value);
        return Expr.each(blockSize(), k -> slope(gradient, u, k));
    }

    Expr slope(Gradient gradient, Expr[] u, int unknown) {
        Expr byEliminated = gradient.by(u[eliminated()]);
        return gradient.by(u[unknown]).minus(byEliminated);
    }
}
