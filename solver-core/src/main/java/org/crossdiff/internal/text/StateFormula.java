package org.crossdiff.internal.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Program;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.model.Field;
import org.crossdiff.model.Law;
import org.crossdiff.model.Mixture;

/**
 * A formula in the fractions. Its largest parts in x, y, z and t alone are set apart as coefficients, so that they can be averaged
 * over cells and steps like any field.
 */
public final class StateFormula implements Law {
    /** Inputs below this are species, and the others coefficients. */
    public static final int FIRST_COEFFICIENT = Mixture.MAX_SPECIES;

    private final Step[] steps;
    private final List<Field> coefficients;
    private final String label;

    private StateFormula(Step[] steps, List<Field> coefficients, String label) {
        this.steps = steps;
        this.coefficients = coefficients;
        this.label = label;
    }

    /** The label stands for the formula in messages. */
    public static StateFormula of(Formula formula, String label) {
        Splitter splitter = new Splitter(formula.steps());
        Step[] steps = splitter.split();
        return new StateFormula(
                steps,
                splitter.parts.keySet().stream()
                        .<Field>map(part -> new Formula(splitter.whole.stepsFor(part)))
                        .toList(),
                label);
    }

    /** Returns a field as a law that ignores the fractions. */
    public static StateFormula ofField(Field field) {
        return new StateFormula(new Step[] {input(FIRST_COEFFICIENT)}, List.of(field), "");
    }

    public List<Step> steps() {
        return List.of(steps);
    }

    public List<Field> coefficients() {
        return coefficients;
    }

    public String label() {
        return label;
    }

    @Override
    public double at(double[] fractions, double x, double y, double z, double t) {
        return at(
                fractions,
                coefficients.stream().mapToDouble(field -> field.at(x, y, z, t)).toArray());
    }

    /** Takes the values of the coefficients. */
    public double at(double[] fractions, double[] given) {
        double[] values = new double[steps.length];
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            int input = (int) step.constant();
            values[index] = switch (step.op()) {
                case CONSTANT -> step.constant();
                case INPUT -> input < FIRST_COEFFICIENT ? fractions[input] : given[input - FIRST_COEFFICIENT];
                default -> step.op().apply(values[step.a()], values[step.b()], values[step.c()]);
            };
        }
        return values[steps.length - 1];
    }

    @Override
    public boolean variesInTime() {
        return coefficients.stream().anyMatch(Field::variesInTime);
    }

    @Override
    public boolean variesInSpace() {
        return coefficients.stream().anyMatch(Field::variesInSpace);
    }

    @Override
    public StateFormula over(double divisor) {
        return new StateFormula(
                new Formula(steps).over(Formula.constant(divisor)).steps(), coefficients, label);
    }

    private static Step input(int number) {
        return new Step(Op.INPUT, 0, 0, 0, number);
    }

    private static final class Splitter {
        private final Step[] steps;
        private final Program whole = new Program();
        private final Program core = new Program();
        private final int[] inWhole;
        private final int[] inCore;
        private final boolean[] ofState;

        /** By step of the whole, its number as a coefficient. */
        private final Map<Integer, Integer> parts = new LinkedHashMap<>();

        Splitter(Step[] steps) {
            this.steps = steps;
            inWhole = new int[steps.length];
            inCore = new int[steps.length];
            ofState = new boolean[steps.length];
        }

        Step[] split() {
            for (int index = 0; index < steps.length; index++) {
                Step step = steps[index];
                inWhole[index] = whole.copy(step, inWhole);
                ofState[index] = step.op() == Op.INPUT
                        || IntStream.range(0, step.op().operands).anyMatch(k -> ofState[step.operand(k)]);
                if (ofState[index]) {
                    inCore[index] = step.op() == Op.INPUT
                            ? core.copy(step, inCore)
                            : step.op() == Op.IF && !ofState[step.a()]
                                    ? blend(step)
                                    : core.add(
                                            step.op(),
                                            operand(step.a()),
                                            operand(step.operand(Math.min(1, step.op().operands - 1))),
                                            operand(step.operand(step.op().operands - 1)));
                }
            }
            return core.stepsFor(operand(steps.length - 1));
        }

        /** A condition that holds in a share of a cell or a step gives that share of its branch. */
        private int blend(Step choice) {
            int share = coefficient(whole.add(Op.IF, inWhole[choice.a()], whole.constant(1), whole.constant(0)));
            return core.add(
                    Op.ADD,
                    weighted(share, choice.b()),
                    weighted(core.add(Op.SUBTRACT, core.constant(1), share), choice.c()));
        }

        private int weighted(int share, int branch) {
            return core.add(Op.IF, share, core.add(Op.MULTIPLY, share, operand(branch)), core.constant(0));
        }

        private int operand(int index) {
            return ofState[index] ? inCore[index] : coefficient(inWhole[index]);
        }

        private int coefficient(int part) {
            if (whole.isConstant(part)) {
                return core.constant(whole.step(part).constant());
            }
            parts.putIfAbsent(part, parts.size());
            return core.copy(input(FIRST_COEFFICIENT + parts.getOrDefault(part, 0)), inCore);
        }
    }
}
