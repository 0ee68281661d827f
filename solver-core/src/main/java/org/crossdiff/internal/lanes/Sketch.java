package org.crossdiff.internal.lanes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Trace;
import org.jspecify.annotations.Nullable;

/**
 * A calculation on one lane, being written down: its ports, its numbers and what it stores. A {@link Call} supplies the
 * ports, and likewise the numbers, in the order in which they are declared here.
 *
 * <p>A row may be both read and written, through one port or two, if nothing uses it after it is stored.
 */
public final class Sketch {
    final Trace trace = new Trace();
    final boolean single;
    final String name;
    final List<Port> ports = new ArrayList<>();
    final List<Expr> numbers = new ArrayList<>();
    final List<Store> stores = new ArrayList<>();

    /** By step, the row that an input stands for. */
    final Map<Integer, Row> inputs = new HashMap<>();

    /** The size of the trace where the first phase ends. */
    int firstPhaseEnd = Integer.MAX_VALUE;

    int phases = 1;
    boolean manyRuns;

    /** The most loads, operations and stores in a loop. C2's time grows faster than that number. */
    int budget = 50;

    /** One row of a port. */
    record Row(int port, int index) {
        // Written out because the generated methods take tens of milliseconds to link at start-up.
        @Override
        public boolean equals(Object other) {
            return other instanceof Row row && port == row.port && index == row.index;
        }

        @Override
        public int hashCode() {
            return 31 * index + port;
        }
    }

    /** A value to store, or with no row to reduce, once the steps before {@code after} are done. */
    record Store(int value, @Nullable Row row, int after, int phase) {}

    /** Rows of {@link Aligned} arrays that share an offset. */
    public final class Port {
        final boolean floats;

        /** One more than the highest row in use. */
        int rows;

        private final int index;
        private final Map<Integer, Expr> read = new HashMap<>();

        private Port(boolean floats) {
            this.floats = floats;
            index = ports.size();
            ports.add(this);
        }

        public Expr get(int row) {
            Expr value = read.get(row);
            if (value == null) {
                value = trace.variable();
                read.put(row, value);
                inputs.put(value.number(), row(row));
            }
            return value;
        }

        public Expr get() {
            return get(0);
        }

        public Expr[] first(int count) {
            return Expr.each(count, this::get);
        }

        /** Returns a block whose entry (i, j) is row i size + j. */
        public Expr[][] block(int size) {
            Expr[][] block = new Expr[size][];
            Arrays.setAll(block, i -> Expr.each(size, j -> get(i * size + j)));
            return block;
        }

        public void set(int row, Expr value) {
            stores.add(new Store(value.number(), row(row), trace.size(), phases - 1));
        }

        public void set(Expr value) {
            set(0, value);
        }

        private Row row(int row) {
            rows = Math.max(rows, row + 1);
            return new Row(index, row);
        }
    }

    Sketch(boolean single, String name) {
        this.name = name;
        this.single = single;
    }

    public Port doubles() {
        if (single) {
            throw new IllegalStateException("a calculation in single precision has no rows of doubles");
        }
        return new Port(false);
    }

    public Port floats() {
        return new Port(true);
    }

    /** Declares a value that is the same in all lanes. */
    public Expr number() {
        Expr number = trace.parameter();
        numbers.add(number);
        return number;
    }

    public Expr[] numbers(int count) {
        return Expr.each(count, k -> number());
    }

    public Expr constant(double value) {
        return trace.constant(value);
    }

    /** Allows longer loops, which run faster but share less code, where much time is spent. */
    public void allowLoopsOf(int items) {
        budget = items;
    }

    /** Allows {@link Call#runMany}, at the price of a few instructions in each turn of a loop. */
    public void takeManyRuns() {
        manyRuns = true;
    }

    /** See {@link Trace#stage}. */
    public void stage() {
        trace.stage();
    }

    public void cut() {
        trace.cut();
    }

    /**
     * Has the call return, in single precision, the largest magnitude of a value, or NaN if one is not finite. In double
     * precision it returns the sum, whose rounding depends on the width of the vectors, and so must decide no result.
     */
    public void reduce(Expr value) {
        stores.add(new Store(value.number(), null, trace.size(), phases - 1));
    }

    /** Begins a part that is run only on request, after the first, whose values it may use. Returns its number. */
    public int nextPhase() {
        firstPhaseEnd = Math.min(firstPhaseEnd, trace.size());
        return phases++;
    }
}
