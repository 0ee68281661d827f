package org.crossdiff.internal.lanes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.formula.Trace;
import org.crossdiff.internal.lanes.Sketch.Store;
import org.jspecify.annotations.Nullable;

/** Drops the steps that a sketch does not need, and deals the rest into loops that the JIT compiler can digest. */
final class Partition {
    /** What {@link Sketch#budget} is cut to on the API, where C2 would stop inlining in a longer loop, and box. */
    private static final int MOST_ON_API = 50;

    /** Loops in single precision have none of the operations that take the API several calls. */
    private static final int MOST_SINGLE_ON_API = 84;

    /** After some fifty calls of the API, JDK 17's C2 puts off its inlining, and boxes a conversion that it has begun. */
    private static final int MOST_CONVERTING_ON_API = 46;

    /** By step: whether it is needed, its phase, and the last piece that uses it. */
    final BitSet needed = new BitSet();

    final int[] phaseOf;
    final int[] lastPiece;
    final List<Piece> pieces = new ArrayList<>();

    private final Sketch sketch;
    private final Trace trace;

    /** The steps and stores of all phases in the order of their running, a store as its number's complement. */
    private final List<Integer> items = new ArrayList<>();

    private final Set<Sketch.Row> written = new HashSet<>();
    private final BitSet walls = new BitSet();
    private final BitSet stages = new BitSet();
    private final BitSet cuts = new BitSet();
    private final int[] lastItem;
    private final int[] seen;
    private int stamp;

    /** What one loop computes and stores. */
    record Piece(int phase, List<Integer> steps, List<Store> stores) {}

    Partition(Sketch sketch) {
        this.sketch = sketch;
        trace = sketch.trace;
        phaseOf = new int[trace.size()];
        lastItem = new int[trace.size()];
        lastPiece = new int[trace.size()];
        seen = new int[trace.size()];
        findPhases();
        int[] starts = new int[sketch.phases + 1];
        for (int phase = 0; phase < sketch.phases; phase++) {
            listItems(phase);
            starts[phase + 1] = items.size();
        }
        for (int phase = 0; phase < sketch.phases; phase++) {
            split(phase, starts[phase], starts[phase + 1], List.of(walls, stages, cuts));
        }
    }

    /** Returns the step that holds a value, looking through the barriers that only derivatives heed. */
    int source(int number) {
        int source = number;
        while (trace.step(source).op() == Op.HELD) {
            source = trace.step(source).a();
        }
        return source;
    }

    /** A step runs in the first phase if it was written there, or if several phases need it. */
    private void findPhases() {
        for (Store store : sketch.stores) {
            need(source(store.value()), store.phase());
        }
        for (int number = needed.length() - 1; number >= 0; number = needed.previousSetBit(number - 1)) {
            if (number < sketch.firstPhaseEnd) {
                phaseOf[number] = 0;
            }
            Step step = trace.step(number);
            for (int k = 0; k < step.op().operands; k++) {
                need(source(step.operand(k)), phaseOf[number]);
            }
        }
    }

    private void need(int number, int phase) {
        phaseOf[number] = needed.get(number) && phaseOf[number] != phase ? 0 : phase;
        needed.set(number);
    }

    private void listItems(int phase) {
        int store = 0;
        for (int number = 0; number <= trace.size(); number++) {
            for (; store < sketch.stores.size() && sketch.stores.get(store).after() == number; store++) {
                if (sketch.stores.get(store).phase() == phase) {
                    addItem(~store);
                }
            }
            if (trace.isWallBefore(number)) {
                walls.set(items.size());
            }
            if (trace.isStageBefore(number)) {
                stages.set(items.size());
            }
            if (trace.isCutBefore(number)) {
                cuts.set(items.size());
            }
            if (needed.get(number)
                    && phaseOf[number] == phase
                    && trace.varies(number)
                    && trace.step(number).op() != Op.INPUT) {
                addItem(number);
            }
        }
    }

    private void addItem(int item) {
        for (int operand : operands(item)) {
            lastItem[operand] = items.size();
            if (trace.step(operand).op() == Op.INPUT && written.contains(sketch.inputs.get(operand))) {
                throw new IllegalStateException("a row is used after it has been stored");
            }
        }
        if (item < 0 && sketch.stores.get(~item).row() != null) {
            written.add(sketch.stores.get(~item).row());
        }
        items.add(item);
    }

    private int[] operands(int item) {
        if (item < 0) {
            return new int[] {source(sketch.stores.get(~item).value())};
        }
        Step step = trace.step(item);
        int[] operands = new int[step.op().operands];
        for (int k = 0; k < operands.length; k++) {
            operands[k] = source(step.operand(k));
        }
        return operands;
    }

    /** Splits a range that is too long at every mark of the first kind, and so on; and failing marks, where it is full. */
    private void split(int phase, int from, int to, List<BitSet> marks) {
        int first = from;
        boolean whole = endOfPiece(from, to) == to;
        while (first < to) {
            int end;
            if (whole || marks.isEmpty()) {
                end = endOfPiece(first, to);
                addPiece(phase, first, end);
            } else {
                int mark = marks.get(0).nextSetBit(first + 1);
                end = mark < 0 ? to : Math.min(to, mark);
                split(phase, first, end, marks.subList(1, marks.size()));
            }
            first = end;
        }
    }

    /** A piece ends with the budget, or where operations that have a form in lanes meet those that have none. */
    private int endOfPiece(int from, int end) {
        int weight = 0;
        int budget = Intrinsics.Access.IS_OPEN
                ? sketch.budget
                : Math.min(sketch.budget, sketch.single ? MOST_SINGLE_ON_API : MOST_ON_API);
        boolean inLanes = true;
        stamp++;
        for (int at = from; at < end; at++) {
            int item = items.get(at);
            boolean fits =
                    item < 0 ? inLanes : VectorWriter.supports(trace.step(item).op());
            weight += weigh(item) + (item >= 0 && lastItem[item] >= end ? 1 : 0);
            if (converts(item)) {
                weight++;
                budget = Intrinsics.Access.IS_OPEN ? budget : MOST_CONVERTING_ON_API;
            }
            if (at > from && (fits != inLanes || walls.get(at) || weight > budget)) {
                return at;
            }
            inLanes = fits;
        }
        return end;
    }

    /** Counts an item, and those of its operands that the piece has yet to load. */
    private int weigh(int item) {
        int weight = 1;
        for (int operand : operands(item)) {
            if (seen[operand] != stamp) {
                weight++;
            }
            seen[operand] = stamp;
        }
        if (item >= 0) {
            seen[item] = stamp;
        }
        return weight;
    }

    /** Returns whether an item, or the loading of its operands, changes the type of a vector. */
    private boolean converts(int item) {
        Sketch.Row stored = item < 0 ? sketch.stores.get(~item).row() : null;
        if (sketch.single) {
            return item < 0 && stored == null;
        }
        boolean converts = holdsFloats(stored);
        for (int operand : operands(item)) {
            converts |= holdsFloats(sketch.inputs.get(operand));
        }
        return converts;
    }

    private boolean holdsFloats(Sketch.@Nullable Row row) {
        return row != null && sketch.ports.get(row.port()).floats;
    }

    private void addPiece(int phase, int from, int to) {
        Piece piece = new Piece(phase, new ArrayList<>(), new ArrayList<>());
        for (int item : items.subList(from, to)) {
            if (item < 0) {
                piece.stores.add(sketch.stores.get(~item));
            } else {
                piece.steps.add(item);
            }
            for (int operand : operands(item)) {
                lastPiece[operand] = pieces.size();
            }
        }
        pieces.add(piece);
    }
}
