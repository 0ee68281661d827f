package org.crossdiff.internal.lanes;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.crossdiff.internal.formula.Step;

/** A finished sketch, as loops that hand values on through rows of scratch space. Threads may share it. */
public final class Routine {
    private static final int FEW_ROWS = 8;
    private static final Map<List<?>, Routine> KNOWN = new ConcurrentHashMap<>();

    final boolean single;

    /** The scratch rows are two more ports, one to read and one to write, so that more loops look alike. */
    final int ports;

    /** Where each port's rows start in a {@link Frame}. */
    final int[] firstRow;

    final int scratchRows;

    /** The lanes that are taken at a time, so that the scratch rows stay in cache. */
    final int strip;

    /** The values that all lanes share: the sketch's numbers, then those that follow from them. */
    final Step[] shared;

    /** Those of them that are neither given nor constant. */
    final int[] derived;

    /** By number, whether any of the other shared values follows from it. */
    final boolean[] feeds;

    final Leg[][] phases;

    /** One loop, and where its operands lie; see {@link Loop#run}. */
    record Leg(Shape shape, int[] wiring) {}

    /** Traces a calculation in double precision, unless one with an equal key has been. A key begins with a few plain words. */
    public static Routine inDoubles(List<?> key, Consumer<Sketch> calculation) {
        return KNOWN.computeIfAbsent(key, unknown -> new Routine(new Sketch(false, nameOf(key)), calculation));
    }

    /** The same in single precision, which has twice the lanes. */
    public static Routine inFloats(List<?> key, Consumer<Sketch> calculation) {
        return KNOWN.computeIfAbsent(key, unknown -> new Routine(new Sketch(true, nameOf(key)), calculation));
    }

    private static String nameOf(List<?> key) {
        return key.get(0) instanceof String words ? words.replace(' ', '_') : "";
    }

    private Routine(Sketch sketch, Consumer<Sketch> calculation) {
        calculation.accept(sketch);
        single = sketch.single;
        ports = sketch.ports.size();
        Planner planner = new Planner(sketch);
        phases = new Leg[sketch.phases][];
        for (int phase = 0; phase < phases.length; phase++) {
            phases[phase] = planner.legs(phase);
        }
        shared = planner.shared.toArray(new Step[0]);
        firstRow = planner.firstRow;
        scratchRows = planner.scratchRows;
        strip = !single ? Aligned.BLOCK : scratchRows <= FEW_ROWS ? 8 * Aligned.BLOCK : 3 * Aligned.BLOCK;
        feeds = new boolean[shared.length];
        int[] found = new int[shared.length];
        int count = 0;
        for (int index = 0; index < shared.length; index++) {
            for (int k = 0; k < shared[index].op().operands; k++) {
                feeds[shared[index].operand(k)] = true;
            }
            if (shared[index].op().operands > 0) {
                found[count++] = index;
            }
        }
        derived = Arrays.copyOf(found, count);
    }
}
