package org.crossdiff.internal.lanes;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.TO_FLOAT;

/** {@link FaceOps} in plain loops, operation for operation as in the vector twin, so both give the same bits. */
final class ScalarFaceOps implements FaceOps {
    @Override
    public boolean nearMean(LogMean out, double[] a, int aAt, double[] b, int bAt, int count) {
        double[] mean = out.mean;
        double[] byA = out.byA;
        double[] byB = out.byB;
        double[] rootGap = out.rootGap;
        double distance = 0;
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double x = a[aAt + k];
            double y = b[bAt + k];
            double sum = x + y;
            double f = (x - y) / sum;
            double g = f * f;
            double half = Math.fma(
                    Math.fma(Math.fma(Math.fma(g, -214.0 / 14175, -22.0 / 945), g, -2.0 / 45), g, -1.0 / 6), g, 0.5);
            mean[k] = sum * half;
            double slope = f * Math.fma(Math.fma(g, -44.0 / 315, -8.0 / 45), g, -1.0 / 3);
            double even = half - slope * f;
            byA[k] = even + slope;
            byB[k] = even - slope;
            rootGap[k] = sum * g * Math.fma(Math.fma(Math.fma(g, 5.0 / 128, 1.0 / 16), g, 1.0 / 8), g, 0.5);
            double square = g * g;
            distance = Math.fma(square, square, distance);
        }
        return !(distance < FAR_EIGHTH_POWER);
    }

    @Override
    public void farMean(
            LogMean out, double[] a, int aAt, double[] b, int bAt, double[] logRatio, double negligible, int count) {
        double[] mean = out.mean;
        double[] byA = out.byA;
        double[] byB = out.byB;
        double[] rootGap = out.rootGap;
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double x = a[aAt + k];
            double y = b[bAt + k];
            double closeness = x + y - Math.abs(x - y) * (1 / NEAR);
            double least = x < y ? x : y;
            double inverse = 1 / logRatio[k];
            double w = (x - y) * inverse;
            double gap = Math.sqrt(x) - Math.sqrt(y);
            mean[k] = closeness > 0 ? mean[k] : least > 0 ? w : 0;
            byA[k] = closeness > 0 ? byA[k] : least > 0 ? (x - w) * inverse / (x + negligible) : 0;
            byB[k] = closeness > 0 ? byB[k] : least > 0 ? (w - y) * inverse / (y + negligible) : 0;
            rootGap[k] = closeness > 0 ? rootGap[k] : gap * gap;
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
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double w0 = mean0[k];
            double w1 = mean1[k];
            double w2 = mean2[k];
            double m00 = Math.fma(w0 + w2, e02, Math.fma(w1, e01, 1));
            double m11 = Math.fma(w1 + w2, e12, Math.fma(w0, e01, 1));
            double minus01 = w0 * (e01 - e02);
            double minus10 = w1 * (e01 - e12);
            double scale = 1 / (m00 * m11 - minus01 * minus10);
            double i00 = m11 * scale;
            double i01 = minus01 * scale;
            double i10 = minus10 * scale;
            double i11 = m00 * scale;
            inverse00[k] = i00;
            inverse01[k] = i01;
            inverse10[k] = i10;
            inverse11[k] = i11;
            double drop0 = a0[aAt + k] - b0[bAt + k];
            double drop1 = a1[aAt + k] - b1[bAt + k];
            double j0 = Math.fma(i00, drop0, i01 * drop1);
            double j1 = Math.fma(i10, drop0, i11 * drop1);
            flux0[k] = j0;
            flux1[k] = j1;
            double weight = tau[tauAt + k] * tauFactor;
            flow0[flowAt + k] = weight * j0;
            flow1[flowAt + k] = weight * j1;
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
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double j0 = flux0[k];
            double j1 = flux1[k];
            double halfSquare = Math.fma(j0, j0 + j1, j1 * j1);
            double gaps = gap0[k] + gap1[k] + gap2[k];
            sum[k] = Math.fma(tau[tauAt + k], Math.fma(halfSquare, 2 * fluxWeight, gaps * gapWeight), sum[k]);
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
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double j0 = flux0[k];
            double j1 = flux1[k];
            double i0 = inverse0[k];
            double i1 = inverse1[k];
            // This row of inverse times G. Column 2 of G is (e02 j0, e12 j1), and the flux of species 2 is -(j0 + j1).
            double both = j0 + j1;
            double t0 = Math.fma(i0 * both, e02, (i1 - i0) * j1 * e01);
            double t1 = Math.fma(i1 * both, e12, (i0 - i1) * j0 * e01);
            double t2 = Math.fma(i0 * j0, e02, i1 * j1 * e12);
            double weight = tau[tauAt + k] * tauFactor;
            double lastA = t2 * byA2[k];
            double lastB = t2 * byB2[k];
            from0[fromAt + k + TO_FLOAT] = (float) ((i0 - t0 * byA0[k] + lastA) * weight * scale0);
            from1[fromAt + k + TO_FLOAT] = (float) ((i1 - t1 * byA1[k] + lastA) * weight * scale1);
            to0[toAt + k + TO_FLOAT] = (float) ((Math.fma(t0, byB0[k], i0) - lastB) * weight * scale0);
            to1[toAt + k + TO_FLOAT] = (float) ((Math.fma(t1, byB1[k], i1) - lastB) * weight * scale1);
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
        for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + count; k++) {
            double own = pull[k] - inverse[k] * drag[k];
            double from = Math.fma(lastPull[k], lastByA[k], inverse[k] - own * byA[k]);
            double to = Math.fma(own, byB[k], inverse[k] - lastPull[k] * lastByB[k]);
            byFrom[fromAt + k + TO_FLOAT] = (float) (from * weight[k] * scale);
            byTo[toAt + k + TO_FLOAT] = (float) (to * weight[k] * scale);
        }
    }
}
