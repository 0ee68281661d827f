package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.sparse.Groups;

/**
 * The order in which a sweep takes a level's tiles, so that it is Gauss-Seidel across threads and ranks alike. Ranks that touch
 * relax their borders in different phases, and ghosts are exchanged after each. Inner tiles fill the phases up evenly.
 */
final class SweepOrder {
    /** By phase, the tiles by colour: those of one colour do not touch, and can be relaxed at once. */
    final List<Groups> phases = new ArrayList<>();

    /** All ranks must call. */
    SweepOrder(TilePlan[] plans, Routes halo, Ranks ranks) {
        int[] turns = firstFit(
                Arrays.stream(ranks.allGather(halo.partners().asDoubleStream().toArray()))
                        .map(partners -> Arrays.stream(partners)
                                .mapToInt(rank -> (int) rank)
                                .boxed()
                                .toList())
                        .toList());
        int[] colours = firstFit(Arrays.stream(plans).map(plan -> plan.touched).toList());
        int[] phaseOf = deal(plans, turns[ranks.rank()], count(turns));
        for (int next = 0; next < count(turns); next++) {
            int phase = next;
            phases.add(new Groups(plans.length, tile -> phaseOf[tile] == phase ? colours[tile] : -1, count(colours)));
        }
    }

    private static int count(int[] colours) {
        return Arrays.stream(colours).max().orElse(-1) + 1;
    }

    /** Gives each item the first colour that none of the earlier ones that it touches has. */
    private static int[] firstFit(List<? extends Collection<Integer>> touched) {
        int[] colours = new int[touched.size()];
        for (int item = 0; item < colours.length; item++) {
            BitSet taken = new BitSet();
            for (int other : touched.get(item)) {
                if (other < item) {
                    taken.set(colours[other]);
                }
            }
            colours[item] = taken.nextClearBit(0);
        }
        return colours;
    }

    private static int[] deal(TilePlan[] plans, int ownTurn, int count) {
        long[] loads = new long[count];
        loads[ownTurn] = Arrays.stream(plans)
                .filter(plan -> plan.touchesGhosts)
                .mapToLong(plan -> plan.entries)
                .sum();
        long even = Arrays.stream(plans).mapToLong(plan -> plan.entries).sum() / count;
        int[] phaseOf = new int[plans.length];
        for (int tile = 0, phase = 0; tile < plans.length; tile++) {
            while (phase + 1 < count && loads[phase] >= even) {
                phase++;
            }
            phaseOf[tile] = plans[tile].touchesGhosts ? ownTurn : phase;
            loads[phase] += plans[tile].touchesGhosts ? 0 : plans[tile].entries;
        }
        return phaseOf;
    }
}
