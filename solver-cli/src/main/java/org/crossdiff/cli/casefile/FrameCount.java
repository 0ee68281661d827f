package org.crossdiff.cli.casefile;

import java.util.Arrays;
import java.util.Locale;
import org.crossdiff.cli.toml.Setting;

/** How many frames the {@code [output]} table asks for. */
final class FrameCount {
    private static final long MAX_WRITTEN = 1_000_000;

    /** Frames that no file holds still have their times kept, in memory and in each checkpoint. */
    private static final long MAX_UNWRITTEN = 10_000_000;

    private static final double SLACK = 1e-9;

    private final Setting output;
    private final double end;
    private final double every;

    FrameCount(Setting output, double end) {
        this.output = output;
        this.end = end;
        Setting interval = output.find("every");
        every = interval == null ? Double.POSITIVE_INFINITY : interval.positive();
    }

    /** Refuses too many frames before {@code time}, which the run is sure to reach. */
    void requireWithinLimit(double time, boolean written) {
        double frames = between(time);
        long limit = written ? MAX_WRITTEN : MAX_UNWRITTEN;
        if (frames > limit) {
            boolean byInterval = time / every > limit / 2.0;
            throw output.require(byInterval ? "every" : "times", "")
                    .fault(String.format(
                            Locale.ROOT,
                            "this asks for " + (frames < 1e15 ? "%,.0f" : "%.3g")
                                    + " frames by t = %s, over the limit of %,d; %s. Probes and the history record"
                                    + " every step anyway",
                            frames + 2,
                            time,
                            limit,
                            byInterval ? "lengthen the interval" : "list fewer times"));
        }
    }

    String describe() {
        if (Double.isFinite(end)) {
            return String.valueOf((long) between(end) + 2);
        }
        long listed = listed(end, Double.POSITIVE_INFINITY);
        return (listed > 0 ? "up to " : "")
                + (listed + 2)
                + (Double.isFinite(every) ? ", and one every " + every + " until steps grow" : "");
    }

    /** Counts the frames after the first and before {@code time}; as a double, since it may be beyond any long. */
    private double between(double time) {
        double intervals = time / every;
        return Math.max(0, Math.ceil(intervals - SLACK - 8 * Math.ulp(Math.min(intervals, 1e15))) - 1)
                + listed(time, every);
    }

    /** Counts the distinct listed times before {@code time} that are no multiple of the interval. */
    private long listed(double time, double interval) {
        Setting given = output.find("times");
        double[] times = given == null ? new double[0] : given.numbers();
        Arrays.sort(times);
        long count = 0;
        double last = 0;
        for (double listed : times) {
            double rounding = 8 * Math.ulp(listed);
            double multiple = Math.rint(listed / interval);
            boolean coincides = multiple > 0 && Math.abs(listed - multiple * interval) <= rounding;
            if (listed > last + rounding && listed < time - rounding) {
                count += coincides ? 0 : 1;
                last = listed;
            }
        }
        return count;
    }
}
