package org.crossdiff.internal.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.SplittableRandom;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Logarithm;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.junit.jupiter.api.Test;

class LogMeanTest {
    private static final MathContext DIGITS = new MathContext(70);
    private static final BigDecimal LOG_2 = twiceAtanh(BigDecimal.ONE.divide(BigDecimal.valueOf(3), DIGITS));

    private final FaceValues mean = new FaceValues(1, Kernels.vector());

    @Test
    void isGoodToFourUlpsFromEqualArgumentsToHugeRatios() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 3000; trial++) {
            double a = Math.pow(10, trial % 2 == 0 ? random.nextDouble(-3, 0) : random.nextDouble(-300, 0));
            double b = switch (trial % 3) {
                case 0 -> a * (1 + Math.pow(10, random.nextDouble(-15, 0)));
                case 1 -> a * random.nextDouble(0.3, 3);
                default -> Math.pow(10, random.nextDouble(-320, 0));
            };
            compute(a, b);
            BigDecimal log = log(a).subtract(log(b));
            BigDecimal exact = new BigDecimal(a).subtract(new BigDecimal(b)).divide(log, DIGITS);
            String pair = a + ", " + b;
            assertEquals(exact.doubleValue(), Aligned.get(mean.rows[0], 0), 4 * Math.ulp(exact.doubleValue()), pair);
            double byA = BigDecimal.ONE
                    .subtract(exact.divide(new BigDecimal(a), DIGITS))
                    .divide(log, DIGITS)
                    .doubleValue();
            assertEquals(byA, Aligned.get(mean.rows[1], 0), 1e-10 * byA, pair);
            double gap = new BigDecimal(a)
                    .sqrt(DIGITS)
                    .subtract(new BigDecimal(b).sqrt(DIGITS))
                    .pow(2)
                    .doubleValue();
            assertEquals(gap, Aligned.get(mean.rows[3], 0), 1e-12 * gap + 1e-322, pair);
        }
    }

    @Test
    void isTheValueWhereBothAreEqualAndZeroWhereEitherIs() {
        for (double value : new double[] {1, 0.3, 1e-300}) {
            compute(value, value);
            assertEquals(value, Aligned.get(mean.rows[0], 0));
            assertEquals(0.5, Aligned.get(mean.rows[2], 0));
        }
        for (double[] pair : new double[][] {{0, 0}, {0.5, 0}, {0, 1e-310}}) {
            compute(pair[0], pair[1]);
            assertEquals(0, Aligned.get(mean.rows[0], 0));
            assertEquals(0, Aligned.get(mean.rows[1], 0));
        }
    }

    @Test
    void theLogarithmOfZeroIsFiniteSoThatZeroTimesItIsZero() {
        Call call = Kernels.vector().call(Routine.inDoubles(List.of(LogMeanTest.class), sketch -> {
            Expr log =
                    Logarithm.ofRatio(sketch.doubles().get(), sketch.doubles().get());
            sketch.doubles().set(log);
        }));
        double[] log = Aligned.doubles(Aligned.STEP);
        for (double other = 1e-305; other < 1; other *= 7.3) {
            call.with(Aligned.constant(0), 0)
                    .with(Aligned.constant(other), 0)
                    .with(log, 0)
                    .run(Aligned.STEP);
            assertTrue(Double.isFinite(Aligned.get(log, 0)), "beside " + other);
        }
    }

    private void compute(double a, double b) {
        mean.across(Aligned.constant(1), 0);
        mean.compute(new double[][] {Aligned.constant(a)}, 0, new double[][] {Aligned.constant(b)}, 0, Aligned.STEP);
    }

    private static BigDecimal log(double value) {
        double normal = value * 0x1p100;
        int exponent = Math.getExponent(normal);
        BigDecimal mantissa = new BigDecimal(Math.scalb(normal, -exponent));
        BigDecimal s = mantissa.subtract(BigDecimal.ONE).divide(mantissa.add(BigDecimal.ONE), DIGITS);
        return twiceAtanh(s).add(LOG_2.multiply(BigDecimal.valueOf(exponent - 100L)));
    }

    private static BigDecimal twiceAtanh(BigDecimal s) {
        BigDecimal sum = BigDecimal.ZERO;
        BigDecimal power = s;
        for (int k = 1; k < 130; k += 2) {
            sum = sum.add(power.divide(BigDecimal.valueOf(k), DIGITS), DIGITS);
            power = power.multiply(s).multiply(s, DIGITS);
        }
        return sum.add(sum);
    }
}
