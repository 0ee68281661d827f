package org.crossdiff.cli.search;

import java.util.Arrays;

/** A k-d tree, kept implicitly: the middle of each range of {@code order} splits that range, on the axes in turn. */
public final class NearestPoints {
    private final double[][] positions;
    private final int[] order;

    /** Indexes the given rows of {@code positions[axis][row]}. */
    public NearestPoints(double[][] positions, int[] rows) {
        this.positions = positions;
        order = rows.clone();
        build(0, order.length, 0);
    }

    private void build(int from, int to, int axis) {
        if (to - from > 1) {
            int middle = (from + to) >>> 1;
            select(positions[axis], from, to - 1, middle);
            build(from, middle, (axis + 1) % positions.length);
            build(middle + 1, to, (axis + 1) % positions.length);
        }
    }

    /** Hoare's selection: nothing before {@code wanted} is greater than it, and nothing after it is less. */
    private void select(double[] keys, int low, int high, int wanted) {
        while (low < high) {
            double pivot = keys[order[wanted]];
            int up = low;
            int down = high;
            while (up <= down) {
                while (keys[order[up]] < pivot) {
                    up++;
                }
                while (keys[order[down]] > pivot) {
                    down--;
                }
                if (up <= down) {
                    int held = order[up];
                    order[up++] = order[down];
                    order[down--] = held;
                }
            }
            low = down < wanted ? up : low;
            high = wanted < up ? down : high;
        }
    }

    /** Rows and their squared distances, nearest first. */
    public record Found(int[] rows, double[] squares) {
        public double farthest() {
            return squares[squares.length - 1];
        }

        private void offer(int row, double square) {
            int place = rows.length - 1;
            if (square < squares[place]) {
                for (; place > 0 && squares[place - 1] > square; place--) {
                    rows[place] = rows[place - 1];
                    squares[place] = squares[place - 1];
                }
                rows[place] = row;
                squares[place] = square;
            }
        }
    }

    public Found nearest(double[] point, int count) {
        int size = Math.min(count, order.length);
        Found found = new Found(new int[size], new double[size]);
        Arrays.fill(found.squares(), Double.POSITIVE_INFINITY);
        search(point, 0, order.length, 0, found);
        return found;
    }

    private void search(double[] point, int from, int to, int axis, Found found) {
        if (from == to) {
            return;
        }
        int middle = (from + to) >>> 1;
        int row = order[middle];
        double square = 0;
        for (int i = 0; i < point.length; i++) {
            square += (point[i] - positions[i][row]) * (point[i] - positions[i][row]);
        }
        found.offer(row, square);
        double gap = point[axis] - positions[axis][row];
        int next = (axis + 1) % point.length;
        search(point, gap < 0 ? from : middle + 1, gap < 0 ? middle : to, next, found);
        if (gap * gap < found.farthest()) {
            search(point, gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, next, found);
        }
    }
}
