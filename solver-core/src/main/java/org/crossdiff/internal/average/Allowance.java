package org.crossdiff.internal.average;

/**
 * A count of evaluations that may still be spent on refinement. It bounds the cost of fields that no mesh resolves,
 * and, unlike a time limit, gives the same result on every run.
 */
final class Allowance {
    /** What bounding a formula on a box costs, in plain evaluations. */
    static final int BOUND = 8;

    private static final int LEAST_SHARE = 100;

    private final Care care;
    private long left;

    Allowance(long evaluations, Care care) {
        this.care = care;
        left = evaluations;
    }

    /** Returns the allowance for one tile of a mesh. */
    static Allowance forTile(int tileCells, long meshCells, Care care) {
        return new Allowance((long) (tileCells * (care.effortPerCell + care.effortPerMesh / meshCells)), care);
    }

    /** Takes out one cell's share; {@link #giveBack} returns what the cell did not use. */
    Allowance share() {
        long share = Math.max(LEAST_SHARE, left / care.shares);
        left -= share;
        return new Allowance(share, care);
    }

    void giveBack(Allowance share) {
        left += share.left;
    }

    void spend(int evaluations) {
        left -= evaluations;
    }

    boolean covers(int evaluations) {
        return left >= evaluations;
    }

    long left() {
        return left;
    }

    boolean remains() {
        return left > 0;
    }

    /** Returns whether three points may settle a mean, if they lie nearly on a line. */
    boolean isSparing() {
        return care == Care.EACH_STEP;
    }
}
