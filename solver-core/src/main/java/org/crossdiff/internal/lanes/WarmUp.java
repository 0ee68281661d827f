package org.crossdiff.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * Gets the vector kernels compiled before they meet real data. Until C2 has compiled one it runs about a hundred times
 * slower, and makes the compiler spend seconds on the vector API's fallback code. The launcher's flags have C2 take a
 * kernel after a few dozen calls while the caller waits, and this class makes those calls on tiny arrays.
 */
public final class WarmUp {
    /** A round takes a few microseconds once every kernel is compiled, and several times this until then. */
    private static final long COMPILED_NANOS = 10_000;

    private static final long PATIENCE_NANOS = 1_500_000_000;
    private static final int COUNT = 2 * Aligned.STEP;

    private static @Nullable Thread thread;

    private WarmUp() {}

    /** Starts in the background, once. */
    public static synchronized void start() {
        if (thread == null) {
            thread = new Thread("crossdiff-warm-up") {
                @Override
                public void run() {
                    if (Kernels.vectorObstacle().isEmpty()) {
                        exercise(Kernels.vector());
                    }
                }
            };
            thread.setDaemon(true);
            thread.start();
        }
    }

    public static synchronized boolean isRunning() {
        return thread != null && thread.isAlive();
    }

    /** Waits for a warm-up that was started. */
    public static synchronized void await() {
        try {
            if (thread != null) {
                thread.join();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void exercise(Kernels kernels) {
        double[][] doubles = {Aligned.constant(0.25), Aligned.constant(0.25), Aligned.constant(0.5)};
        double[][] out = Aligned.doubles(3, COUNT);
        float[][] floats = Aligned.floats(4, 2 * COUNT);
        FaceFlux flux = new FaceFlux(kernels, new double[3][3], new double[] {1, 1, 1});
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        long took = Long.MAX_VALUE;
        for (int round = 0; took > COMPILED_NANOS && System.nanoTime() - deadline < 0; round++) {
            long start = System.nanoTime();
            cellKernels(kernels.doubles(), out[0], doubles[0], floats[0]);
            // One pair is near and one far, or the untaken branch would be compiled as a trap.
            flux.means[0].compute(doubles[0], 0, doubles[1 + round % 2], 0, 0, round % 2 == 0 ? Aligned.STEP : COUNT);
            flux.means[1].compute(doubles[0], 0, doubles[2 - round % 2], 0, 0, COUNT);
            flux.flow(doubles, 0, doubles, 0, doubles[0], 0, 1, out, 0, COUNT);
            flux.addDissipation(doubles[0], 0, 1, 1, out[0], COUNT);
            flux.derivatives(doubles[0], 0, 1, floats, 0, floats, 0, COUNT);
            matrixKernels(kernels.floats(), floats);
            took = System.nanoTime() - start;
        }
    }

    private static void cellKernels(DoubleOps ops, double[] out, double[] x, float[] narrow) {
        ops.combine(out, 0, 1, x, 0, 1, x, 0, COUNT);
        ops.multiplyAdd(out, 0, 1, x, 0, x, 0, x, 0, COUNT);
        ops.reciprocal(out, 0, x, 0, COUNT);
        ops.addDifference(out, x, x, 0, x, 0, COUNT);
        ops.widen(out, x, 1, narrow, 0, COUNT);
        ops.narrowDifference(narrow, 1, x, x, x, 0, COUNT);
        ops.narrowProduct(narrow, 0, 1, x, 0, x, COUNT);
        ops.imbalance(narrow, 1, x, x, x, 0, x, COUNT);
        ops.tilt(out, 0, 0, x, COUNT);
        ops.move(out, x, 0, out, x, COUNT);
        ops.extremes(out, out, x, 0, x, 0, COUNT);
        ops.addEntropy(out, out, x, x, 0, x, 1, COUNT);
    }

    private static void matrixKernels(FloatOps ops, float[][] block) {
        float[] x = block[0];
        ops.combine(x, 0, 1, x, 0, 1, x, 0, COUNT);
        ops.multiplyAdd(x, 0, 1, x, 0, x, 0, x, 0, COUNT);
        ops.reciprocal(x, 0, x, 0, COUNT);
        ops.addBoth(x, 0, x, 0, x, 0, COUNT);
        ops.addProducts(x, 0, x, 0, x, 0, x, 0, x, 0, x, 0, COUNT);
        ops.addInflow(x, x, 0, x, x, 0, 0, x, 0, 0, 0, COUNT);
        ops.addBlockProducts2(block, block, 0, block, 0, block, 0, block, 0, block, 0, COUNT);
        ops.blockProduct2(block, 0, 1, 1, block, 0, block, 0, COUNT);
        ops.largest(x, 0, COUNT);
        ops.unzip(x, 0, COUNT, x, COUNT);
        ops.zip(x, 0, x, 0, COUNT, COUNT);
    }
}
