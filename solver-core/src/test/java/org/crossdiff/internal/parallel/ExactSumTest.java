package org.crossdiff.internal.parallel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ExactSumTest {
    @Test
    void aSumIsTheExactOneRoundedOnce() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 3000; trial++) {
            int spread = 1 + random.nextInt(200);
            boolean fewBits = trial % 2 == 0;
            ExactSum sum = new ExactSum();
            BigDecimal exact = BigDecimal.ZERO;
            for (int count = random.nextInt(30); count > 0; count--) {
                double term = Math.scalb(
                        fewBits ? random.nextInt(-2, 3) : random.nextDouble(-1, 1), random.nextInt(-spread, spread));
                sum.add(term);
                exact = exact.add(new BigDecimal(term));
            }
            assertEquals(Double.parseDouble(exact.toString()), sum.value());
        }
    }

    @Test
    void aTinyTermBreaksATie() {
        assertEquals(1, sum(1, 0x1p-53));
        assertEquals(Math.nextUp(1.0), sum(1, 0x1p-53, 1e-300));
    }

    @Test
    void whatIsNotFiniteIsKept() {
        assertEquals(Double.NaN, sum(1, Double.NaN, 2));
        assertEquals(Double.POSITIVE_INFINITY, sum(Double.MAX_VALUE, Double.MAX_VALUE, 1));
        assertEquals(Double.NaN, sum(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY));
    }

    private static double sum(double... terms) {
        ExactSum sum = new ExactSum();
        for (double term : terms) {
            sum.add(term);
        }
        return sum.value();
    }
}
