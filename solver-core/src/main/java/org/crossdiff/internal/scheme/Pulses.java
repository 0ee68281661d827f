package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.crossdiff.internal.domain.Point;
import org.crossdiff.model.Field;

/** Looks inside a step for a pulse in a boundary value or a rate, which an error estimate from its ends cannot see. */
public final class Pulses {
    private static final int PLACES = 64;

    /** A value that leaves the range between its ends by this share of its size is a pulse. */
    private static final double EXCURSION = 0.01;

    private final List<DoubleUnaryOperator> signals = new ArrayList<>();

    Pulses() {}

    /** Watches those fields that vary in time, at a sample of the places. */
    void watch(Collection<Field> fields, int places, IntFunction<Point> place) {
        for (int k = 0; k < Math.min(places, PLACES); k++) {
            // The golden ratio spreads a sample over rows and columns alike.
            Point point = place.apply(places <= PLACES ? k : (int) ((k * 0.6180339887498949 % 1) * places));
            for (Field field : fields) {
                if (field.variesInTime()) {
                    signals.add(time -> point.value(field, time));
                }
            }
        }
    }

    /** Returns the first time after {@code from}, in strides, that lies in a pulse; or else {@code to}. */
    public double first(double from, double to, double stride) {
        double first = to;
        for (int k = 0; k < signals.size() && from + 2 * stride < first; k++) {
            DoubleUnaryOperator signal = signals.get(k);
            double start = signal.applyAsDouble(from);
            double end = signal.applyAsDouble(to);
            double slack = EXCURSION * Math.max(Math.abs(start), Math.abs(end));
            for (int strides = 1; from + (strides + 0.5) * stride < first; strides++) {
                double value = signal.applyAsDouble(from + strides * stride);
                if (value < Math.min(start, end) - slack || value > Math.max(start, end) + slack) {
                    first = from + strides * stride;
                }
            }
        }
        return first;
    }
}
