package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.model.Field;

/**
 * The mean over one cell. The cell is divided, level by level, until each part is smooth or holds one simple sheet of
 * breaks. Around a point, such as a corner or a speck, few parts stay open and the division goes deep; along a curve
 * their number doubles, and it soon stops. What is then left unresolved goes to the {@link Audit}.
 */
final class CellMean {
    private static final double TAIL_RATIO = 1e7;
    private static final double FAINT_TAIL = 1e-5;
    private static final double PEAK = 4;

    /** Parts are halved only while enough effort is left to integrate each half well: this much, by dimension. */
    private static final int[] EFFORT_PER_PART = {0, 100, 1000, 8000};

    private final Chart chart;
    private final Resolution resolution;
    private final Care care;
    private final Allowance effort;
    private final WeightedMean total = new WeightedMean();
    private final List<Rough.Part> unresolved = new ArrayList<>();
    private List<Part> open = new ArrayList<>();
    private double volume;
    private double sure;

    /** {@code share} is the part's rough fraction of the cell: the smaller it is, the larger its error may be. */
    private record Part(Field field, Interval[] box, double share) {}

    private CellMean(Chart chart, Resolution resolution, Allowance effort) {
        this.chart = chart;
        this.resolution = resolution;
        this.effort = effort;
        care = resolution.care();
    }

    static Rough of(Field field, Chart chart, Interval[] box, Resolution resolution, Allowance tileEffort) {
        Allowance effort = tileEffort.share();
        Rough mean = new CellMean(chart, resolution, effort).compute(new Part(field, box, 1));
        tileEffort.giveBack(effort);
        return mean;
    }

    private Rough compute(Part whole) {
        int perPart = EFFORT_PER_PART[Integer.bitCount(chart.axes(whole.field()))];
        open.add(whole);
        for (int depth = 0; !open.isEmpty() && !total.isUndefined(); depth++) {
            List<Part> parts = open;
            open = new ArrayList<>();
            boolean mayHalve = depth < care.depth && parts.size() <= care.openParts;
            for (Part part : parts) {
                if (part.field() instanceof PiecewiseField piecewise) {
                    examine(part, piecewise, mayHalve && effort.covers(perPart * (parts.size() + open.size())));
                } else {
                    sample(part, depth);
                }
            }
        }
        if (unresolved.isEmpty() || total.isUndefined()) {
            return new Rough(total.value(), total.value(), chart, List.of());
        }
        unresolved.replaceAll(part -> new Rough.Part(part.field(), part.box(), part.volume() / volume, part.spread()));
        return new Rough(total.value(), sure / volume, chart, unresolved);
    }

    private void sample(Part part, int depth) {
        if (depth < resolution.blindDivisions()) {
            halve(part, part.field());
            return;
        }
        IteratedMean mean = new IteratedMean(part.field(), chart, part.box(), effort, total);
        mean.cutAt(new SampledJumps(part.field(), chart, effort), part.field(), 0);
        double value = add(mean, care.smoothTolerance);
        account(part, mean.volume(), value, effort.remains() ? 0 : total.variation());
    }

    private void examine(Part part, PiecewiseField outer, boolean mayHalve) {
        Interval[] interior = chart.interior(part.box());
        PiecewiseField field = outer.within(chart.image(interior));
        effort.spend(2 * Allowance.BOUND);
        SwitchRoots roots = new SwitchRoots(field.switches(), chart, interior, effort);
        List<SwitchRoots.Plane> planes = effort.remains() ? roots.planes() : List.of();
        if (!planes.isEmpty()) {
            slice(part, field, planes);
            return;
        }
        boolean awkward = roots.isEmpty()
                ? chart.isSteep(field, interior, harmlessChange(field, interior))
                : !roots.isSimple(care.sheets());
        if (awkward && mayHalve && Double.isFinite(offCentre(field, interior))) {
            halve(part, field);
            return;
        }
        IteratedMean mean = new IteratedMean(field, chart, part.box(), effort, total);
        if (!roots.isEmpty()) {
            mean.cutAt(roots, roots.last(), roots.monotoneAxes());
        }
        // Between the tolerance of the whole cell and what the part's share would allow, as there may be many parts.
        double value =
                add(mean, (roots.isEmpty() ? care.smoothTolerance : care.cutTolerance) / Math.sqrt(part.share()));
        double spread = awkward || (!roots.isEmpty() && mayHidePeak(field, interior))
                ? field.bound(chart.image(interior)).width()
                : 0;
        account(
                new Part(field, part.box(), part.share()),
                mean.volume(),
                value,
                Double.isFinite(spread) ? spread : Math.max(resolution.scale(), Math.abs(value)));
    }

    /** Returns whether the field is steep beside its breaks. */
    private boolean mayHidePeak(PiecewiseField field, Interval[] box) {
        Interval[] image = chart.image(box);
        for (int axis = 0; axis < 3; axis++) {
            if (Chart.has(chart.axes(field), axis)
                    && field.slopeBetweenBreaks(image, chart.tangent(box, axis)).magnitude() * box[axis].width()
                            > PEAK * resolution.scale()) {
                return true;
            }
        }
        return false;
    }

    /** {@code spread} is how far the field may vary in a part that is not resolved, and else 0. */
    private void account(Part part, double size, double mean, double spread) {
        volume += size;
        if (spread > 0 && size > 0) {
            unresolved.add(new Rough.Part(part.field(), part.box(), size, spread));
        } else {
            sure += size * mean;
        }
    }

    /** Where a field has all but vanished, the tail of a peak next door could lie between the side and the samples. */
    private double harmlessChange(Field field, Interval[] box) {
        double seen = TAIL_RATIO * Math.abs(offCentre(field, box)) + FAINT_TAIL * resolution.scale();
        return seen < resolution.scale() ? seen : resolution.scale();
    }

    /** Keeps off the centre, where a formula with a removable singularity is likely to have it. */
    private double offCentre(Field field, Interval[] box) {
        return chart.value(field, new double[] {box[0].at(0.41), box[1].at(0.43), box[2].at(0.47)});
    }

    private double add(IteratedMean mean, double tolerance) {
        double value = mean.mean(tolerance * resolution.scale());
        total.add(value, mean.volume());
        return value;
    }

    private void slice(Part part, Field field, List<SwitchRoots.Plane> planes) {
        int axis = planes.get(0).axis();
        Interval side = part.box()[axis];
        double low = side.low();
        for (int index = 0; index <= planes.size(); index++) {
            Interval[] box = part.box().clone();
            box[axis] =
                    new Interval(low, index < planes.size() ? planes.get(index).position() : side.high());
            open.add(new Part(field, box, part.share() * box[axis].width() / side.width()));
            low = box[axis].high();
        }
    }

    private void halve(Part part, Field field) {
        int axes = chart.axes(field);
        for (int uppers = 0; uppers <= axes; uppers++) {
            if ((uppers & axes) == uppers) {
                Interval[] box = part.box().clone();
                for (int axis = 0; axis < 3; axis++) {
                    if (Chart.has(axes, axis)) {
                        Interval side = box[axis];
                        box[axis] = Interval.between(side.middle(), Chart.has(uppers, axis) ? side.high() : side.low());
                    }
                }
                open.add(new Part(field, box, part.share() / (1 << Integer.bitCount(axes))));
            }
        }
    }
}
