package org.crossdiff.internal.parallel;

/** The only rank, which is its own neighbour across a periodic seam. */
final class SingleRank implements Ranks {
    @Override
    public int rank() {
        return 0;
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public double[] allGather(double[] own) {
        return own;
    }

    @Override
    public void exchange(int to, double[] sent, int from, double[] received) {
        System.arraycopy(sent, 0, received, 0, from == NOBODY ? 0 : sent.length);
    }

    @Override
    public void exchange(int to, float[] sent, int from, float[] received) {
        System.arraycopy(sent, 0, received, 0, from == NOBODY ? 0 : sent.length);
    }

    @Override
    public void abort(Throwable cause) {
        // Nobody waits.
    }
}
