package org.crossdiff.internal.lanes;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Does what {@code dontinline} in {@code jvm.options} does, for a program without those flags. C2 would else copy the same
 * few loops into each of hundreds of callers, which takes it longer than all the kernels.
 */
final class OutOfLine {
    /** C2 cannot see through a handle that is not final. */
    @SuppressWarnings("FieldCanBeFinal")
    private static MethodHandle runner = findRunner();

    private OutOfLine() {}

    static void run(Runnable task) {
        try {
            runner.invokeExact(task);
        } catch (RuntimeException | Error thrown) {
            throw thrown;
        } catch (Throwable checked) {
            throw new AssertionError("a Runnable has thrown a checked exception", checked);
        }
    }

    /** Returns the same shuffles, called in this way. */
    static Shuffles of(Shuffles shuffles) {
        return new Shuffles() {
            @Override
            public void unzip(float[] out, int evenAt, int oddAt, float[] x, int xAt, int count) {
                run(() -> shuffles.unzip(out, evenAt, oddAt, x, xAt, count));
            }

            @Override
            public void zip(float[] out, int outAt, float[] x, int evenAt, int oddAt, int count) {
                run(() -> shuffles.zip(out, outAt, x, evenAt, oddAt, count));
            }

            @Override
            public void pack(double[] out, float[] low, float[] high, int at, int count) {
                shuffles.pack(out, low, high, at, count);
            }

            @Override
            public void unpack(float[] low, float[] high, double[] words, int count) {
                shuffles.unpack(low, high, words, count);
            }
        };
    }

    private static MethodHandle findRunner() {
        try {
            return MethodHandles.lookup().findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
        } catch (ReflectiveOperationException impossible) {
            throw new LinkageError("Runnable.run", impossible);
        }
    }
}
