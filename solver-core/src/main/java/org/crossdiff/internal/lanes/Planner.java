package org.crossdiff.internal.lanes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.formula.Trace;
import org.crossdiff.internal.lanes.Partition.Piece;
import org.crossdiff.internal.lanes.Routine.Leg;
import org.crossdiff.internal.lanes.Sketch.Row;
import org.crossdiff.internal.lanes.Sketch.Store;

/** Gives each value of a sketch its place, and each piece of its {@link Partition} a shape. */
final class Planner {
    final List<Step> shared = new ArrayList<>();
    int scratchRows;

    /** Where each port's rows start in a frame, and then the scratch rows. */
    final int[] firstRow;

    private final Sketch sketch;
    private final Trace trace;
    private final Partition partition;

    /** By step, its place among the shared values or its scratch row. */
    private final int[] place;

    private final Deque<Integer> freeRows = new ArrayDeque<>();
    private final Map<Shape, Shape> shapes = new HashMap<>();

    Planner(Sketch sketch) {
        this.sketch = sketch;
        trace = sketch.trace;
        partition = new Partition(sketch);
        firstRow = new int[sketch.ports.size() + 2];
        for (int port = 0; port < sketch.ports.size(); port++) {
            firstRow[port + 1] = firstRow[port] + sketch.ports.get(port).rows;
        }
        firstRow[sketch.ports.size() + 1] = firstRow[sketch.ports.size()];
        place = new int[trace.size()];
        for (Expr number : sketch.numbers) {
            share(number.number());
        }
        BitSet needed = partition.needed;
        for (int number = needed.nextSetBit(0); number >= 0; number = needed.nextSetBit(number + 1)) {
            if (!trace.varies(number) && trace.step(number).op() != Op.INPUT) {
                share(number);
            }
        }
    }

    private void share(int number) {
        Step step = trace.step(number);
        place[number] = shared.size();
        shared.add(new Step(step.op(), sharedAt(step, 0), sharedAt(step, 1), sharedAt(step, 2), step.constant()));
    }

    private int sharedAt(Step step, int operand) {
        return operand < step.op().operands ? place[step.operand(operand)] : 0;
    }

    Leg[] legs(int phase) {
        List<Leg> legs = new ArrayList<>();
        for (int index = 0; index < partition.pieces.size(); index++) {
            if (partition.pieces.get(index).phase() == phase) {
                legs.add(new Wirer(index).leg());
            }
        }
        return legs.toArray(new Leg[0]);
    }

    /** Numbers a piece's steps, ports and operands by their first use, so that like pieces get equal shapes. */
    private final class Wirer {
        private final int index;
        private final Piece piece;
        private final Shape shape = new Shape(sketch.single, sketch.manyRuns, sketch.name);
        private final Map<Integer, Integer> local = new HashMap<>();
        private final List<Integer> ports = new ArrayList<>();
        private final List<Integer> operands = new ArrayList<>();

        Wirer(int index) {
            this.index = index;
            piece = partition.pieces.get(index);
        }

        Leg leg() {
            int stores = 0;
            for (int number : piece.steps()) {
                stores = storeUpTo(number, stores);
                Step step = trace.step(number);
                int[] of = new int[3];
                for (int k = 0; k < step.op().operands; k++) {
                    of[k] = use(step.operand(k));
                }
                define(number, new Step(step.op(), of[0], of[1], of[2], 0));
                if (partition.lastPiece[number] > index) {
                    place[number] = freeRows.isEmpty() ? scratchRows++ : freeRows.pop();
                    shape.store(use(number), operand(sketch.ports.size() + 1, place[number]));
                }
            }
            storeUpTo(Integer.MAX_VALUE, stores);
            int[] wiring = new int[ports.size() + operands.size()];
            for (int k = 0; k < wiring.length; k++) {
                wiring[k] = k < ports.size() ? ports.get(k) : operands.get(k - ports.size());
            }
            Shape known = shapes.putIfAbsent(shape, shape);
            return new Leg(known == null ? shape : known, wiring);
        }

        /** Makes the stores that were written before a step, from {@code first} on, and returns the next. */
        private int storeUpTo(int number, int first) {
            int next = first;
            for (; next < piece.stores().size() && piece.stores().get(next).after() <= number; next++) {
                Store store = piece.stores().get(next);
                Row row = store.row();
                shape.store(use(store.value()), row == null ? Shape.REDUCTION : operand(row.port(), row.index()));
            }
            return next;
        }

        private int use(int held) {
            int number = partition.source(held);
            Integer known = local.get(number);
            if (known != null) {
                return known;
            }
            Step step = trace.step(number);
            return define(number, step.op() == Op.CONSTANT ? step : new Step(Op.INPUT, 0, 0, 0, load(number)));
        }

        private int load(int number) {
            if (!trace.varies(number)) {
                return operand(Shape.NUMBER, place[number]);
            }
            Row row = sketch.inputs.get(number);
            if (row != null) {
                return operand(row.port(), row.index());
            }
            // What the first phase leaves must outlast every other, as they run in any order.
            if (partition.lastPiece[number] == index && partition.phaseOf[number] == piece.phase()) {
                freeRows.push(place[number]);
            }
            return operand(sketch.ports.size(), place[number]);
        }

        private int define(int number, Step step) {
            local.put(number, shape.steps.size());
            shape.steps.add(step);
            return shape.steps.size() - 1;
        }

        private int operand(int port, int row) {
            if (port != Shape.NUMBER && !ports.contains(port)) {
                ports.add(port);
                shape.floatPorts.add(port < sketch.ports.size() ? sketch.ports.get(port).floats : sketch.single);
            }
            shape.operandPorts.add(port == Shape.NUMBER ? Shape.NUMBER : ports.indexOf(port));
            operands.add(port == Shape.NUMBER ? row : firstRow[port] + row);
            return operands.size() - 1;
        }
    }
}
