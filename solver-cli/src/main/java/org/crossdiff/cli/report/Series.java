package org.crossdiff.cli.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reduces a run's tables to the points that a chart can show. Early steps are all kept, since a logarithmic time axis
 * spreads them out; later ones are grouped. The steps of the page's frames are kept too, if they fit.
 */
final class Series {
    private static final int MAX_POINTS = 1000;
    private static final int MIN_POINTS = 20;
    private static final int VALUES_PER_TABLE = 30_000;

    // The leading columns of a point of the history, which the page knows; a drift for each species follows.
    private static final int TIME = 0;
    private static final int ENTROPY = 1;
    private static final int NEWTON = 2;
    private static final int LINEAR = 3;
    private static final int DRIFT = 4;

    private final long lastStep;
    private final long[] frameSteps;
    private final long stride;
    private final int width;
    private double[] values = new double[0];
    private int count;
    private long nextStep;

    private Series(int width, long[] frameSteps) {
        this.width = width;
        lastStep = frameSteps[frameSteps.length - 1];
        int points = Math.max(MIN_POINTS, VALUES_PER_TABLE / width);
        this.frameSteps = frameSteps.length <= points ? frameSteps : new long[0];
        stride = lastStep / Math.min(MAX_POINTS, points) + 1;
    }

    /** A point holds the worst drift and the most iterations among the steps that it stands for. */
    static PageData history(Path file, int species, long[] frameSteps) throws IOException {
        try (RowReader rows = new RowReader(file)) {
            List<String> names = rows.names();
            int time = names.indexOf("time");
            int entropy = names.indexOf("relative_entropy");
            int newton = names.indexOf("newton_iterations");
            int linear = names.indexOf("linear_iterations");
            Balance balance = new Balance(names, species);
            Series series = new Series(DRIFT + species, frameSteps);
            double[] point = new double[series.width];
            for (long step = 0; rows.next(); step++) {
                point[NEWTON] = Math.max(point[NEWTON], rows.number(newton));
                point[LINEAR] = Math.max(point[LINEAR], rows.number(linear));
                balance.keepWorst(rows, point);
                if (series.endsPoint(step)) {
                    point[TIME] = rows.number(time);
                    point[ENTROPY] = rows.number(entropy);
                    series.add(step, point);
                    Arrays.fill(point, 0);
                }
            }
            return series.describe();
        }
    }

    /** A point holds the time and the masses, each boundary's flows, each one's outflows, and what has reacted. */
    static PageData amounts(Path file, long[] frameSteps) throws IOException {
        try (RowReader rows = new RowReader(file)) {
            int[] columns = Stream.of("time", "mass_", "flow_", "outflow_", "reacted_")
                    .flatMapToInt(prefix -> Arrays.stream(columns(rows.names(), prefix)))
                    .toArray();
            return sample(rows, columns, frameSteps).put("reacts", columns(rows.names(), "reacted_").length > 0);
        }
    }

    static PageData probes(Path file, List<String> species, long[] frameSteps) throws IOException {
        try (RowReader rows = new RowReader(file)) {
            List<String> probes = new ArrayList<>();
            for (int column = 1; column < rows.names().size(); column += species.size()) {
                String name = rows.names().get(column);
                probes.add(name.substring(0, name.length() - species.get(0).length() - 1));
            }
            return sample(rows, IntStream.range(0, rows.names().size()).toArray(), frameSteps)
                    .putTexts("names", probes);
        }
    }

    private static PageData sample(RowReader rows, int[] columns, long[] frameSteps) throws IOException {
        Series series = new Series(columns.length, frameSteps);
        double[] point = new double[columns.length];
        for (long step = 0; rows.next(); step++) {
            if (series.endsPoint(step)) {
                for (int i = 0; i < point.length; i++) {
                    point[i] = rows.number(columns[i]);
                }
                series.add(step, point);
            }
        }
        return series.describe();
    }

    private static int[] columns(List<String> names, String prefix) {
        return IntStream.range(0, names.size())
                .filter(column -> names.get(column).startsWith(prefix))
                .toArray();
    }

    /** The step before the last gives the closing rates. */
    private boolean endsPoint(long step) {
        return step == nextStep
                || step == lastStep - 1
                || step == lastStep
                || Arrays.binarySearch(frameSteps, step) >= 0;
    }

    private void add(long step, double[] point) {
        if (count + width > values.length) {
            values = Arrays.copyOf(values, 2 * (count + width));
        }
        System.arraycopy(point, 0, values, count, width);
        count += width;
        nextStep = step + Math.min(stride, 1 + step / MIN_POINTS);
    }

    private PageData describe() {
        return new PageData().put("width", width).put("values", Arrays.copyOf(values, count));
    }

    /** Each species' mass, plus what has left, less what has reacted: constant but for round-off. */
    private static final class Balance {
        private final int[] masses;
        /** Boundary by boundary, and within each in the order of the species. */
        private final int[] outflows;

        private final int[] reacted;
        private final double[] initial;
        private double volume;

        Balance(List<String> names, int species) {
            masses = columns(names, "mass_");
            outflows = columns(names, "outflow_");
            reacted = columns(names, "reacted_");
            initial = new double[species];
        }

        void keepWorst(RowReader row, double[] point) throws IOException {
            if (volume == 0) {
                for (int s = 0; s < initial.length; s++) {
                    initial[s] = row.number(masses[s]);
                    volume += initial[s];
                }
            }
            for (int s = 0; s < initial.length; s++) {
                double error = row.number(masses[s]) - initial[s];
                for (int i = s; i < outflows.length; i += initial.length) {
                    error += row.number(outflows[i]);
                }
                error = (reacted.length > 0 ? error - row.number(reacted[s]) : error) / volume;
                if (Math.abs(error) > Math.abs(point[DRIFT + s])) {
                    point[DRIFT + s] = error;
                }
            }
        }
    }
}
