package org.crossdiff.internal.share;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.ThreadRanks;
import org.crossdiff.mesh.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShareTest {
    @Test
    void cellsAreNumberedBeyondTheRangeOfAnInt() {
        Grid grid = Grid.uniform(3000, 2000, 4000);
        Share share = Shares.even(grid, Ranks.planned(998, 1000));
        int first = share.firstOfRun(0);
        assertEquals(3000L * 2000 * 3992, share.number(first));
        assertEquals(first + 7, share.cellOf(3000L * 2000 * 3992 + 7));
        assertEquals(999, share.ownerOf(grid.totalCells() - 1));
        assertEquals(Share.NONE, share.cellOf(0));
        assertEquals(3992.5 / 4000, share.mesh.centre(first, 2), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void ghostsTakeTheirOwnersValuesAndFilesTheOrderOfTheWhole(int axis) {
        Grid grid = Grid.uniform(7, 3, 9).periodic(axis);
        byte[] numbers = new byte[grid.cellCount()];
        IntStream.range(0, numbers.length).forEach(number -> numbers[number] = (byte) number);
        assertArrayEquals(
                numbers,
                ThreadRanks.onRanks(3, ranks -> {
                            Share share = Shares.ofSlabs(grid, axis, Shares.evenCuts(grid.cells(axis), 3), ranks);
                            double[][] field = new double[1][share.mesh.cellCount()];
                            share.ownCells().forEach(cell -> field[0][cell] = (double) share.number(cell));
                            share.routesToGhosts().copy(field, field, 0);
                            assertEquals(2 * grid.cellCount() / grid.cells(axis), share.ghosts().length);
                            for (int ghost : share.ghosts()) {
                                assertEquals((double) share.number(ghost), field[0][ghost]);
                                assertEquals(
                                        grid.centre((int) share.number(ghost), axis), share.mesh.centre(ghost, axis));
                            }
                            return written(share);
                        })
                        .get(0));
    }

    @Test
    void everyRankKeepsASlabHoweverTheWeightsLie() {
        for (int heavy = 0; heavy < 6; heavy++) {
            double[] weights = new double[6];
            weights[heavy] = 1;
            for (int rank = 0; rank < 4; rank++) {
                assertTrue(Shares.balanced(Grid.uniform(5, 6), weights, Ranks.planned(rank, 4))
                                .ownCount()
                        >= 5);
            }
        }
    }

    private static byte[] written(Share share) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            CellOrder.write(share, bytes, () -> (long) share.ownCount(), (from, to, out) -> {
                for (int cell = from; cell < to; cell++) {
                    out.write((int) share.number(cell));
                }
            });
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }
}
