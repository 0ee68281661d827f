package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.TO_FLOAT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link FaceOps} on SIMD lanes. No vector leaves its method: one passed to a call that is not inlined is boxed. */
final class VectorFaceOps implements FaceOps {
    private static final VectorSpecies<Double> LANES = Species.DOUBLES;
    private static final VectorSpecies<Float> NARROW = Species.NARROWED;

    @Override
    public boolean nearMean(LogMean out, double[] a, int aAt, double[] b, int bAt, int count) {
        double[] mean = out.mean;
        double[] byA = out.byA;
        double[] byB = out.byB;
        double[] rootGap = out.rootGap;
        DoubleVector distance = DoubleVector.zero(LANES);
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector x = DoubleVector.fromArray(LANES, a, aAt + k);
            DoubleVector y = DoubleVector.fromArray(LANES, b, bAt + k);
            DoubleVector sum = x.add(y);
            DoubleVector f = x.sub(y).div(sum);
            DoubleVector g = f.mul(f);
            DoubleVector half = g.fma(-214.0 / 14175, -22.0 / 945)
                    .fma(g, DoubleVector.broadcast(LANES, -2.0 / 45))
                    .fma(g, DoubleVector.broadcast(LANES, -1.0 / 6))
                    .fma(g, DoubleVector.broadcast(LANES, 0.5));
            sum.mul(half).intoArray(mean, k);
            DoubleVector slope = f.mul(g.fma(-44.0 / 315, -8.0 / 45).fma(g, DoubleVector.broadcast(LANES, -1.0 / 3)));
            DoubleVector even = half.sub(slope.mul(f));
            even.add(slope).intoArray(byA, k);
            even.sub(slope).intoArray(byB, k);
            sum.mul(g)
                    .mul(g.fma(5.0 / 128, 1.0 / 16)
                            .fma(g, DoubleVector.broadcast(LANES, 1.0 / 8))
                            .fma(g, DoubleVector.broadcast(LANES, 0.5)))
                    .intoArray(rootGap, k);
            DoubleVector square = g.mul(g);
            distance = square.fma(square, distance);
        }
        return !(distance.reduceLanes(VectorOperators.ADD) < FAR_EIGHTH_POWER);
    }

    @Override
    public void farMean(
            LogMean out, double[] a, int aAt, double[] b, int bAt, double[] logRatio, double negligible, int count) {
        double[] mean = out.mean;
        double[] byA = out.byA;
        double[] byB = out.byB;
        double[] rootGap = out.rootGap;
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector x = DoubleVector.fromArray(LANES, a, aAt + k);
            DoubleVector y = DoubleVector.fromArray(LANES, b, bAt + k);
            DoubleVector closeness = x.add(y).sub(x.sub(y).abs().mul(1 / NEAR));
            DoubleVector least = y.blend(x, x.compare(VectorOperators.LT, y));
            DoubleVector inverse = DoubleVector.broadcast(LANES, 1).div(DoubleVector.fromArray(LANES, logRatio, k));
            DoubleVector w = x.sub(y).mul(inverse);
            DoubleVector gap = x.sqrt().sub(y.sqrt());
            DoubleVector.broadcast(LANES, 0)
                    .blend(w, least.compare(VectorOperators.GT, 0))
                    .blend(DoubleVector.fromArray(LANES, mean, k), closeness.compare(VectorOperators.GT, 0))
                    .intoArray(mean, k);
            DoubleVector.broadcast(LANES, 0)
                    .blend(x.sub(w).mul(inverse).div(x.add(negligible)), least.compare(VectorOperators.GT, 0))
                    .blend(DoubleVector.fromArray(LANES, byA, k), closeness.compare(VectorOperators.GT, 0))
                    .intoArray(byA, k);
            DoubleVector.broadcast(LANES, 0)
                    .blend(w.sub(y).mul(inverse).div(y.add(negligible)), least.compare(VectorOperators.GT, 0))
                    .blend(DoubleVector.fromArray(LANES, byB, k), closeness.compare(VectorOperators.GT, 0))
                    .intoArray(byB, k);
            gap.mul(gap)
                    .blend(DoubleVector.fromArray(LANES, rootGap, k), closeness.compare(VectorOperators.GT, 0))
                    .intoArray(rootGap, k);
        }
    }

    @Override
    public void ternaryFlux(
            FaceFlux face,
            double[][] a,
            int aAt,
            double[][] b,
            int bAt,
            double[] tau,
            int tauAt,
            double tauFactor,
            double[][] flow,
            int flowAt,
            int count) {
        double e01 = face.excess[0][1];
        double e02 = face.excess[0][2];
        double e12 = face.excess[1][2];
        double[] mean0 = face.means[0].mean;
        double[] mean1 = face.means[1].mean;
        double[] mean2 = face.means[2].mean;
        double[] inverse00 = face.inverse[0][0];
        double[] inverse01 = face.inverse[0][1];
        double[] inverse10 = face.inverse[1][0];
        double[] inverse11 = face.inverse[1][1];
        double[] flux0 = face.flux[0];
        double[] flux1 = face.flux[1];
        double[] a0 = a[0];
        double[] a1 = a[1];
        double[] b0 = b[0];
        double[] b1 = b[1];
        double[] flow0 = flow[0];
        double[] flow1 = flow[1];
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector w0 = DoubleVector.fromArray(LANES, mean0, k);
            DoubleVector w1 = DoubleVector.fromArray(LANES, mean1, k);
            DoubleVector w2 = DoubleVector.fromArray(LANES, mean2, k);
            DoubleVector m00 = w0.add(w2).fma(DoubleVector.broadcast(LANES, e02), w1.fma(e01, 1));
            DoubleVector m11 = w1.add(w2).fma(DoubleVector.broadcast(LANES, e12), w0.fma(e01, 1));
            DoubleVector minus01 = w0.mul(e01 - e02);
            DoubleVector minus10 = w1.mul(e01 - e12);
            DoubleVector scale =
                    DoubleVector.broadcast(LANES, 1).div(m00.mul(m11).sub(minus01.mul(minus10)));
            DoubleVector i00 = m11.mul(scale);
            DoubleVector i01 = minus01.mul(scale);
            DoubleVector i10 = minus10.mul(scale);
            DoubleVector i11 = m00.mul(scale);
            i00.intoArray(inverse00, k);
            i01.intoArray(inverse01, k);
            i10.intoArray(inverse10, k);
            i11.intoArray(inverse11, k);
            DoubleVector drop0 =
                    DoubleVector.fromArray(LANES, a0, aAt + k).sub(DoubleVector.fromArray(LANES, b0, bAt + k));
            DoubleVector drop1 =
                    DoubleVector.fromArray(LANES, a1, aAt + k).sub(DoubleVector.fromArray(LANES, b1, bAt + k));
            DoubleVector j0 = i00.fma(drop0, i01.mul(drop1));
            DoubleVector j1 = i10.fma(drop0, i11.mul(drop1));
            j0.intoArray(flux0, k);
            j1.intoArray(flux1, k);
            DoubleVector weight = DoubleVector.fromArray(LANES, tau, tauAt + k).mul(tauFactor);
            weight.mul(j0).intoArray(flow0, flowAt + k);
            weight.mul(j1).intoArray(flow1, flowAt + k);
        }
    }

    @Override
    public void ternaryDissipation(
            FaceFlux face, double[] tau, int tauAt, double fluxWeight, double gapWeight, double[] sum, int count) {
        double[] flux0 = face.flux[0];
        double[] flux1 = face.flux[1];
        double[] gap0 = face.means[0].rootGap;
        double[] gap1 = face.means[1].rootGap;
        double[] gap2 = face.means[2].rootGap;
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector j0 = DoubleVector.fromArray(LANES, flux0, k);
            DoubleVector j1 = DoubleVector.fromArray(LANES, flux1, k);
            DoubleVector halfSquare = j0.fma(j0.add(j1), j1.mul(j1));
            DoubleVector gaps = DoubleVector.fromArray(LANES, gap0, k)
                    .add(DoubleVector.fromArray(LANES, gap1, k))
                    .add(DoubleVector.fromArray(LANES, gap2, k));
            DoubleVector.fromArray(LANES, tau, tauAt + k)
                    .fma(
                            halfSquare.fma(DoubleVector.broadcast(LANES, 2 * fluxWeight), gaps.mul(gapWeight)),
                            DoubleVector.fromArray(LANES, sum, k))
                    .intoArray(sum, k);
        }
    }

    @Override
    public void ternaryDerivatives(
            FaceFlux face,
            int row,
            double[] tau,
            int tauAt,
            double tauFactor,
            float[][] byFrom,
            int fromAt,
            float[][] byTo,
            int toAt,
            int count) {
        double e01 = face.excess[0][1];
        double e02 = face.excess[0][2];
        double e12 = face.excess[1][2];
        double scale0 = face.rescaling(row, 0);
        double scale1 = face.rescaling(row, 1);
        double[] inverse0 = face.inverse[row][0];
        double[] inverse1 = face.inverse[row][1];
        double[] flux0 = face.flux[0];
        double[] flux1 = face.flux[1];
        double[] byA0 = face.means[0].byA;
        double[] byA1 = face.means[1].byA;
        double[] byA2 = face.means[2].byA;
        double[] byB0 = face.means[0].byB;
        double[] byB1 = face.means[1].byB;
        double[] byB2 = face.means[2].byB;
        float[] from0 = byFrom[2 * row];
        float[] from1 = byFrom[2 * row + 1];
        float[] to0 = byTo[2 * row];
        float[] to1 = byTo[2 * row + 1];
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector j0 = DoubleVector.fromArray(LANES, flux0, k);
            DoubleVector j1 = DoubleVector.fromArray(LANES, flux1, k);
            DoubleVector i0 = DoubleVector.fromArray(LANES, inverse0, k);
            DoubleVector i1 = DoubleVector.fromArray(LANES, inverse1, k);
            // This row of inverse times G. Column 2 of G is (e02 j0, e12 j1), and the flux of species 2 is -(j0 + j1).
            DoubleVector both = j0.add(j1);
            DoubleVector t0 = i0.mul(both)
                    .fma(DoubleVector.broadcast(LANES, e02), i1.sub(i0).mul(j1).mul(e01));
            DoubleVector t1 = i1.mul(both)
                    .fma(DoubleVector.broadcast(LANES, e12), i0.sub(i1).mul(j0).mul(e01));
            DoubleVector t2 = i0.mul(j0)
                    .fma(DoubleVector.broadcast(LANES, e02), i1.mul(j1).mul(e12));
            DoubleVector weight = DoubleVector.fromArray(LANES, tau, tauAt + k).mul(tauFactor);
            DoubleVector lastA = t2.mul(DoubleVector.fromArray(LANES, byA2, k));
            DoubleVector lastB = t2.mul(DoubleVector.fromArray(LANES, byB2, k));
            ((FloatVector) i0.sub(t0.mul(DoubleVector.fromArray(LANES, byA0, k)))
                            .add(lastA)
                            .mul(weight)
                            .mul(scale0)
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(from0, fromAt + k + TO_FLOAT);
            ((FloatVector) i1.sub(t1.mul(DoubleVector.fromArray(LANES, byA1, k)))
                            .add(lastA)
                            .mul(weight)
                            .mul(scale1)
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(from1, fromAt + k + TO_FLOAT);
            ((FloatVector) t0.fma(DoubleVector.fromArray(LANES, byB0, k), i0)
                            .sub(lastB)
                            .mul(weight)
                            .mul(scale0)
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(to0, toAt + k + TO_FLOAT);
            ((FloatVector) t1.fma(DoubleVector.fromArray(LANES, byB1, k), i1)
                            .sub(lastB)
                            .mul(weight)
                            .mul(scale1)
                            .convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(to1, toAt + k + TO_FLOAT);
        }
    }

    @Override
    public void derivativeEntry(
            FaceFlux face, int row, int column, float[] byFrom, int fromAt, float[] byTo, int toAt, int count) {
        double scale = face.rescaling(row, column);
        double[] weight = face.weight;
        double[] inverse = face.inverse[row][column];
        double[] drag = face.drag[column];
        double[] pull = face.pull;
        double[] lastPull = face.lastPull;
        double[] byA = face.means[column].byA;
        double[] byB = face.means[column].byB;
        double[] lastByA = face.means[face.means.length - 1].byA;
        double[] lastByB = face.means[face.means.length - 1].byB;
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k += LANES.length()) {
            DoubleVector entry = DoubleVector.fromArray(LANES, inverse, k);
            DoubleVector own =
                    DoubleVector.fromArray(LANES, pull, k).sub(entry.mul(DoubleVector.fromArray(LANES, drag, k)));
            DoubleVector last = DoubleVector.fromArray(LANES, lastPull, k);
            DoubleVector factor = DoubleVector.fromArray(LANES, weight, k);
            DoubleVector from = last.fma(
                    DoubleVector.fromArray(LANES, lastByA, k),
                    entry.sub(own.mul(DoubleVector.fromArray(LANES, byA, k))));
            DoubleVector to = own.fma(
                    DoubleVector.fromArray(LANES, byB, k),
                    entry.sub(last.mul(DoubleVector.fromArray(LANES, lastByB, k))));
            ((FloatVector) from.mul(factor).mul(scale).convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(byFrom, fromAt + k + TO_FLOAT);
            ((FloatVector) to.mul(factor).mul(scale).convertShape(VectorOperators.D2F, NARROW, 0))
                    .intoArray(byTo, toAt + k + TO_FLOAT);
        }
    }
}
