package org.crossdiff.internal.average;

/** Looks inside a step for a field's jumps and pulses, which an error estimate from the step's ends cannot see. */
public abstract class Lookout {
    /** A value that leaves the range between its ends by this share of its size is a pulse. */
    static final double EXCURSION = 0.01;

    /** Times closer than this share of themselves are the same time. */
    static final double SAME_TIME = 1e-13;

    /** What is below this share of a field's greatest size may be round-off. */
    static final double NOISE = 1e-12;

    static final int PROBES = 64;

    private static final double LEAST_JUMP = 1e-6;

    Lookout() {}

    /** {@code end} is that of the run, and may be infinite. */
    public static Lookout on(Course course, double end) {
        return course.field instanceof PiecewiseField known
                ? new FormulaLookout(course, known)
                : new SamplingLookout(course, end);
    }

    /** Returns where a step from {@code from} must end: on the first jump, within the first pulse, or at {@code to}. */
    public abstract double first(double from, double to);

    public abstract boolean jumpsAt(double time);

    static Interval around(double time) {
        return new Interval(time * (1 - SAME_TIME), time * (1 + SAME_TIME));
    }

    /** Returns a step without what counts as its ends. */
    static Interval inside(double from, double to) {
        return new Interval(from, to).shrink(SAME_TIME * to);
    }

    static boolean differ(double before, double after) {
        return Math.abs(after - before) > LEAST_JUMP * Math.max(Math.abs(before), Math.abs(after));
    }

    /** Returns the values between a step's ends that are no pulse. */
    static Interval calm(double start, double end, double noise) {
        Interval ends = Interval.between(start, end);
        double slack = EXCURSION * ends.magnitude() + noise;
        return new Interval(ends.low() - slack, ends.high() + slack);
    }
}
