package org.crossdiff.internal.mesh;

/** The least and greatest value of one coordinate over some nodes. */
record Range(double low, double high) {

    static Range of(double[] axis, int[] nodes) {
        return of(axis, nodes, 0, nodes.length);
    }

    static Range of(double[] axis, int[] nodes, int from, int to) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int i = from; i < to; i++) {
            low = Math.min(low, axis[nodes[i]]);
            high = Math.max(high, axis[nodes[i]]);
        }
        return new Range(low, high);
    }

    double extent() {
        return high - low;
    }

    /** Returns whether the coordinate is constant, up to the rounding in a mesh of this size. */
    boolean isConstant(double size) {
        return extent() <= 1e-7 * size + 8 * Math.ulp(high);
    }

    /** Returns a value that can be subtracted without rounding and leaves nothing far from 0. */
    double exactShift() {
        return low > extent() ? low : high < -extent() ? high : 0;
    }
}
