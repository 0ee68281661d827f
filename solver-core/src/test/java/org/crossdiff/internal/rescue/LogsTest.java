package org.crossdiff.internal.rescue;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LogsTest {
    @Test
    void expAndLogAreGoodToAFewUlps() {
        SplittableRandom random = new SplittableRandom(1);
        for (int sample = 0; sample < 100_000; sample++) {
            double x = random.nextDouble(-744, 709) * StrictMath.pow(10, -random.nextInt(8));
            double power = StrictMath.exp(x);
            assertEquals(power, Logs.exp(x), 2 * Math.ulp(power));
            assertEquals(StrictMath.log(power), Logs.log(power), 3 * Math.ulp(x));
        }
    }

    @Test
    void aRatioSurvivesWhenBothOfItsTermsUnderflow() {
        assertEquals(8, Logs.exp(-50_000 * Logs.LN2, -50_003), 1e-10);
        assertEquals(0, Logs.exp(Logs.log(0)));
    }

    @Test
    void theRoughExponentialErrsOnTheHighSideByUnderSevenPerCent() {
        for (double x = -140; x < 600; x += 0.0137) {
            double ratio = Logs.roughly(x, 3) / (StrictMath.exp(x) / 8);
            assertEquals(1.031, ratio, 0.031 + 1e-9, "at " + x);
        }
        assertEquals(0, Logs.roughly(Logs.ZERO, 0));
    }
}
