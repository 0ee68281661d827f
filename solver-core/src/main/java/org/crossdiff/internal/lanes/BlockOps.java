package org.crossdiff.internal.lanes;

/** Small dense blocks, one to a lane: entry (i, j) of a block of size b is the array at i b + j. */
public final class BlockOps {
    private final Kernels kernels;
    private final int size;
    private final float[] zero;

    /** Serves runs of up to {@code longestRun} blocks, from any thread. */
    public BlockOps(Kernels kernels, int size, int longestRun) {
        this.kernels = kernels;
        this.size = size;
        this.zero = Aligned.floats(longestRun);
    }

    public FloatOps floats() {
        return kernels.floats();
    }

    /** out = base + p x + q y; out starts at 0. */
    public void addProducts(
            float[][] out,
            float[][] base,
            int baseAt,
            float[][] p,
            int pAt,
            float[][] x,
            int xAt,
            float[][] q,
            int qAt,
            float[][] y,
            int yAt,
            int count) {
        FloatOps ops = kernels.floats();
        if (size == 2) {
            ops.addBlockProducts2(out, base, baseAt, p, pAt, x, xAt, q, qAt, y, yAt, count);
            return;
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                int entry = i * size + j;
                ops.addProducts(
                        out[i],
                        0,
                        j == 0 ? base[i] : out[i],
                        j == 0 ? baseAt : 0,
                        p[entry],
                        pAt,
                        x[j],
                        xAt,
                        q[entry],
                        qAt,
                        y[j],
                        yAt,
                        count);
            }
        }
    }

    /** out = keep out + s p x; out must be finite even if keep is 0. */
    public void product(
            float[][] out, int outAt, float keep, float s, float[][] p, int pAt, float[][] x, int xAt, int count) {
        FloatOps ops = kernels.floats();
        if (size == 2) {
            ops.blockProduct2(out, outAt, keep, s, p, pAt, x, xAt, count);
            return;
        }
        for (int i = 0; i < size; i++) {
            if (keep != 1) {
                ops.combine(out[i], outAt, keep, out[i], outAt, 0, zero, 0, count);
            }
            for (int j = 0; j < size; j++) {
                ops.multiplyAdd(out[i], outAt, s, p[i * size + j], pAt, x[j], xAt, out[i], outAt, count);
            }
        }
    }

    /** Returns the largest magnitude in p x, using {@code work}. */
    public float largestOfProduct(float[][] p, int pAt, float[][] x, int xAt, float[][] work, int count) {
        for (int i = 0; i < size; i++) {
            Aligned.copy(work[i], 0, zero, 0, count);
        }
        product(work, 0, 1, 1, p, pAt, x, xAt, count);
        return largest(work, 0, count);
    }

    /** Returns the largest magnitude in x, or NaN. */
    public float largest(float[][] x, int at, int count) {
        float most = 0;
        for (int i = 0; i < size; i++) {
            most = Math.max(most, kernels.floats().largest(x[i], at, count));
        }
        return most;
    }

    /** Inverts in place by Gauss-Jordan without pivoting; a breakdown shows as infinities or NaN. */
    public void invert(float[][] m, int at, int count) {
        FloatOps ops = kernels.floats();
        for (int p = 0; p < size; p++) {
            float[] pivot = m[p * size + p];
            ops.reciprocal(pivot, at, pivot, at, count);
            for (int k = 0; k < size; k++) {
                if (k != p) {
                    ops.multiplyAdd(m[p * size + k], at, 1, m[p * size + k], at, pivot, at, zero, 0, count);
                }
            }
            for (int i = 0; i < size; i++) {
                for (int shift = 1; i != p && shift <= size; shift++) {
                    int k = (p + shift) % size;
                    float[] entry = m[i * size + k];
                    ops.multiplyAdd(
                            entry,
                            at,
                            -1,
                            m[i * size + p],
                            at,
                            m[p * size + k],
                            at,
                            k == p ? zero : entry,
                            k == p ? 0 : at,
                            count);
                }
            }
        }
    }
}
