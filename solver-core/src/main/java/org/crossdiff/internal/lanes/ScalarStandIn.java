package org.crossdiff.internal.lanes;

/** Stands in where the compiler is not {@linkplain Jit#IS_EAGER eager}, and even a few vector loops would be slow for long. */
final class ScalarStandIn extends StandIn {
    /** Lanes that cost as much of what compiling does here as a strip of a {@link StepLoop} does there. */
    private static final int LANES_IN_STRIP = 512;

    private final Loop scalar;
    private int lanes;

    ScalarStandIn(VectorCode code) {
        super(code);
        scalar = Kernels.scalarLoop(code.shape);
    }

    @Override
    double run(Frame frame, int[] wiring, int from, int to) {
        for (lanes += to - from; lanes >= LANES_IN_STRIP; lanes -= LANES_IN_STRIP) {
            code.noteUse();
        }
        return scalar.run(frame, wiring, from, to);
    }
}
