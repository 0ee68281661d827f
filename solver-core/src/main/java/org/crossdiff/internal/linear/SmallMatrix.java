package org.crossdiff.internal.linear;

/** Row-major blocks inside a longer array. */
public final class SmallMatrix {
    private SmallMatrix() {}

    /** Inverts in place by Gauss-Jordan without pivoting; a breakdown shows as infinities or NaN. */
    public static void invert(double[] m, int at, int size) {
        for (int p = 0; p < size; p++) {
            int pivotRow = at + p * size;
            double scale = 1 / m[pivotRow + p];
            m[pivotRow + p] = 1;
            for (int k = 0; k < size; k++) {
                m[pivotRow + k] *= scale;
            }
            for (int row = at; row < at + size * size; row += size) {
                if (row != pivotRow) {
                    double factor = m[row + p];
                    m[row + p] = 0;
                    for (int k = 0; k < size; k++) {
                        m[row + k] -= factor * m[pivotRow + k];
                    }
                }
            }
        }
    }

    public static double dot(double[] x, int xAt, double[] y, int yAt, int size) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += x[xAt + k] * y[yAt + k];
        }
        return sum;
    }
}
