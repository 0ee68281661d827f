package org.crossdiff.cli.report;

import java.nio.ByteBuffer;
import java.util.IntSummaryStatistics;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;

/** Adds up, on the lead, what each rank's own cells make of a view. All ranks must make the same calls. */
record SummedView(View own, Ranks ranks) implements View {
    @Override
    public int size() {
        return own.size();
    }

    @Override
    public void sample(IntToDoubleFunction byCell, double[] zeros) {
        own.sample(byCell, zeros);
        sum(zeros);
    }

    @Override
    public void pick(IntToDoubleFunction byCell, double[] zeros) {
        own.pick(byCell, zeros);
        sum(zeros);
    }

    @Override
    public PageData describe() {
        return own.describe();
    }

    /** A rank sends only the range that is not zero, which is that of its slabs. */
    private void sum(double[] values) {
        if (!ranks.areSeveral()) {
            return;
        }
        IntSummaryStatistics used =
                IntStream.range(0, values.length).filter(at -> values[at] != 0).summaryStatistics();
        SortedMap<Integer, byte[]> sent = new TreeMap<>();
        if (!ranks.isLead() && used.getCount() > 0) {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + Double.BYTES * (used.getMax() + 1 - used.getMin()));
            bytes.putInt(used.getMin()).asDoubleBuffer().put(values, used.getMin(), used.getMax() + 1 - used.getMin());
            sent.put(0, bytes.array());
        }
        for (byte[] received : ranks.deliver(sent).values()) {
            ByteBuffer bytes = ByteBuffer.wrap(received);
            for (int at = bytes.getInt(); bytes.hasRemaining(); at++) {
                values[at] += bytes.getDouble();
            }
        }
    }
}
