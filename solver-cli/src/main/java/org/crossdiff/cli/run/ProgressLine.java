package org.crossdiff.cli.run;

import java.math.BigDecimal;
import java.math.MathContext;

/** Words a run's progress, and estimates the time remaining from its recent pace. */
public final class ProgressLine {
    private static final int BAR = 20;

    /** Seconds over which the pace is averaged: first steps are slow, and adaptive steps grow. */
    private static final double MEMORY = 10;

    private final double end;
    private double lastTime;
    private double lastSeconds;
    private double recentTime;
    private double recentSeconds;

    /** Starts at a simulated time and a wall time. The end is infinite for a run to the steady state. */
    ProgressLine(double end, double time, double seconds) {
        this.end = end;
        lastTime = time;
        lastSeconds = seconds;
    }

    String line(long step, double time, double seconds) {
        double kept = Math.exp((lastSeconds - seconds) / MEMORY);
        recentTime = kept * recentTime + (time - lastTime);
        recentSeconds = kept * recentSeconds + (seconds - lastSeconds);
        lastTime = time;
        lastSeconds = seconds;
        String place = "step " + step + "  t = " + rounded(time);
        if (Double.isInfinite(end)) {
            return place + "  " + duration(seconds) + " so far";
        }
        int filled = (int) (BAR * time / end);
        String remaining = recentTime > 0 ? "  " + duration((end - time) / recentTime * recentSeconds) + " left" : "";
        return "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + (int) (100 * time / end) + "%  " + place
                + remaining;
    }

    static String rounded(double value) {
        BigDecimal digits = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e9 ? digits.toPlainString() : digits.toString();
    }

    public static String duration(double seconds) {
        long tenths = Math.round(10 * seconds);
        long whole = tenths / 10;
        if (whole < 60) {
            return whole + "." + tenths % 10 + " s";
        }
        return whole < 3600
                ? whole / 60 + " min " + whole % 60 + " s"
                : whole / 3600 + " h " + whole / 60 % 60 + " min";
    }
}
