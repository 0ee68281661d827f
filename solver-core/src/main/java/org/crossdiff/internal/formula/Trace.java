package org.crossdiff.internal.formula;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The record of a calculation on {@link Expr}s, in the order in which it was written. For one thread. */
public final class Trace {
    private final Program program = new Program();
    private final BitSet varying = new BitSet();
    private final BitSet walls = new BitSet();
    private final BitSet stages = new BitSet();
    private final BitSet cuts = new BitSet();
    private final Map<Integer, Supplier<List<Slope>>> slopes = new HashMap<>();
    private int inputs;

    public Expr constant(double value) {
        return new Expr(this, program.constant(value));
    }

    /** Returns a new input that differs from lane to lane. */
    public Expr variable() {
        Expr variable = parameter();
        varying.set(variable.number());
        return variable;
    }

    /** Returns a new input that is the same in all lanes, as is then whatever follows from such inputs alone. */
    public Expr parameter() {
        return new Expr(this, program.intern(new Step(Op.INPUT, 0, 0, 0, inputs++)));
    }

    /**
     * Begins a stage of the calculation. One that is too long for a loop is split at all its stages, and a stage that is
     * still too long at all its {@link #cut}s. Parts that then look alike share their machine code.
     */
    public void stage() {
        stages.set(program.size());
    }

    public void cut() {
        cuts.set(program.size());
    }

    /** Ends a loop here in any case, so that a part that is dear to compile has one loop for all its uses. */
    void wall() {
        walls.set(program.size());
    }

    public int size() {
        return program.size();
    }

    public Step step(int number) {
        return program.step(number);
    }

    public boolean varies(int number) {
        return varying.get(number);
    }

    public boolean isWallBefore(int number) {
        return walls.get(number);
    }

    public boolean isStageBefore(int number) {
        return stages.get(number);
    }

    public boolean isCutBefore(int number) {
        return cuts.get(number);
    }

    /** Applies an operation as it stands. Operands that it lacks are ignored. */
    Expr apply(Op op, Expr a, Expr b, Expr c) {
        int known = program.size();
        int number = program.add(op, a.number(), b.number(), c.number());
        if (number >= known) {
            Step step = program.step(number);
            for (int k = 0; k < step.op().operands; k++) {
                varying.set(number, varying.get(number) || varying.get(step.operand(k)));
            }
        }
        return new Expr(this, number);
    }

    Expr hold(Expr value, Supplier<List<Slope>> given) {
        int number = program.intern(new Step(Op.HELD, value.number(), 0, 0, slopes.size()));
        varying.set(number);
        slopes.put(number, given);
        return new Expr(this, number);
    }

    List<Slope> givenSlopes(int held) {
        return slopes.getOrDefault(held, List::of).get();
    }
}
