package org.crossdiff.internal.lanes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;

/**
 * A {@link Shape} as a sequence of loops of one operation each. All shapes share some fifteen of those, so they cost
 * little to compile, but run several times slower than the shape's own loop. They give the same bits.
 *
 * <p>The rows of its frame are the shape's operands, and then constants and intermediate values. Its ports are the
 * shape's, and then one for the rows that the plan adds, among which are those that spread a number over the lanes.
 */
final class StepPlan {
    private static final Map<Shape, Loop> SINGLE_STEPS = new ConcurrentHashMap<>();

    final Loop[] loops;
    final int[][] wirings;
    final int ownPort;

    /** By constant, its row. */
    final Map<Double, Integer> constants = new HashMap<>();

    int rows;

    private final Shape shape;
    private final List<Loop> listedLoops = new ArrayList<>();
    private final List<int[]> listedWirings = new ArrayList<>();
    private final Deque<Integer> freeRows = new ArrayDeque<>();

    private final Place spare;

    private record Place(int port, int row) {}

    StepPlan(Shape shape) {
        this.shape = shape;
        ownPort = shape.floatPorts.size();
        rows = shape.operandPorts.size();
        spare = newTemporary();
        int[] lastUse = lastUses();
        Place[] places = new Place[lastUse.length];
        boolean[] temporary = new boolean[places.length];
        for (int index = 0; index < places.length; index++) {
            Step step = shape.steps.get(index);
            if (step.op() == Op.CONSTANT || step.op() == Op.INPUT) {
                places[index] = step.op() == Op.INPUT ? operand((int) step.constant()) : constant(step.constant());
                if (holdsFloats(places[index]) != shape.single) {
                    places[index] = add(Op.HELD, newTemporary(), places[index]);
                    temporary[index] = true;
                }
                continue;
            }
            for (int k = 0; k < step.op().operands; k++) {
                if (temporary[step.operand(k)] && lastUse[step.operand(k)] == index) {
                    temporary[step.operand(k)] = false;
                    freeRows.push(places[step.operand(k)].row);
                }
            }
            places[index] = compute(step, places, newTemporary());
            temporary[index] = true;
        }
        store(places, temporary);
        loops = listedLoops.toArray(new Loop[0]);
        wirings = listedWirings.toArray(new int[0][]);
    }

    private int[] lastUses() {
        int[] lastUse = new int[shape.steps.size()];
        for (int index = 0; index < lastUse.length; index++) {
            Step step = shape.steps.get(index);
            for (int k = 0; k < step.op().operands; k++) {
                lastUse[step.operand(k)] = index;
            }
        }
        for (int stored : shape.stored) {
            lastUse[stored] = lastUse.length;
        }
        return lastUse;
    }

    /** With 1, -1 and -0, a fused multiply-add is each of the plainer operations, bit for bit. */
    private Place compute(Step step, Place[] places, Place result) {
        Place a = places[step.a()];
        Place b = places[step.b()];
        return switch (step.op()) {
            case NEGATE -> add(Op.FMA, result, a, constant(-1), constant(-0.0));
            case SQUARE -> add(Op.FMA, result, a, a, constant(-0.0));
            case MULTIPLY -> add(Op.FMA, result, a, b, constant(-0.0));
            case ADD -> add(Op.FMA, result, a, constant(1), b);
            case SUBTRACT -> add(Op.FMA, result, b, constant(-1), a);
            case LESSER -> add(Op.SELECT, result, difference(b, a), a, b);
            case GREATER -> add(Op.SELECT, result, difference(a, b), a, b);
            default -> add(step.op(), result, Arrays.copyOf(new Place[] {a, b, places[step.c()]}, step.op().operands));
        };
    }

    /** A shape reads all its rows before it writes any, so a value that is only passed on is set aside first. */
    private void store(Place[] places, boolean[] temporary) {
        for (int stored : shape.stored) {
            if (!temporary[stored] && places[stored].port != ownPort) {
                places[stored] = copy(places[stored], newTemporary());
            }
        }
        for (int k = 0; k < shape.stored.size(); k++) {
            Place value = places[shape.stored.get(k)];
            int target = shape.targets.get(k);
            if (target == Shape.REDUCTION) {
                list(singleStep(Op.HELD, 1, Shape.REDUCTION, shape.single, shape.single), value);
            } else if (holdsFloats(operand(target)) == shape.single) {
                copy(value, operand(target));
            } else {
                add(Op.HELD, operand(target), value);
            }
        }
    }

    /** It is positive just where a exceeds b. */
    private Place difference(Place a, Place b) {
        return add(Op.FMA, spare, b, constant(-1), a);
    }

    private Place copy(Place from, Place to) {
        return add(Op.FMA, to, from, constant(1), constant(-0.0));
    }

    private Place operand(int operand) {
        int port = shape.operandPorts.get(operand);
        return new Place(port == Shape.NUMBER ? ownPort : port, operand);
    }

    private Place constant(double value) {
        return new Place(ownPort, constants.computeIfAbsent(value, unknown -> rows++));
    }

    private Place newTemporary() {
        return new Place(ownPort, freeRows.isEmpty() ? rows++ : freeRows.pop());
    }

    private boolean holdsFloats(Place place) {
        return place.port == ownPort ? shape.single : shape.floatPorts.get(place.port);
    }

    /** {@link Op#HELD} changes the precision. */
    private Place add(Op op, Place result, Place... operands) {
        Place[] places = Arrays.copyOf(operands, operands.length + 1);
        places[operands.length] = result;
        list(singleStep(op, operands.length, operands.length, holdsFloats(operands[0]), holdsFloats(result)), places);
        return result;
    }

    private void list(Shape single, Place... places) {
        int[] wiring = new int[2 * places.length];
        for (int k = 0; k < places.length; k++) {
            wiring[k] = places[k].port;
            wiring[places.length + k] = places[k].row;
        }
        listedLoops.add(SINGLE_STEPS.computeIfAbsent(single, Rehearsal::newLoop));
        listedWirings.add(wiring);
    }

    /** Each of its operands has a port of its own. */
    private Shape singleStep(Op op, int operands, int target, boolean fromFloats, boolean toFloats) {
        Shape single = new Shape(shape.single, false, "step");
        for (int k = 0; k <= Math.max(operands - 1, target); k++) {
            single.operandPorts.add(k);
            single.floatPorts.add(k < operands ? fromFloats : toFloats);
        }
        for (int k = 0; k < operands; k++) {
            single.steps.add(new Step(Op.INPUT, 0, 0, 0, k));
        }
        if (op != Op.HELD) {
            single.steps.add(new Step(op, 0, operands > 1 ? 1 : 0, operands > 2 ? 2 : 0, 0));
        }
        single.stored.add(single.steps.size() - 1);
        single.targets.add(target);
        return single;
    }
}
