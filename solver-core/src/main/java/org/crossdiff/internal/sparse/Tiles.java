package org.crossdiff.internal.sparse;

import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;

/** A split of cells into equal ranges that depends on their number alone, so that no result depends on the threads. */
public final class Tiles {
    private static final int MOST_CELLS = 1 << 14;
    private static final int LEAST_SHARED_CELLS = 1 << 13;

    private final Workers workers;
    private final int cells;
    private final int count;
    private final int length;
    private final Reduction partial;

    /** A number from the cells from {@code first} up to, and without, {@code end}. */
    @FunctionalInterface
    public interface Measure {
        double of(int first, int end);
    }

    public Tiles(int cells, Workers workers) {
        this(cells, countFor(cells), workers);
    }

    public Tiles(int cells, int count, Workers workers) {
        this.workers = workers;
        this.cells = cells;
        this.count = count;
        this.length = (cells + count - 1) / count;
        this.partial = new Reduction(1, count);
    }

    /** Two threads then have as many tiles each, also where those that touch take turns. */
    static int countFor(int cells) {
        return cells <= LEAST_SHARED_CELLS ? 1 : 4 * ((cells - 1) / (4 * MOST_CELLS) + 1);
    }

    public int count() {
        return count;
    }

    public int tileOf(int cell) {
        return cell / length;
    }

    public int first(int tile) {
        return Math.min(cells, tile * length);
    }

    public void forEach(Workers.RangeTask range) {
        workers.forEach(count, (tile, worker) -> range.run(first(tile), first(tile + 1)));
    }

    /** Takes the tiles of one group. */
    void forEachIn(Groups groups, int group, Workers.Task task) {
        workers.forEach(
                groups.start[group + 1] - groups.start[group],
                (member, worker) -> task.run(groups.members[groups.start[group] + member], worker));
    }

    /** For work that needs its tile's number, or scratch space by worker. */
    public void forEachTile(Workers.Task task) {
        workers.forEach(count, task);
    }

    public double sum(Measure measure) {
        return measureEach(measure).sum(0);
    }

    /** NaN if any tile gives NaN. */
    public double max(Measure measure) {
        return measureEach(measure).max(0);
    }

    private Reduction measureEach(Measure measure) {
        workers.forEach(count, (tile, worker) -> partial.put(0, tile, measure.of(first(tile), first(tile + 1))));
        return partial;
    }
}
