package org.crossdiff.internal.sparse;

/**
 * The multigrid cycle. It smooths only on the way up, so the way down needs no matrix. What limits it is the error that
 * builds up over many levels, so a level that is small beside the last one to do so takes a second turn.
 */
public enum Cycle {
    /** For a step that reaches over so few cells that it needs only a few levels. */
    V(Integer.MAX_VALUE, Integer.MAX_VALUE),

    /** For corrections that are interpolated linearly; it costs little more than a V-cycle. */
    NEARLY_V(12, Integer.MAX_VALUE),
    /** For a flow. Only its smallest levels, whose turns would cost more in calls than in cells, do not all repeat. */
    NEARLY_W(12, 1024),

    /** For corrections that are constant on each coarse cell. */
    W(1, Integer.MAX_VALUE);

    private static final int FEW_LEVELS = 4;

    /** A level repeats if the last one to do so, or else the finest, has this many times its cells. */
    private final int repeatRatio;

    /** So does any level with this many cells. */
    private final int leastRepeating;

    Cycle(int repeatRatio, int leastRepeating) {
        this.leastRepeating = leastRepeating;
        this.repeatRatio = repeatRatio;
    }

    /** Returns what does as well where a step's reach needs only so many of the coarse levels that there are. */
    public Cycle over(int used, int levels) {
        return this == NEARLY_V && used < levels && used <= FEW_LEVELS ? V : this;
    }

    /** Gives the finest level an approximate solution that is linear in its right side. */
    public void solve(Level finest) {
        solve(finest, 1, finest.cells());
    }

    /** Solves on the coarse levels for what the finest has just restricted, and leaves the finest to its caller. */
    public void solveBelow(Level finest) {
        solveBelow(finest, finest.cells());
    }

    private void solveBelow(Level level, long lastRepeated) {
        Level coarser = level.coarser();
        if (coarser != null) {
            boolean repeats = coarser.cells() <= lastRepeated / repeatRatio || coarser.cells() >= leastRepeating;
            solve(coarser, repeats ? 2 : 1, repeats ? coarser.cells() : lastRepeated);
        }
    }

    private void solve(Level level, int turns, long lastRepeated) {
        if (level.coarser() == null) {
            level.solveAlone();
            return;
        }
        level.restrict();
        for (int turn = 1; turn <= turns; turn++) {
            solveBelow(level, lastRepeated);
            level.improve(turn == 1, turn < turns);
        }
    }
}
