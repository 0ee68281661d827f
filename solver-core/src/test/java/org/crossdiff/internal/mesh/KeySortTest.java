package org.crossdiff.internal.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeySortTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 48, 49, 4095, 4096, 50_000})
    void aRangeIsSortedAsTheLibraryWouldAndTheRestLeftAlone(int length) {
        SplittableRandom random = new SplittableRandom(length);
        for (int lowBit : new int[] {27, 32}) {
            long[] places = random.longs(length / 3 + 1, 0, 1L << (63 - lowBit)).toArray();
            long[] keys = new long[length + 5];
            Arrays.setAll(keys, k -> places[random.nextInt(places.length)] << lowBit | k);
            long[] expected = keys.clone();
            Arrays.sort(expected, 2, 2 + length);
            KeySort.byHighBits(keys, 2, 2 + length, lowBit);
            assertArrayEquals(expected, keys);
        }
    }
}
