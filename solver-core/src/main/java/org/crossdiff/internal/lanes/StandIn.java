package org.crossdiff.internal.lanes;

/** Runs a {@link Shape} for one thread until its vector loop is compiled. */
final class StandIn extends Loop {
    private final VectorCode code;
    private final Loop meanwhile;

    StandIn(VectorCode code) {
        this.code = code;
        meanwhile = Jit.IS_EAGER ? new Interpreter(code.shape) : Kernels.scalarLoop(code.shape);
    }

    @Override
    double run(Frame frame, int[] wiring, int from, int to) {
        code.noteLanes(to - from);
        return meanwhile.run(frame, wiring, from, to);
    }

    @Override
    Loop best() {
        Loop compiled = code.compiled();
        return compiled == null ? this : compiled;
    }
}
