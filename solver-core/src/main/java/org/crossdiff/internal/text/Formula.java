package org.crossdiff.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.PiecewiseField;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Program;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.model.Region;
import org.jspecify.annotations.Nullable;

/** A formula in x, y, z and t. It is a flat list of steps, so that no length of formula can overflow the stack. */
public final class Formula implements PiecewiseField {
    /** The most characters in a formula. */
    public static final int MAX_LENGTH = 100_000;

    /** The deepest nesting of brackets, calls and powers. */
    public static final int MAX_DEPTH = 200;

    private static final int TIME = 1 << 3;

    /** Boundary values and rates are evaluated in the time loop, which must not allocate. */
    private static final ThreadLocal<double[]> REGISTERS = new ThreadLocal<>();

    private final Step[] steps;
    private final int variables;
    private final boolean smooth;
    private final boolean namesSpecies;

    Formula(Step[] steps) {
        int used = 0;
        boolean breaks = false;
        for (Step step : steps) {
            used |= step.op().operands == 0 && step.op() != Op.CONSTANT && step.op() != Op.INPUT
                    ? 1 << variable(step.op())
                    : 0;
            breaks |= step.op().breaks();
        }
        this.steps = steps;
        this.variables = used;
        this.smooth = !breaks;
        namesSpecies = Arrays.stream(steps).anyMatch(step -> step.op() == Op.INPUT);
    }

    /** Reads a formula, or throws {@link FormulaException}. */
    public static Formula parse(String text) {
        return parse(text, Map.of());
    }

    /** The same for a formula that may name some others. */
    public static Formula parse(String text, Map<String, Formula> given) {
        return parse(text, given::get, List.of());
    }

    /** The same if it may name species too. Such a formula has no values or bounds; make it a {@link StateFormula}. */
    public static Formula parse(String text, Function<String, @Nullable Formula> given, List<String> species) {
        return new Parser(text, given, species).parse();
    }

    public boolean namesSpecies() {
        return namesSpecies;
    }

    /** Returns whether it is the same everywhere, always and at any fractions. */
    public boolean isConstant() {
        return variables == 0 && !namesSpecies;
    }

    Step[] steps() {
        return steps;
    }

    public static Formula constant(double value) {
        return new Formula(new Step[] {Step.constant(value)});
    }

    /** Returns every name that a formula may use. */
    public static List<String> names() {
        return Parser.names();
    }

    /** Returns the points at which the formula is not 0, allowing in comparisons for the rounding of coordinates. */
    public Region asRegion() {
        return new Condition(this, steps);
    }

    /** Returns the formula in x as the area of a duct. */
    public DoubleUnaryOperator asArea() {
        return new AreaFormula(this, constant(1).over(this));
    }

    public Formula over(Formula divisor) {
        Program program = new Program();
        int dividend = copyInto(program);
        return new Formula(program.stepsFor(program.add(Op.DIVIDE, dividend, divisor.copyInto(program))));
    }

    /** Returns the step that has the formula's value. */
    int copyInto(Program program) {
        int[] moved = new int[steps.length];
        for (int index = 0; index < steps.length; index++) {
            moved[index] = program.copy(steps[index], moved);
        }
        return moved[steps.length - 1];
    }

    @Override
    public double at(double x, double y, double z, double t) {
        return evaluate(x, y, z, t)[steps.length - 1];
    }

