package org.crossdiff.internal.sparse;

/** Arithmetic on small row-major square blocks inside larger arrays. */
public final class SmallMatrix {
    private SmallMatrix() {}

    /**
     * Inverts a block in place by Gauss-Jordan elimination with row exchanges. A singular block gives entries that are
     * not finite.
     *
     * @param exchanged scratch for {@code n} entries
     */
    public static void invertPivoting(int n, double[] a, int at, int[] exchanged) {
        if (n == 2 && invertTwo(a, at)) {
            return;
        }
        for (int k = 0; k < n; k++) {
            int best = k;
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(a[at + i * n + k]) > Math.abs(a[at + best * n + k])) {
                    best = i;
                }
            }
            exchanged[k] = best;
            if (best != k) {
                swap(n, a, at + k * n, at + best * n, 1);
            }
            eliminate(n, a, at, k);
        }
        for (int k = n - 1; k >= 0; k--) {
            if (exchanged[k] != k) {
                swap(n, a, at + k, at + exchanged[k], n);
            }
        }
    }

    /** By Cramer's rule, which is as accurate at this size. It does nothing if the determinant is out of range. */
    private static boolean invertTwo(double[] a, int at) {
        double first = a[at];
        double determinant = first * a[at + 3] - a[at + 1] * a[at + 2];
        if (!(Math.abs(determinant) > 1e-250 && Math.abs(determinant) < 1e250)) {
            return false;
        }
        double scale = 1 / determinant;
        a[at] = scale * a[at + 3];
        a[at + 1] *= -scale;
        a[at + 2] *= -scale;
        a[at + 3] = scale * first;
        return true;
    }

    /** Like {@link #invertPivoting}, for a block whose rows may be of any size. */
    public static void invertEquilibrated(int n, double[] a) {
        if (n == 1) {
            a[0] = 1 / a[0];
            return;
        }
        double[] factor = new double[n];
        for (int entry = 0; entry < n * n; entry++) {
            factor[entry / n] = Math.max(factor[entry / n], Math.abs(a[entry]));
        }
        for (int entry = 0; entry < n * n; entry++) {
            a[entry] /= factor[entry / n];
        }
        invertPivoting(n, a, 0, new int[n]);
        for (int entry = 0; entry < n * n; entry++) {
            a[entry] /= factor[entry % n];
        }
    }

    /** Inverts in place a block that needs no row exchanges, such as an M-matrix, however it is scaled. */
    public static void invert(double[] a, int at, int n) {
        for (int k = 0; k < n; k++) {
            eliminate(n, a, at, k);
        }
    }

    private static void eliminate(int n, double[] a, int at, int k) {
        // With a constant size the JIT unrolls every loop.
        switch (n) {
            case 2 -> eliminateColumn(2, a, at, k);
            case 3 -> eliminateColumn(3, a, at, k);
            case 4 -> eliminateColumn(4, a, at, k);
            default -> eliminateColumn(n, a, at, k);
        }
    }

    private static void eliminateColumn(int n, double[] a, int at, int k) {
        int pivotRow = at + k * n;
        double reciprocal = 1 / a[pivotRow + k];
        a[pivotRow + k] = 1;
        for (int j = 0; j < n; j++) {
            a[pivotRow + j] *= reciprocal;
        }
        for (int i = 0; i < n; i++) {
            int row = at + i * n;
            if (i != k) {
                double factor = a[row + k];
                a[row + k] = 0;
                for (int j = 0; j < n; j++) {
                    a[row + j] -= factor * a[pivotRow + j];
                }
            }
        }
    }

    private static void swap(int n, double[] a, int first, int second, int stride) {
        for (int j = 0; j < n * stride; j += stride) {
            double held = a[first + j];
            a[first + j] = a[second + j];
            a[second + j] = held;
        }
    }

    /** Sets {@code c} to the product of two blocks. */
    public static void multiply(int n, double[] a, int aAt, double[] b, int bAt, double[] c) {
        if (n == 2) {
            multiplyTwo(a, aAt, b, bAt, c);
            return;
        }
        if (n == 3) {
            multiplyThree(a, aAt, b, bAt, c);
            return;
        }
        // Two rows by two columns at a time; a block of odd size has its last row and column done twice.
        for (int i = 0; i < n; i += 2) {
            int upper = i * n;
            int lower = Math.min(i + 1, n - 1) * n;
            for (int left = 0; left < n; left += 2) {
                int right = Math.min(left + 1, n - 1);
                double upperLeft = 0;
                double upperRight = 0;
                double lowerLeft = 0;
                double lowerRight = 0;
                for (int k = 0, row = bAt; k < n; k++, row += n) {
                    upperLeft += a[aAt + upper + k] * b[row + left];
                    upperRight += a[aAt + upper + k] * b[row + right];
                    lowerLeft += a[aAt + lower + k] * b[row + left];
                    lowerRight += a[aAt + lower + k] * b[row + right];
                }
                c[upper + left] = upperLeft;
                c[upper + right] = upperRight;
                c[lower + left] = lowerLeft;
                c[lower + right] = lowerRight;
            }
        }
    }

    private static void multiplyTwo(double[] a, int aAt, double[] b, int bAt, double[] c) {
        for (int row = 0; row < 4; row += 2) {
            double first = a[aAt + row];
            double second = a[aAt + row + 1];
            c[row] = first * b[bAt] + second * b[bAt + 2];
            c[row + 1] = first * b[bAt + 1] + second * b[bAt + 3];
        }
    }

    private static void multiplyThree(double[] a, int aAt, double[] b, int bAt, double[] c) {
        for (int row = 0; row < 9; row += 3) {
            double first = a[aAt + row];
            double second = a[aAt + row + 1];
            double third = a[aAt + row + 2];
            c[row] = first * b[bAt] + second * b[bAt + 3] + third * b[bAt + 6];
            c[row + 1] = first * b[bAt + 1] + second * b[bAt + 4] + third * b[bAt + 7];
            c[row + 2] = first * b[bAt + 2] + second * b[bAt + 5] + third * b[bAt + 8];
        }
    }

    /** Adds the product of a block and a short vector to another short vector. */
    public static void addProduct(int n, double[] a, int at, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < n; i++) {
            y[yAt + i] += shortDot(n, a, at + i * n, x, xAt);
        }
    }

    static void subtractProduct(int n, double[] a, int at, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < n; i++) {
            y[yAt + i] -= shortDot(n, a, at + i * n, x, xAt);
        }
    }

    /** The JIT's set-up for a counted loop costs more than a few products do, so the usual sizes are written out. */
    private static double shortDot(int n, double[] a, int at, double[] x, int xAt) {
        return switch (n) {
            case 2 -> dot2(a, at, x, xAt);
            case 3 -> dot3(a, at, x, xAt);
            case 4 -> dot3(a, at, x, xAt) + a[at + 3] * x[xAt + 3];
            case 5 -> dot3(a, at, x, xAt) + (a[at + 3] * x[xAt + 3] + a[at + 4] * x[xAt + 4]);
            case 6 -> dot3(a, at, x, xAt) + dot3(a, at + 3, x, xAt + 3);
            case 7 -> dot3(a, at, x, xAt) + dot3(a, at + 3, x, xAt + 3) + a[at + 6] * x[xAt + 6];
            case 8 ->
                dot3(a, at, x, xAt) + dot3(a, at + 3, x, xAt + 3) + (a[at + 6] * x[xAt + 6] + a[at + 7] * x[xAt + 7]);
            default -> dot(a, at, x, xAt, n);
        };
    }

    static double dot2(double[] a, int at, double[] x, int xAt) {
        return a[at] * x[xAt] + a[at + 1] * x[xAt + 1];
    }

    public static double dot3(double[] a, int at, double[] x, int xAt) {
        return a[at] * x[xAt] + a[at + 1] * x[xAt + 1] + a[at + 2] * x[xAt + 2];
    }

    public static double dot(double[] a, int at, double[] x, int xAt, int n) {
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += a[at + j] * x[xAt + j];
        }
        return sum;
    }
}
