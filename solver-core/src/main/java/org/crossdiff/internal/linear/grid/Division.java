package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tiling;

/**
 * The slabs that each rank holds. Ranks take whole strips: runs of slabs that depend on the grid alone, and that no tile
 * of a sum crosses. Strips end between coarse cells, and where there is a choice, between those of the coarsest level.
 */
final class Division {
    /** The share of a piece by which its end may move to such a place. */
    private static final double SLACK = 1.0 / 32;

    final Ranks ranks;

    /** This rank's. */
    final Tiling strips;

    /** Each rank's first slab, and then the number of slabs. */
    private final int[] cuts;

    private Division(Ranks ranks, int[] cuts, Tiling strips) {
        this.ranks = ranks;
        this.cuts = cuts;
        this.strips = strips;
    }

    static Division whole(int slabs) {
        return new Division(Ranks.ONE, new int[] {0, slabs}, new Tiling(0, slabs));
    }

    /** Divides the last of two or three axes into at most this many strips, and those among the ranks. */
    static Division of(Axis[] axes, int wantedStrips, Ranks ranks) {
        int[] levels = levelsWithFace(axes);
        int[] coarseFaces = IntStream.range(0, levels.length)
                .filter(face -> levels[face] > 0)
                .toArray();
        int[] strips = choose(coarseFaces, levels, Math.min(wantedStrips, coarseFaces.length - 1));
        if (strips.length <= ranks.count()) {
            throw new UnsupportedOperationException("a grid this small does not work on " + ranks.count()
                    + " ranks; use at most " + (strips.length - 1));
        }
        int[] cuts = choose(strips, levels, ranks.count());
        int first = Arrays.binarySearch(strips, cuts[ranks.rank()]);
        int last = Arrays.binarySearch(strips, cuts[ranks.rank() + 1]);
        return new Division(ranks, cuts, new Tiling(Arrays.copyOfRange(strips, first, last + 1)));
    }

    int first() {
        return cuts[ranks.rank()];
    }

    int end() {
        return cuts[ranks.rank() + 1];
    }

    /** Returns whether each coarse slab lies on one rank. */
    boolean survives(AxisMap map) {
        return Arrays.stream(cuts).allMatch(cut -> Arrays.binarySearch(map.first, cut) >= 0);
    }

    /** Returns the same cuts on the next level, where they must {@linkplain #survives survive}. */
    Division coarsened(AxisMap map) {
        int[] coarse = new int[cuts.length];
        for (int rank = 0; rank < cuts.length; rank++) {
            coarse[rank] = Arrays.binarySearch(map.first, cuts[rank]);
        }
        return new Division(ranks, coarse, new Tiling(coarse[ranks.rank()], coarse[ranks.rank() + 1]));
    }

    /** Returns, for each face across the last axis, the number of coarse levels that keep it. */
    private static int[] levelsWithFace(Axis[] axes) {
        int[] levels = new int[axes[axes.length - 1].count() + 1];
        int[] faces = IntStream.range(0, levels.length).toArray();
        for (Coarsening step : Coarsening.plan(axes)) {
            int[] kept = step.maps()[axes.length - 1].first;
            for (int face = 0; face < kept.length; face++) {
                faces[face] = faces[kept[face]];
                levels[faces[face]]++;
            }
        }
        return levels;
    }

    /** Returns the faces, both ends among them, that cut the axis into nearly equal pieces. */
    private static int[] choose(int[] faces, int[] levels, int pieces) {
        int slabs = faces[faces.length - 1];
        double slack = SLACK * slabs / pieces;
        int[] chosen = new int[pieces + 1];
        int best = 0;
        for (int piece = 1; piece < pieces; piece++) {
            double ideal = (double) slabs * piece / pieces;
            double bestMerit = Double.NEGATIVE_INFINITY;
            for (int k = best + 1; k < faces.length - (pieces - piece); k++) {
                double distance = Math.abs(faces[k] - ideal);
                double merit = (distance <= slack ? (double) levels[faces[k]] * slabs : 0) - distance;
                if (merit > bestMerit) {
                    bestMerit = merit;
                    best = k;
                }
                if (faces[k] > ideal + slack) {
                    break;
                }
            }
            chosen[piece] = faces[best];
        }
        chosen[pieces] = slabs;
        return chosen;
    }
}
