package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A line of cells with random blocks and units, in which most cells leave out another quantity than their group. */
class ScaledTransferTest {
    private static final int CELLS = 24;

    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theCoarseMatrixIsTheFineOneBetweenBothTransfers(int slots) {
        BlockMatrix fine = randomMatrix(slots);
        ScaledTransfer transfer =
                transfer(fine, random.ints((long) CELLS * slots, -9, 9).toArray(), randomClosure(slots));
        int groups = transfer.coarse.cells();
        double[] coarseX = random.doubles((long) groups * slots).toArray();
        double[] x = new double[CELLS * slots];
        transfer.prolong(1, coarseX, x, 0, CELLS);
        double[] restricted = new double[coarseX.length];
        transfer.restrict(BandSolverTest.product(fine, x), restricted, 0, groups);

        assertArrayEquals(BandSolverTest.product(transfer.coarse, coarseX), restricted, 1e-12);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aGroupsRowIsTheSumOfItsCellsRowsOfThatQuantity(int slots) {
        int[] exponent = random.ints((long) CELLS * slots, -9, 9).toArray();
        Closure closure = randomClosure(slots);
        BlockMatrix fine = randomMatrix(slots);
        ScaledTransfer transfer = transfer(fine, exponent, closure);
        double[] rows = random.doubles((long) CELLS * slots).toArray();
        double[] sums = new double[transfer.coarseExponent.length];
        transfer.restrict(rows, sums, 0, transfer.coarse.cells());
        assertArrayEquals(
                totals(rows, exponent, closure, slots),
                totals(sums, transfer.coarseExponent, transfer.coarseClosure, slots),
                1e-10);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aReducedRowIsTheFullOneOnChangesThatKeepTheSum(int slots) {
        ScaledSystem full = ScaledSystem.of(randomMatrix(slots + 1));
        ReducedSystem reduced = new ReducedSystem(randomMatrix(slots), new double[CELLS * (slots + 1)]);
        fill(reduced.closure);
        reduced.reduce(full, 0, CELLS);
        Arrays.setAll(reduced.solution, row -> random.nextDouble());
        double[] change = new double[CELLS * (slots + 1)];
        reduced.expand(change, 0, CELLS);
        double[] whole = BandSolverTest.product(full.matrix(), change);
        double[] part = BandSolverTest.product(reduced.system.matrix(), reduced.solution);
        for (int cell = 0; cell < CELLS; cell++) {
            int first = cell * (slots + 1);
            assertEquals(0, SmallMatrix.dot(reduced.closure.amounts, first, change, first, slots + 1), 1e-14);
            for (int slot = 0; slot < slots; slot++) {
                assertEquals(whole[first + reduced.closure.quantity(cell, slot)], part[cell * slots + slot], 1e-13);
            }
        }
    }

    /** Returns each quantity's unscaled sum over all cells. */
    private static double[] totals(double[] rows, int[] exponent, Closure closure, int slots) {
        double[] totals = new double[slots + 1];
        for (int row = 0; row < rows.length; row++) {
            totals[closure.quantity(row / slots, row % slots)] += Math.scalb(rows[row], exponent[row]);
            totals[closure.leftOut(row / slots)] -= Math.scalb(rows[row], exponent[row]);
        }
        return totals;
    }

    private static ScaledTransfer transfer(BlockMatrix fine, int[] exponent, Closure closure) {
        double[] strength = new double[fine.pattern.column.length];
        Arrays.fill(strength, 1);
        ScaledTransfer transfer = new ScaledTransfer(fine, exponent, closure, Pairing.of(fine.pattern, strength, 2));
        transfer.measure(0, transfer.coarse.cells());
        transfer.sumRows(0, transfer.coarse.cells());
        return transfer;
    }

    private BlockMatrix randomMatrix(int size) {
        BlockMatrix matrix = new BlockMatrix(
                CELLS,
                IntStream.range(0, CELLS - 1).toArray(),
                IntStream.range(1, CELLS).toArray(),
                size);
        Arrays.setAll(matrix.values, entry -> random.nextDouble(-1, 1));
        return matrix;
    }

    private Closure randomClosure(int slots) {
        Closure closure = new Closure(CELLS, slots);
        fill(closure);
        return closure;
    }

    private void fill(Closure closure) {
        Arrays.setAll(closure.amounts, entry -> random.nextDouble());
        IntStream.range(0, CELLS).forEach(closure::update);
    }
}
