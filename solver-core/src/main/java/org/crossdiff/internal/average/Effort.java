package org.crossdiff.internal.average;

/**
 * A count of evaluations that may still be spent on refinement. It bounds the cost of fields that no mesh resolves,
 * and, unlike a time limit, gives the same result on every run.
 */
final class Effort {
    /** What bounding a formula on a box costs, in plain evaluations. */
    static final int BOUND = 8;

    private static final double PER_MESH = 2e7;
    private static final double PER_CELL = 30;
    private static final int LEAST_SHARE = 100;
    private static final int SHARES = 64;

    private long left;

    Effort(long evaluations) {
        left = evaluations;
    }

    /** Returns the effort for one tile of a mesh. */
    static Effort forTile(int tileCells, int meshCells) {
        return new Effort((long) (tileCells * (PER_CELL + PER_MESH / meshCells)));
    }

    /** Takes out one cell's share; {@link #giveBack} returns what the cell did not use. */
    Effort share() {
        long share = Math.max(LEAST_SHARE, left / SHARES);
        left -= share;
        return new Effort(share);
    }

    void giveBack(Effort share) {
        left += share.left;
    }

    void spend(int evaluations) {
        left -= evaluations;
    }

    boolean covers(int evaluations) {
        return left >= evaluations;
    }

    boolean remains() {
        return left > 0;
    }
}
