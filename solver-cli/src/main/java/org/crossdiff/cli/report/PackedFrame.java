package org.crossdiff.cli.report;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.crossdiff.simulation.State;

/**
 * Packs a state as the page reads it: the step, the time and each field's lowest and highest value as big-endian
 * doubles, then the deflated levels between those. Levels go field by field, high bytes before low ones, each
 * byte as its difference from the one before. A value without fluid repeats the level before it, which packs best.
 */
final class PackedFrame {
    private static final int MAX_PRECISE_VALUES = 65_536;

    private PackedFrame() {}

    /** One byte is all that a colour needs; small frames afford two, for profiles and for reading values off. */
    static int bytesPerValue(View view, int fields) {
        return view.size() * fields <= MAX_PRECISE_VALUES ? 2 : 1;
    }

    static byte[] encode(State state, View view, ShownFields shown) {
        int fields = shown.count();
        int depth = bytesPerValue(view, fields);
        double[] values = new double[view.size()];
        byte[] levels = new byte[fields * depth * values.length];
        ByteBuffer header = ByteBuffer.allocate(2 * Double.BYTES * (fields + 1));
        header.putDouble((double) state.step()).putDouble(state.time());
        for (int s = 0; s < fields; s++) {
            Arrays.fill(values, 0);
            view.sample(shown.byCell(state, s), values);
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (double value : values) {
                if (!Double.isNaN(value)) {
                    low = Math.min(low, value);
                    high = Math.max(high, value);
                }
            }
            header.putDouble(low).putDouble(high);
            if (high > low) {
                quantise(values, low, high, depth, levels, s * depth * values.length);
            }
        }
        byte[] packed = PageData.deflate(levels);
        return ByteBuffer.allocate(header.capacity() + packed.length)
                .put(header.array())
                .put(packed)
                .array();
    }

    static long step(byte[] frame) {
        return (long) ByteBuffer.wrap(frame).getDouble();
    }

    private static void quantise(double[] values, double low, double high, int depth, byte[] into, int offset) {
        int top = (1 << (8 * depth)) - 1;
        int previous = 0;
        for (int i = 0; i < values.length; i++) {
            int level = Double.isNaN(values[i]) ? previous : (int) ((values[i] - low) / (high - low) * top + 0.5);
            if (depth == 2) {
                into[offset + i] = (byte) ((level >> 8) - (previous >> 8));
            }
            into[offset + (depth - 1) * values.length + i] = (byte) (level - previous);
            previous = level;
        }
    }
}