    /** Returns the value of each step, in an array that this thread's next evaluation overwrites. */
    double[] evaluate(double x, double y, double z, double t) {
        double[] values = REGISTERS.get();
        if (values == null || values.length < steps.length) {
            values = new double[2 * steps.length];
            REGISTERS.set(values);
        }
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            values[index] = switch (step.op()) {
                case CONSTANT -> step.constant();
                case X -> x;
                case Y -> y;
                case Z -> z;
                case T -> t;
                default -> step.op().apply(values[step.a()], values[step.b()], values[step.c()]);
            };
        }
        return values;
    }

    @Override
    public boolean variesInTime() {
        return (variables & TIME) != 0;
    }

    @Override
    public int axes() {
        return variables & ~TIME;
    }

    @Override
    public boolean isSmooth() {
        return smooth;
    }

    @Override
    public Interval bound(Interval[] box) {
        return bounds(box)[steps.length - 1];
    }

    @Override
    public Interval slope(Interval[] box, Interval[] direction) {
        return slope(box, direction, true);
    }

    @Override
    public Interval slopeBetweenBreaks(Interval[] box, Interval[] direction) {
        return slope(box, direction, false);
    }

    @Override
    public List<Product> products(Interval[] box) {
        return Separation.of(steps, box);
    }

    private Interval slope(Interval[] box, Interval[] direction, boolean withJumps) {
        Interval[] values = bounds(box);
        Interval[] slopes = new Interval[steps.length];
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            slopes[index] = switch (step.op()) {
                case CONSTANT -> Interval.ZERO;
                case T -> time(direction);
                case X, Y, Z -> direction[variable(step.op())];
                default ->
                    withJumps
                            ? Bounds.slope(step, values[index], values, slopes)
                            : Bounds.slopeBetweenBreaks(step, values[index], values, slopes);
            };
        }
        return slopes[steps.length - 1];
    }

    @Override
    public Formula within(Interval[] box) {
        Interval[] values = bounds(box);
        if (values[steps.length - 1].isPoint()) {
            return constant(values[steps.length - 1].low());
        }
        int[] taken = Branches.taken(steps, values);
        boolean simpler = false;
        for (int index = 0; index < steps.length && !simpler; index++) {
            Step step = steps[index];
            simpler = (values[index].isPoint() && step.op() != Op.CONSTANT) || taken[index] >= 0;
        }
        return simpler ? pruned(values, taken) : this;
    }

    @Override
    public List<PiecewiseField> switches() {
        if (smooth) {
            return List.of();
        }
        Program program = new Program();
        int[] moved = new int[steps.length];
        Set<Integer> levels = new LinkedHashSet<>();
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            moved[index] = program.copy(step, moved);
            int a = moved[step.a()];
            int b = moved[step.b()];
            if (step.op() == Op.ABS) {
                levels.add(a);
            } else if (step.op() == Op.FLOOR) {
                levels.add(program.add(Op.SIN, program.add(Op.MULTIPLY, program.constant(Math.PI), a)));
            } else if (step.op().breaks()) {
                levels.add(program.add(Op.SUBTRACT, Math.min(a, b), Math.max(a, b)));
            }
        }
        List<PiecewiseField> switches = new ArrayList<>();
        for (int level : levels) {
            switches.add(new Formula(program.stepsFor(level)));
        }
        return switches;
    }

    private Formula pruned(Interval[] values, int[] taken) {
        Program program = new Program();
        int[] moved = new int[steps.length];
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            int chosen = taken[index];
            if (values[index].isPoint()) {
                moved[index] = program.constant(values[index].low());
            } else if (chosen < 0) {
                moved[index] = program.copy(step, moved);
            } else {
                boolean flips = step.op() == Op.ABS && values[chosen].low() < 0;
                moved[index] = flips ? program.add(Op.NEGATE, moved[chosen]) : moved[chosen];
            }
        }
        return new Formula(program.stepsFor(moved[steps.length - 1]));
    }

    private Interval[] bounds(Interval[] box) {
        Interval[] values = new Interval[steps.length];
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            values[index] = switch (step.op()) {
                case CONSTANT -> Interval.of(step.constant());
                case T -> time(box);
                case X, Y, Z -> box[variable(step.op())];
                default -> Bounds.value(step.op(), values[step.a()], values[step.b()], values[step.c()]);
            };
        }
        return values;
    }

    private static Interval time(Interval[] box) {
        return box.length > 3 ? box[3] : Interval.ZERO;
    }

    static int variable(Op op) {
        return op == Op.X ? 0 : op == Op.Y ? 1 : op == Op.Z ? 2 : 3;
    }
}
