package org.crossdiff.internal.sparse;

import java.util.Arrays;

/**
 * Cells merged into groups by repeated pairing along the strongest couplings (Notay, 2010).
 *
 * @param group each fine cell's coarse cell
 * @param coarse which groups are coupled
 * @param strength how strongly, by slot of the coarse pattern
 */
record Pairing(int[] group, Pattern coarse, double[] strength) {
    /** A later neighbour must be this much stronger to be preferred, so that round-off leaves grids regular. */
    private static final double PREFERENCE = 1.2;

    static Pairing of(Pattern fine, double[] strength, int pairings) {
        Pairing pairs = pairs(fine, strength);
        if (pairings == 1) {
            return pairs;
        }
        Pairing rest = of(pairs.coarse, pairs.strength, pairings - 1);
        Arrays.setAll(pairs.group, cell -> rest.group[pairs.group[cell]]);
        return new Pairing(pairs.group, rest.coarse, rest.strength);
    }

    private static Pairing pairs(Pattern fine, double[] strength) {
        int[] group = new int[fine.cells];
        Arrays.fill(group, -1);
        int groups = 0;
        for (int cell = 0; cell < fine.cells; cell++) {
            if (group[cell] < 0) {
                int partner = partner(fine, strength, group, cell);
                group[cell] = group[partner] < 0 ? groups++ : group[partner];
                group[partner] = group[cell];
            }
        }
        return merged(fine, strength, group, groups);
    }

    /** The strongest free neighbour; if all are taken or weak, the strongest of all; the cell itself if it has none. */
    private static int partner(Pattern fine, double[] strength, int[] group, int cell) {
        int partner = cell;
        double best = -1;
        for (int slot = fine.rowStart[cell]; slot < fine.rowStart[cell + 1]; slot++) {
            int neighbour = fine.column[slot];
            double appeal = group[neighbour] < 0 ? strength[slot] : strength[slot] / 8;
            if (neighbour != cell && appeal > PREFERENCE * best) {
                partner = neighbour;
                best = appeal;
            }
        }
        return partner;
    }

    private static Pairing merged(Pattern fine, double[] strength, int[] group, int groups) {
        int[] from = new int[(fine.column.length - fine.cells) / 2];
        int[] to = new int[from.length];
        double[] weight = new double[from.length];
        int face = 0;
        for (int cell = 0; cell < fine.cells; cell++) {
            for (int slot = fine.rowStart[cell]; slot < fine.diagonal[cell]; slot++) {
                from[face] = group[cell];
                to[face] = group[fine.column[slot]];
                weight[face++] = strength[slot];
            }
        }
        Pattern coarse = new Pattern(groups, from, to);
        return new Pairing(group, coarse, coarse.sumBySlot(from, to, weight));
    }
}
