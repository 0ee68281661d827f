package org.crossdiff.internal.linear.graph;

import java.util.Arrays;

/**
 * Picks the cells of one tile that merge into a coarse cell, by pairing groups in rounds. Two groups merge only if the
 * links between them are strong beside all the links of the lesser, so that the smoother can even out a difference
 * between them (Napov and Notay, "An algebraic multigrid method with guaranteed convergence rate", 2012). No wall, neck
 * or jump of the medium then lies within a piece. On a lattice, pieces keep to its boxes where they can.
 */
final class Pieces {
    /** The piece of a cell that is linked to no other, and so needs no coarse level. */
    static final int NONE = -1;

    /** The most that the harmonic sum of two groups' links may outweigh those between them. In a cube it does threefold. */
    private static final double WORST_QUALITY = 4;

    /** A whole box takes three rounds. Without boxes, groups grow ragged sooner. */
    private static final int ROUNDS_IN_BOXES = 3;

    private static final int FREE_ROUNDS = 2;

    /** What a W-cycle needs of each level, and what is taken if only poor pieces would give that. */
    private static final double WANTED_SHRINKAGE = 2.5;

    private static final double LEAST_SHRINKAGE = 1.5;

    final int[] ofCell;
    final int count;

    private final Links links;

    /** By cell, the first cell of its group, and the next one in it or -1. */
    private final int[] head;

    private final int[] next;

    /** By head: the sum of the members' links, or 0 if none leads to a cell; and the round in which it last merged. */
    private final double[] weight;

    private final int[] mergedIn;

    /** By head, the part of its weight that leads to fixed nodes. */
    private final double[] held;

    /** For the group in hand: what joins it to each other group, and those that it touches. */
    private final double[] pull;

    private final int[] touched;
    private int round;
    private int groups;

    Pieces(Links links, TiledGraph graph) {
        this.links = links;
        head = new int[links.cells];
        next = new int[links.cells];
        weight = new double[links.cells];
        mergedIn = new int[links.cells];
        held = new double[links.cells];
        pull = new double[links.cells];
        touched = new int[links.cells];
        weigh(graph.firstFixed());
        int linked = groups;
        long boxBits = graph.lattice().coarser().boxBits();
        for (int turn = 0; turn < (boxBits != 0 ? ROUNDS_IN_BOXES : FREE_ROUNDS); turn++) {
            pair(boxBits, WORST_QUALITY);
        }
        // Other tiles may hold the partners that this one lacks, but the last must shrink.
        double worst = WORST_QUALITY;
        while (graph.tiles().count() == 1
                && graph.ghosts().count() == 0
                && groups * (worst < 4 * WORST_QUALITY ? WANTED_SHRINKAGE : LEAST_SHRINKAGE) > linked) {
            pair(0, worst);
            worst *= 1.5;
        }
        ofCell = new int[links.cells];
        int pieces = 0;
        for (int cell = 0; cell < links.cells; cell++) {
            if (head[cell] == cell) {
                ofCell[cell] = weight[cell] == 0 ? NONE : pieces++;
            }
        }
        Arrays.setAll(ofCell, cell -> ofCell[head[cell]]);
        count = pieces;
    }

    private void weigh(int firstFixed) {
        for (int cell = 0; cell < links.cells; cell++) {
            double sum = 0;
            boolean linked = false;
            for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                sum += links.transmissibility[link];
                if (links.neighbour[link] < firstFixed) {
                    linked = true;
                } else {
                    held[cell] += links.transmissibility[link];
                }
            }
            head[cell] = cell;
            next[cell] = -1;
            weight[cell] = linked ? sum : 0;
            groups += linked ? 1 : 0;
        }
    }

    private void pair(long boxBits, double worst) {
        round++;
        for (int group = 0; group < links.cells; group++) {
            if (head[group] == group && mergedIn[group] < round) {
                int partner = partner(group, gather(group, boxBits), worst);
                if (partner >= 0) {
                    join(group, partner);
                }
            }
        }
    }

    /** Returns how many groups are touched. */
    private int gather(int group, long boxBits) {
        int found = 0;
        for (int cell = group; cell >= 0; cell = next[cell]) {
            for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                int other = links.within(link);
                if (other >= 0 && ((links.place[cell] ^ links.place[other]) & boxBits) == 0 && head[other] != group) {
                    if (pull[head[other]] == 0) {
                        touched[found++] = head[other];
                    }
                    pull[head[other]] += links.transmissibility[link];
                }
            }
        }
        return found;
    }

    /** Returns the best group that is still free in this round or, with none, the best of the others; or -1. */
    private int partner(int group, int found, double worst) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < found; k++) {
            int other = touched[k];
            double quality =
                    inSeries(weight[group], weight[other]) / (pull[other] + inSeries(held[group], held[other]));
            double rank = mergedIn[other] == round ? quality + worst : quality;
            if (quality <= worst && rank < 0.99 * least) {
                best = other;
                least = rank;
            }
            pull[other] = 0;
        }
        return best;
    }

    private static double inSeries(double a, double b) {
        return a == 0 ? 0 : a * (b / (a + b));
    }

    private void join(int group, int partner) {
        int last = group;
        for (int cell = group; cell >= 0; cell = next[cell]) {
            head[cell] = partner;
            last = cell;
        }
        next[last] = next[partner];
        next[partner] = group;
        weight[partner] += weight[group];
        held[partner] += held[group];
        mergedIn[partner] = round;
        groups--;
    }
}
