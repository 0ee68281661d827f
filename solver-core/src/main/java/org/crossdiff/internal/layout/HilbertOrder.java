package org.crossdiff.internal.layout;

import java.util.Arrays;
import org.crossdiff.internal.mesh.KeySort;

/** Orders points along a space-filling curve, so that consecutive cells form compact tiles. */
public final class HilbertOrder {
    private HilbertOrder() {}

    /** Returns the indices of points, given as {@code [axis][index]}, in order; {@code size} spans them on any axis. */
    public static int[] of(double[][] points, double size) {
        int bits = 30 / points.length;
        double[] low = new double[points.length];
        for (int axis = 0; axis < points.length; axis++) {
            low[axis] = Arrays.stream(points[axis]).min().orElse(0);
        }
        long[] keys = new long[points[0].length];
        int[] at = new int[points.length];
        for (int index = 0; index < keys.length; index++) {
            for (int axis = 0; axis < points.length; axis++) {
                at[axis] = (int) ((points[axis][index] - low[axis]) / size * ((1 << bits) - 1));
            }
            keys[index] = (long) (at.length == 2 ? hilbert(at[0], at[1], bits) : interleaved(at, bits)) << 32 | index;
        }
        KeySort.byHighBits(keys, 0, keys.length, Integer.SIZE);
        int[] order = new int[keys.length];
        Arrays.setAll(order, k -> (int) keys[k]);
        return order;
    }

    private static int hilbert(int x, int y, int bits) {
        int key = 0;
        for (int bit = bits - 1; bit >= 0; bit--) {
            int right = x >> bit & 1;
            int up = y >> bit & 1;
            key = key << 2 | (3 * right ^ up);
            // The lower quadrants are mirrored in a diagonal; masks avoid a branch that no predictor could learn.
            int lower = up - 1;
            int change = ((x ^ y) ^ -right) & lower;
            x ^= change;
            y ^= change;
        }
        return key;
    }

    private static int interleaved(int[] at, int bits) {
        int key = 0;
        for (int bit = bits - 1; bit >= 0; bit--) {
            for (int coordinate : at) {
                key = key << 1 | (coordinate >> bit & 1);
            }
        }
        return key;
    }
}
