package org.crossdiff.internal.text;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.PiecewiseField.Product;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Program;
import org.crossdiff.internal.formula.Step;

/** Rewrites a formula as a short sum of products of a formula in space and one in time, where its form allows. */
final class Separation {
    /** Each term costs an array of the mesh's size. */
    private static final int MAX_TERMS = 8;

    /** An exponential is split only if neither factor can grow past the exponential of this. */
    private static final double MAX_EXPONENT = 50;

    /** Stands for a step that cannot be separated. */
    private static final List<Term> MIXED = List.of();

    private final Program program = new Program();
    private final int zero = program.constant(0);
    private final int one = program.constant(1);
    private final Interval[] box;

    /** Two steps of the program. */
    private record Term(int space, int time) {}

    private Separation(Interval[] box) {
        this.box = box;
    }

    /** Returns the terms, valid in a box of space and time, or none. */
    static List<Product> of(Step[] steps, Interval[] box) {
        return new Separation(box).separate(steps);
    }

    private List<Product> separate(Step[] steps) {
        int[] moved = new int[steps.length];
        boolean[] inSpace = new boolean[steps.length];
        boolean[] inTime = new boolean[steps.length];
        List<List<Term>> sums = new ArrayList<>();
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            moved[index] = program.copy(step, moved);
            inTime[index] = step.op() == Op.T;
            inSpace[index] = step.op() == Op.X || step.op() == Op.Y || step.op() == Op.Z;
            boolean separable = true;
            for (int k = 0; k < step.op().operands; k++) {
                int operand = step.operand(k);
                inSpace[index] |= inSpace[operand];
                inTime[index] |= inTime[operand];
                separable &= !sums.get(operand).isEmpty();
            }
            if (inSpace[index] && inTime[index]) {
                sums.add(
                        separable
                                ? combine(step.op(), sums.get(step.a()), sums.get(step.b()), sums.get(step.c()))
                                : MIXED);
            } else {
                sums.add(List.of(inTime[index] ? new Term(one, moved[index]) : new Term(moved[index], one)));
            }
        }
        List<Product> products = new ArrayList<>();
        for (Term term : sums.get(steps.length - 1)) {
            products.add(new Product(
                    new Formula(program.stepsFor(term.space())), new Formula(program.stepsFor(term.time()))));
        }
        return products;
    }

    private List<Term> combine(Op op, List<Term> a, List<Term> b, List<Term> c) {
        return switch (op) {
            case ADD -> sum(a, b);
            case SUBTRACT -> sum(a, negated(b));
            case NEGATE -> negated(a);
            case MULTIPLY -> a.size() == 1 ? each(op, b, a.get(0)) : b.size() == 1 ? each(op, a, b.get(0)) : MIXED;
            case DIVIDE -> b.size() == 1 ? each(op, a, b.get(0)) : MIXED;
            case AND -> a.size() == 1 && b.size() == 1 ? each(op, a, b.get(0)) : MIXED;
            case SQUARE, ABS -> a.size() == 1 ? each(op, a, a.get(0)) : MIXED;
            case IF -> a.size() == 1 ? choice(a.get(0), b, c) : MIXED;
            case EXP, SIN, COS -> ofSum(op, a);
            default -> MIXED;
        };
    }

    /** Applies an operation to the factors in space and to those in time. */
    private List<Term> each(Op op, List<Term> terms, Term other) {
        List<Term> result = new ArrayList<>();
        for (Term term : terms) {
            result.add(
                    new Term(program.add(op, term.space(), other.space()), program.add(op, term.time(), other.time())));
        }
        return result;
    }

    private List<Term> negated(List<Term> terms) {
        return each(Op.MULTIPLY, terms, new Term(program.constant(-1), one));
    }

    private List<Term> choice(Term condition, List<Term> then, List<Term> otherwise) {
        List<Term> terms = new ArrayList<>();
        for (Term term : then) {
            terms.add(new Term(pick(condition.space(), term.space(), zero), pick(condition.time(), term.time(), zero)));
        }
        for (Term term : otherwise) {
            terms.add(new Term(pick(condition.space(), zero, term.space()), term.time()));
            terms.add(new Term(pick(condition.space(), term.space(), zero), pick(condition.time(), zero, term.time())));
        }
        return sum(List.of(), terms);
    }

    private int pick(int condition, int then, int otherwise) {
        return condition == one || then == otherwise ? then : program.add(Op.IF, condition, then, otherwise);
    }

    /** The addition theorems. */
    private List<Term> ofSum(Op op, List<Term> terms) {
        int space = zero;
        int time = zero;
        for (Term term : terms) {
            int product = program.add(Op.MULTIPLY, term.space(), term.time());
            if (program.isConstant(term.time())) {
                space = program.add(Op.ADD, space, product);
            } else if (program.isConstant(term.space())) {
                time = program.add(Op.ADD, time, product);
            } else {
                return MIXED;
            }
        }
        if (op == Op.EXP) {
            return isTame(space) && isTame(time)
                    ? List.of(new Term(program.add(op, space), program.add(op, time)))
                    : MIXED;
        }
        int sine = program.add(Op.SIN, space);
        int cosine = program.add(Op.COS, space);
        return List.of(
                new Term(op == Op.SIN ? sine : cosine, program.add(Op.COS, time)),
                new Term(op == Op.SIN ? cosine : program.add(Op.NEGATE, sine), program.add(Op.SIN, time)));
    }

    private boolean isTame(int exponent) {
        return new Formula(program.stepsFor(exponent)).bound(box).high() <= MAX_EXPONENT;
    }

    /** Terms that share a factor become one. */
    private List<Term> sum(List<Term> first, List<Term> second) {
        List<Term> terms = new ArrayList<>(first);
        for (Term term : second) {
            if (term.space() != zero && term.time() != zero) {
                addTo(terms, term);
            }
        }
        return terms.size() <= MAX_TERMS ? terms : MIXED;
    }

    private void addTo(List<Term> terms, Term term) {
        for (int index = 0; index < terms.size(); index++) {
            Term known = terms.get(index);
            if (known.time() == term.time()) {
                terms.set(index, new Term(program.add(Op.ADD, known.space(), term.space()), term.time()));
                return;
            }
            if (known.space() == term.space()) {
                terms.set(index, new Term(term.space(), program.add(Op.ADD, known.time(), term.time())));
                return;
            }
        }
        terms.add(term);
    }
}
