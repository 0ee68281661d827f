package org.crossdiff.internal.lanes;

/**
 * Runs a vector loop on tiny arrays. Until C2 has compiled one it runs about a hundred times slower, and real data would
 * have it compiled twice, first in mid-loop. The launcher's flags have C2 take it after a few calls, while the caller waits.
 */
final class Rehearsal {
    static final int CALLS = 32;

    private static final int TURNS = 2;

    private final Loop loop;
    private final Frame frame;
    private final int[] wiring;

    Rehearsal(Shape shape, Loop loop) {
        this.loop = loop;
        int ports = shape.floatPorts.size();
        frame = new Frame(1, 1, 1);
        frame.doubles[0] = Aligned.doubles(TURNS * Aligned.STEP);
        frame.floats[0] = Aligned.floats(TURNS * Aligned.STEP);
        wiring = new int[ports + shape.operandPorts.size()];
    }

    void run() {
        for (int call = 0; call < CALLS; call++) {
            loop.run(frame, wiring, 0, TURNS * loop.stride);
        }
    }
}
