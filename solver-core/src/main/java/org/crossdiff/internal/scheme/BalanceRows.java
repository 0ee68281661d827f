package org.crossdiff.internal.scheme;

import org.crossdiff.internal.assembly.Linearised;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Unknowns;

/**
 * Combines the species' balances so that each reaction, from the fastest down, drops out of all but one of those that
 * remain. The coefficients are whole numbers, so it drops out exactly, and what it conserves keeps every digit. The
 * balance that keeps a reaction is that of its scarcest species, which so stays free of the round-off of the others.
 */
final class BalanceRows {
    private final Equations equations;
    private final Unknowns unknowns;
    private final int size;
    private final double[] units;

    /** By row: its coefficient of each species' balance, and then of each reaction's extent. */
    private final double[][] rows;

    private final double[] column;

    /** Takes the speeds of the reactions from sums over the cells in question. */
    BalanceRows(Equations equations, CellSums whole) {
        this.equations = equations;
        unknowns = equations.unknowns();
        size = unknowns.blockSize();
        units = unknowns.ofBlock(equations.units());
        column = new double[size];
        double[] speed = new double[equations.reactions().size()];
        rows = new double[size][size + speed.length];
        for (int i = 0; i < size; i++) {
            rows[i][i] = 1;
            for (int r = 0; r < speed.length; r++) {
                rows[i][size + r] = unknowns.change(equations.reactions().get(r), i);
                speed[r] += whole.extent(r) + Math.abs(whole.slope(r, i)) * units[i];
            }
        }
        boolean[] done = new boolean[size];
        boolean more = speed.length > 0;
        while (more) {
            more = isolateFastest(speed, done);
        }
    }

    /** Writes the rows of some cells' own terms. */
    void cells(CellSums sums, Linearised into) {

        for (int row = 0; row < size; row++) {
            double[] weights = rows[row];
            double gained = 0;
            double made = 0;
            for (int k = 0; k < size; k++) {
                gained += weights[k] * sums.gain(k);
                double slope = 0;
                for (int r = 0; r < weights.length - size; r++) {
                    slope += weights[size + r] * sums.slope(r, k);
                }
                double storage = k < unknowns.balanced() || unknowns.isCompressible() ? sums.volume() : 0;
                into.byFrom()[row * size + k] = (weights[k] * storage - slope) * units[k] / units[row];
            }
            for (int r = 0; r < weights.length - size; r++) {
                made += weights[size + r] * sums.extent(r);
            }
            into.amount()[row] = (gained - made) / units[row];
        }
    }

    /** Turns a face's terms, by species, into rows. */
    void face(Linearised face) {
        if (!equations.reactions().isEmpty()) {
            combine(face.amount(), 0, 1);
            for (int k = 0; k < size; k++) {
                combine(face.byFrom(), k, size);
                combine(face.byTo(), k, size);
            }
        }
    }

    private void combine(double[] values, int first, int stride) {
        for (int i = 0; i < size; i++) {
            column[i] = values[first + i * stride];
        }
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int i = 0; i < size; i++) {
                sum += rows[row][i] * units[i] / units[row] * column[i];
            }
            values[first + row * stride] = sum;
        }
    }

    private boolean isolateFastest(double[] speed, boolean[] done) {
        int pivot = -1;
        int fastest = -1;
        double most = 0;
        for (int row = 0; row < unknowns.balanced(); row++) {
            if (done[row]) {
                continue;
            }
            for (int r = 0; r < speed.length; r++) {
                double relative = rows[row][size + r] == 0 ? 0 : speed[r] / units[row];
                if (relative > most) {
                    most = relative;
                    pivot = row;
                    fastest = size + r;
                }
            }
        }
        if (pivot < 0) {
            return false;
        }
        done[pivot] = true;
        for (int row = 0; row < size; row++) {
            double own = rows[row][fastest];
            if (done[row] || own == 0) {
                continue;
            }
            for (int at = 0; at < rows[row].length; at++) {
                rows[row][at] = rows[pivot][fastest] * rows[row][at] - own * rows[pivot][at];
            }
        }
        return true;
    }
}
