package org.crossdiff.cli.output;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TextTest {
    @Test
    void numbersReadBackToTheSameDouble() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 20_000; i++) {
            double value = Double.longBitsToDouble(random.nextLong());
            assertEquals(value, Double.parseDouble(Text.number(value)));
        }
    }

    @Test
    void numbersAreShortestEvenWhereJdk17IsNot() {
        assertEquals("2.0E23", Text.number(Double.parseDouble("2e23")));
        assertEquals("4.9E-324", Text.number(Double.MIN_VALUE));
    }

    @Test
    void aRepeatedNameNeverTakesAnothersOwn() {
        assertEquals(List.of("a", "a__", "a_", "a___"), Text.distinct(List.of("a", "a", "a_", "a")));
    }
}
