package org.crossdiff.internal.physics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;

/**
 * A user's {@link Law} in the solver's order of species. Where it is invalid, as it may be at a trial state, the solver takes a tame
 * value in its place and notes that the solution must be looked at.
 */
public final class StateLaw {
    /** How far a state is moved to see that a law is invalid only within the solver's error, in tolerances. */
    private static final double BENEFIT_OF_DOUBT = 10;

    public final Kind kind;
    public final List<Integer> inMixture;

    /** Whether the state holds concentrations, which must be divided by their sum. */
    public final boolean normalises;

    public final List<Field> coefficients;
    private final Law law;
    public final String name;

    /** The power of two, or the friction, in which the solver takes the value; and what it takes for an invalid one. */
    private double unit = 1;

    private double substitute;
    private volatile boolean doubted;

    public enum Kind {
        FRICTION,
        DIFFUSIVITY,
        RATE,
        FLUX
    }

    /** A law that has no label of its own is named by the setting. */
    public StateLaw(Kind kind, Law law, String setting, List<Integer> inMixture, boolean normalises) {
        this.kind = kind;
        this.law = law;
        this.inMixture = inMixture;
        this.normalises = normalises;
        name = law instanceof StateFormula formula && !formula.label().isEmpty() ? formula.label() : setting;
        coefficients = law instanceof StateFormula formula
                ? formula.coefficients()
                : isOfPair() || !(law.variesInSpace() || law.variesInTime())
                        ? List.of()
                        : Stream.of("x", "y", "z", "t")
                                .<Field>map(axis -> (axis.equals("t") ? law.variesInTime() : law.variesInSpace())
                                        ? Formula.parse(axis)
                                        : Field.constant(0))
                                .toList();
        if (isOfPair() && !coefficients.isEmpty()) {
            throw new InvalidInputException(
                    setting,
                    "a pair's law depends on the fractions alone; remove x, y, z and t, and let a material's tortuosity vary in space");
        }
    }

    public boolean isOfPair() {
        return kind == Kind.FRICTION || kind == Kind.DIFFUSIVITY;
    }

    /** Returns the steps of its formula; none for a function. */
    public List<Step> steps() {
        return law instanceof StateFormula formula ? formula.steps() : List.of();
    }

    public double unit() {
        return unit;
    }

    public double substitute() {
        return substitute;
    }

    public void countIn(double unit, double substitute) {
        this.unit = unit;
        this.substitute = substitute;
    }

    /** Returns the law's value, or a pair's friction, at a state and at some values of the coefficients. */
    public double at(double[] u, double[] given) {
        double total = normalises ? Arrays.stream(u, 0, inMixture.size()).sum() : 1;
        double[] fractions = new double[inMixture.size()];
        for (int i = 0; i < fractions.length; i++) {
            fractions[inMixture.get(i)] = u[i] / total;
        }
        double value = law instanceof StateFormula formula
                ? formula.at(fractions, given)
                : given.length == 0
                        ? law.at(fractions, 0, 0, 0, 0)
                        : law.at(fractions, given[0], given[1], given[2], given[3]);
        return kind == Kind.DIFFUSIVITY ? 1 / value : value;
    }

    public boolean admits(double value) {
        return Double.isFinite(value) && (kind == Kind.FLUX || value > 0 || (kind == Kind.RATE && value == 0));
    }

    public void doubt() {
        if (!doubted) {
            doubted = true;
        }
    }

    /** Returns whether it has been invalid at any state since this was last asked. */
    public boolean takeDoubt() {
        boolean was = doubted;
        doubted = false;
        return was;
    }

    /** Returns whether it is invalid at a state, and all round that as far as the solver may be off. No friction may vanish. */
    public boolean failsAt(double[] u, double[] given, double tolerance) {
        int species = inMixture.size();
        double[] own = Arrays.copyOf(u, species);
        double value = at(own, given);
        if (isOfPair() && value == 0) {
            return true;
        }
        return !admits(value)
                && IntStream.range(0, species)
                        .noneMatch(i -> admits(at(
                                Compositions.towards(own, Compositions.pure(species, i), BENEFIT_OF_DOUBT * tolerance),
                                given)));
    }

    /** Says what is wrong at a state, which the caller puts in words with its place. */
    public String fault(double[] u, double[] given, String where) {
        double value = kind == Kind.DIFFUSIVITY ? 1 / at(u, given) : at(u, given);
        return name + " is " + (Double.isNaN(value) ? "undefined" : (float) value) + " " + where + "; keep it "
                + (isOfPair() ? "positive and finite" : kind == Kind.RATE ? "finite and not negative" : "finite")
                + " at the fractions that the run reaches";
    }
}
