package org.crossdiff.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Doubts;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.physics.StateLaw;

/**
 * The coefficients of one reaction's or flux's {@link StateLaw}, at the end of the step or as means over it. A rate's law is counted in a
 * power of two near its greatest value, which goes into the rate constants, so that these still tell how fast the reaction can be.
 */
final class LawDrive implements Drive {
    private static final int SAMPLES = 32;
    private static final double NUDGE = 1e-4;

    final MassAction term;

    private final StateLaw law;
    private final Sites sites;
    private final List<BoundaryLevels> levels = new ArrayList<>();
    private final List<double[]> samples;

    /** The row of the first place at which it acts on this rank, or -1. */
    private final int firstRow;

    /** The coefficients at the places, on any rank, at which each is least and greatest, and at one more. */
    private List<double[]> coefficientSets = List.of();

    /**
     * Where a law acts.
     *
     * @param length that of its rows
     * @param row gives a place's index in them, or a negative one if it does not act there
     * @param weight gives the factor on its value at a place
     */
    record Sites(Places places, int length, IntUnaryOperator row, IntToDoubleFunction weight, Ranks ranks) {}

    LawDrive(int[] order, int[] change, StateLaw law, Sites sites, Doubts doubts) {
        this.law = law;
        this.sites = sites;
        term = new MassAction(
                order,
                change,
                Aligned.doubles(sites.length),
                law,
                Aligned.doubles(law.coefficients.size(), sites.length));
        samples = Compositions.of(order.length, SAMPLES);
        firstRow = IntStream.range(0, sites.places.count())
                .map(sites.row)
                .filter(row -> row >= 0)
                .findFirst()
                .orElse(-1);
        for (int c = 0; c < law.coefficients.size(); c++) {
            double[] values = term.coefficients()[c];
            levels.add(new BoundaryLevels(law.coefficients.get(c), sites.places, doubts, (place, value, span) -> {
                if (sites.row.applyAsInt(place) >= 0) {
                    Aligned.set(values, sites.row.applyAsInt(place), value);
                }
            }));
        }
        levels.forEach(each -> each.moveTo(0));
        weigh();
        rescale();
    }

    @Override
    public List<Course> courses() {
        return levels.stream().flatMap(each -> each.courses().stream()).toList();
    }

    @Override
    public void moveTo(double time) {
        levels.stream().filter(Drive::variesInTime).forEach(each -> each.moveTo(time));
        rescale();
    }

    @Override
    public boolean moveOver(Span span) {
        boolean sound = levels.stream().filter(Drive::variesInTime).allMatch(each -> each.moveOver(span));
        rescale();
        return sound;
    }

    /** Returns whether it can speed itself up, as an inhibited reaction does, so that there may be several steady states. */
    boolean accelerates() {
        return coefficientSets.stream()
                .anyMatch(given -> samples.stream().anyMatch(u -> {
                    double[] later = IntStream.range(0, u.length)
                            .mapToDouble(i -> (u[i] + NUDGE * term.change()[i])
                                    / (1 + (law.normalises ? 0 : NUDGE * term.netChange())))
                            .toArray();
                    double now = term.speedOverRate(u, given);
                    return Arrays.stream(later).allMatch(value -> value > 0)
                            && Arrays.stream(u).allMatch(value -> value > 0)
                            && term.speedOverRate(later, given) > now + 1e-12 * Math.abs(now);
                }));
    }

    /** Returns the first place's row, and then those of each coefficient's least and greatest value. */
    private IntStream extremeRows() {
        int[] extremes = new int[2 * levels.size() + 1];
        Arrays.fill(extremes, firstRow);
        for (int c = 0; firstRow >= 0 && c < levels.size(); c++) {
            double[] values = term.coefficients()[c];
            for (int place = 0; law.coefficients.get(c).variesInSpace() && place < sites.places.count(); place++) {
                int row = sites.row.applyAsInt(place);
                if (row >= 0 && Aligned.get(values, row) < Aligned.get(values, extremes[2 * c + 1])) {
                    extremes[2 * c + 1] = row;
                }
                if (row >= 0 && Aligned.get(values, row) > Aligned.get(values, extremes[2 * c + 2])) {
                    extremes[2 * c + 2] = row;
                }
            }
        }
        return Arrays.stream(extremes).filter(row -> row >= 0);
    }

    private List<double[]> extremeSets() {
        int width = levels.size();
        double[] all = sites.ranks.join(extremeRows()
                .mapToObj(term::coefficientsAt)
                .flatMapToDouble(Arrays::stream)
                .toArray());
        if (all.length == 0) {
            return List.of(new double[width]);
        }
        List<double[]> sets = IntStream.range(0, all.length / width)
                .mapToObj(set -> Arrays.copyOfRange(all, set * width, (set + 1) * width))
                .toList();
        List<double[]> extreme = new ArrayList<>(List.of(sets.get(0)));
        for (int c = 0; c < width; c++) {
            int coefficient = c;
            extreme.add(Collections.min(sets, Comparator.comparingDouble(set -> set[coefficient])));
            extreme.add(Collections.max(sets, Comparator.comparingDouble(set -> set[coefficient])));
        }
        return extreme.stream().distinct().toList();
    }

    private void rescale() {
        coefficientSets = extremeSets();
        double most = term.isFlux()
                ? 1
                : coefficientSets.stream()
                        .flatMapToDouble(given -> samples.stream().mapToDouble(u -> law.at(u, given)))
                        .filter(law::admits)
                        .max()
                        .orElse(0);
        double unit = most > 0 ? Layout.powerOfTwo(Math.max(1e-200, Math.min(1e200, most))) : 1;
        if (unit != law.unit()) {
            law.countIn(unit, 0);
            weigh();
        }
    }

    private void weigh() {
        for (int place = 0; place < sites.places.count(); place++) {
            if (sites.row.applyAsInt(place) >= 0) {
                Aligned.set(term.rate(), sites.row.applyAsInt(place), law.unit() * sites.weight.applyAsDouble(place));
            }
        }
    }
}
