package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.TO_FLOAT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link DoubleOps} on SIMD lanes. No vector leaves its method: one passed to a call that is not inlined is boxed. */
final class VectorDoubleOps implements DoubleOps {
    private static final VectorSpecies<Double> LANES = Species.DOUBLES;
    private static final VectorSpecies<Float> NARROW = Species.NARROWED;

    @Override
    public void combine(
            double[] out, int outAt, double p, double[] x, int xAt, double q, double[] y, int yAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector.fromArray(LANES, x, xAt + k)
                    .fma(
                            DoubleVector.broadcast(LANES, p),
                            DoubleVector.fromArray(LANES, y, yAt + k).mul(q))
                    .intoArray(out, outAt + k);
        }
    }

    @Override
    public void multiplyAdd(
            double[] out,
            int outAt,
            double s,
            double[] x,
            int xAt,
            double[] y,
            int yAt,
            double[] base,
            int baseAt,
            int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector.fromArray(LANES, x, xAt + k)
                    .mul(s)
                    .fma(DoubleVector.fromArray(LANES, y, yAt + k), DoubleVector.fromArray(LANES, base, baseAt + k))
                    .intoArray(out, outAt + k);
        }
    }

    @Override
    public void reciprocal(double[] out, int outAt, double[] x, int xAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector.broadcast(LANES, 1)
                    .div(DoubleVector.fromArray(LANES, x, xAt + k))
                    .intoArray(out, outAt + k);
        }
    }

    @Override
    public void addDifference(double[] out, double[] base, double[] x, int xAt, double[] y, int yAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector.fromArray(LANES, base, k)
                    .add(DoubleVector.fromArray(LANES, x, xAt + k).sub(DoubleVector.fromArray(LANES, y, yAt + k)))
                    .intoArray(out, k);
        }
    }

    @Override
    public void widen(double[] out, double[] base, double s, float[] x, int xAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            ((DoubleVector) FloatVector.fromArray(NARROW, x, xAt + k + TO_FLOAT)
                            .convertShape(VectorOperators.F2D, LANES, 0))
                    .fma(DoubleVector.broadcast(LANES, s), DoubleVector.fromArray(LANES, base, k))
                    .intoArray(out, k);
        }
    }

    @Override
    public void narrowDifference(float[] out, double s, double[] x, double[] y, double[] volume, int at, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            ((FloatVector) DoubleVector.broadcast(LANES, 0)
                            .blend(
                                    DoubleVector.fromArray(LANES, x, at + k)
                                            .sub(DoubleVector.fromArray(LANES, y, at + k))
                                            .mul(s),
                                    DoubleVector.fromArray(LANES, volume, at + k)
                                            .compare(VectorOperators.GT, 0))
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(out, at + k + TO_FLOAT);
        }
    }

    @Override
    public void tilt(double[] u, int at, double a, double[] mean, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector value = DoubleVector.fromArray(LANES, u, at + k);
            value.fma(DoubleVector.broadcast(LANES, a).sub(DoubleVector.fromArray(LANES, mean, k)), value)
                    .intoArray(u, at + k);
        }
    }

    @Override
    public void narrowProduct(float[] out, int outAt, double s, double[] x, int xAt, double[] y, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            ((FloatVector) DoubleVector.fromArray(LANES, x, xAt + k)
                            .mul(DoubleVector.fromArray(LANES, y, k))
                            .mul(s)
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(out, outAt + k + TO_FLOAT);
        }
    }

    @Override
    public void imbalance(
            float[] out,
            double s,
            double[] volume,
            double[] u,
            double[] previous,
            int at,
            double[] outflow,
            int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            ((FloatVector) DoubleVector.fromArray(LANES, volume, at + k)
                            .fma(
                                    DoubleVector.fromArray(LANES, u, at + k)
                                            .sub(DoubleVector.fromArray(LANES, previous, at + k)),
                                    DoubleVector.fromArray(LANES, outflow, k))
                            .mul(s)
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(out, at + k + TO_FLOAT);
        }
    }

    @Override
    public void move(double[] change, double[] u, int uAt, double[] sum, double[] base, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector start = DoubleVector.fromArray(LANES, u, uAt + k);
            DoubleVector wanted = start.add(DoubleVector.fromArray(LANES, change, k));
            DoubleVector lowest = start.mul(0.1);
            DoubleVector moved = wanted.blend(lowest, wanted.compare(VectorOperators.LT, lowest));
            moved.intoArray(change, k);
            DoubleVector.fromArray(LANES, base, k).add(moved).intoArray(sum, k);
        }
    }

    @Override
    public void extremes(double[] least, double[] most, double[] x, int xAt, double[] volume, int volumeAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector low = DoubleVector.fromArray(LANES, least, k);
            DoubleVector high = DoubleVector.fromArray(LANES, most, k);
            DoubleVector value = DoubleVector.fromArray(LANES, x, xAt + k);
            DoubleVector weight = DoubleVector.fromArray(LANES, volume, volumeAt + k);
            low.blend(low.blend(value, value.compare(VectorOperators.LT, low)), weight.compare(VectorOperators.GT, 0))
                    .intoArray(least, k);
            high.blend(
                            high.blend(value, value.compare(VectorOperators.GT, high)),
                            weight.compare(VectorOperators.GT, 0))
                    .intoArray(most, k);
        }
    }

    @Override
    public void addEntropy(
            double[] sum,
            double[] mass,
            double[] volume,
            double[] u,
            int at,
            double[] logRatio,
            double mean,
            int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector weight = DoubleVector.fromArray(LANES, volume, at + k);
            DoubleVector value = DoubleVector.fromArray(LANES, u, at + k);
            weight.fma(
                            value.fma(
                                    DoubleVector.fromArray(LANES, logRatio, k),
                                    DoubleVector.broadcast(LANES, mean).sub(value)),
                            DoubleVector.fromArray(LANES, sum, k))
                    .intoArray(sum, k);
            weight.fma(value, DoubleVector.fromArray(LANES, mass, k)).intoArray(mass, k);
        }
    }

    @Override
    public void logRatio(double[] out, double[] a, int aAt, double[] b, int bAt, int count) {
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector x = DoubleVector.fromArray(LANES, a, aAt + k).fma(NORMALISER, ABOVE_ZERO);
            DoubleVector y = DoubleVector.fromArray(LANES, b, bAt + k).mul(NORMALISER);
            LongVector bits = y.reinterpretAsLongs();
            LongVector shift = x.reinterpretAsLongs().sub(bits).add(HALF_BINADE).and(EXPONENT);
            DoubleVector near = bits.add(shift).reinterpretAsDoubles();
            // Read as a mantissa: few processors convert longs to doubles in lanes.
            DoubleVector e = shift.add(Long.MIN_VALUE)
                    .lanewise(VectorOperators.LSHR, 52)
                    .add(0x4330L << 48)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 + 2048);
            DoubleVector s = x.sub(near).div(x.add(near));
            DoubleVector z = s.mul(s);
            DoubleVector series = z.fma(2.0 / 21, 2.0 / 19);
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 17));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 15));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 13));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 11));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 9));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 7));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 5));
            series = series.fma(z, DoubleVector.broadcast(LANES, 2.0 / 3));
            e.fma(DoubleVector.broadcast(LANES, LOG_2), s.mul(z).fma(series, s.add(s)))
                    .intoArray(out, k);
        }
    }

    @Override
    public void addFourTerms(double[] out, double[] base, double[] weights, double[][] terms, int first, int count) {
        double p0 = weights[first];
        double p1 = weights[first + 1];
        double p2 = weights[first + 2];
        double p3 = weights[first + 3];
        double[] x0 = terms[first];
        double[] x1 = terms[first + 1];
        double[] x2 = terms[first + 2];
        double[] x3 = terms[first + 3];
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector sum = DoubleVector.fromArray(LANES, x0, k)
                    .fma(DoubleVector.broadcast(LANES, p0), DoubleVector.fromArray(LANES, base, k));
            sum = DoubleVector.fromArray(LANES, x1, k).fma(DoubleVector.broadcast(LANES, p1), sum);
            sum = DoubleVector.fromArray(LANES, x2, k).fma(DoubleVector.broadcast(LANES, p2), sum);
            DoubleVector.fromArray(LANES, x3, k)
                    .fma(DoubleVector.broadcast(LANES, p3), sum)
                    .intoArray(out, k);
        }
    }
}
