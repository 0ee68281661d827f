package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tiling;

/**
 * The slabs that each rank holds. Ranks take whole strips: runs of slabs that depend on the grid alone, and that no tile
 * of a sum crosses. Strips end between coarse cells, and where there is a choice, between those of the coarsest level.
 * On coarse levels a rank may have no slab.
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

    /** Returns where at most this many strips start across the last of two or three axes, and where the last ends. */
    static int[] strips(Axis[] axes, int wanted) {
        int[] levels = levelsWithFace(axes);
        int[] coarseFaces = IntStream.range(0, levels.length)
                .filter(face -> levels[face] > 0)
                .toArray();
        return choose(coarseFaces, levels, Math.min(wanted, coarseFaces.length - 1));
    }

    /** Divides the strips among the ranks, of which there must not be more. */
    static Division of(Axis[] axes, int[] strips, Ranks ranks) {
        int[] cuts = choose(strips, levelsWithFace(axes), ranks.count());
        int first = Arrays.binarySearch(strips, cuts[ranks.rank()]);
        int last = Arrays.binarySearch(strips, cuts[ranks.rank() + 1]);
        return new Division(ranks, cuts, new Tiling(Arrays.copyOfRange(strips, first, last + 1)));
    }

    int[] cuts() {
        return cuts.clone();
    }

    int first() {
        return first(ranks.rank());
    }

    int end() {
        return end(ranks.rank());
    }

    int first(int rank) {
        return cuts[rank];
    }

    int end(int rank) {
        return cuts[rank + 1];
    }

    boolean isEmpty(int rank) {
        return first(rank) == end(rank);
    }

    /** Returns whether more than one rank has slabs. */
    boolean isDivided() {
        return Arrays.stream(cuts).anyMatch(cut -> cut > 0 && cut < cuts[cuts.length - 1]);
    }

    boolean hasSameCuts(Division other) {
        return Arrays.equals(cuts, other.cuts);
    }

    int ownerOf(int slab) {
        int low = 0;
        for (int high = ranks.count(); high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (cuts[middle] <= slab) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the same cuts on the next level. They must lie between its cells. */
    Division coarsened(AxisMap map) {
        return moved(cut -> Arrays.binarySearch(map.first, cut));
    }

    /** Moves each cut that lies within a cell of the next level to that cell's start. */
    Division between(AxisMap map) {
        return moved(cut -> cut == map.parent.length ? cut : map.first[map.parent[cut]]);
    }

    /** Gives all slabs to the first rank. */
    Division onLead() {
        int[] gathered = new int[cuts.length];
        Arrays.fill(gathered, 1, cuts.length, cuts[cuts.length - 1]);
        return with(gathered);
    }

    private Division moved(IntUnaryOperator move) {
        return with(Arrays.stream(cuts).map(move).toArray());
    }

    private Division with(int[] others) {
        return new Division(ranks, others, new Tiling(others[ranks.rank()], others[ranks.rank() + 1]));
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
