package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.model.Field;

/**
 * A formula's mean over a span of time, as a field in space. A jump that moves leaves kinks where it lies at the ends
 * of the span.
 */
final class TimeMean implements PiecewiseField {
    private static final int MAX_PANELS = 32;
    private static final int EVALUATIONS = 20_000;

    private final PiecewiseField field;
    private final Interval[] box;
    private final Interval span;
    private final Interval interior;
    private final double scale;
    private final Doubts doubts;
    private final List<PiecewiseField> moving = new ArrayList<>();

    /** Whether no break passes a point of the box twice. */
    private final boolean passesOnce;

    /** This many equal panels can hide no peak; 0 if each point needs a search of its own. */
    private final int panels;

    private TimeMean(PiecewiseField field, Interval[] box, Interval span, double scale, Doubts doubts) {
        this.field = field;
        this.box = box;
        this.span = span;
        this.scale = scale;
        this.doubts = doubts;
        interior = TimeChart.interior(span);
        Interval[] during = TimeChart.during(box, interior);
        boolean monotone = true;
        for (PiecewiseField level : field.switches()) {
            if (level.variesInTime()) {
                moving.add(level);
                monotone = monotone && level.slope(during, TimeChart.FORWARD).keepsSign();
            }
        }
        passesOnce = monotone;
        double change = field.slopeBetweenBreaks(during, TimeChart.FORWARD).magnitude() * span.width();
        panels = monotone && change <= MAX_PANELS * scale ? Math.max(1, (int) Math.ceil(change / scale)) : 0;
    }

    /** Returns the mean, which is valid in the box; {@code scale} is the size of the values. */
    static PiecewiseField of(PiecewiseField field, Interval[] box, Interval span, double scale, Doubts doubts) {
        PiecewiseField pruned = field.within(TimeChart.during(box, TimeChart.interior(span)));
        return pruned.variesInTime() ? new TimeMean(pruned, box, span, scale, doubts) : pruned;
    }

    PiecewiseField field() {
        return field;
    }

    Interval span() {
        return span;
    }

    @Override
    public double at(double x, double y, double z, double t) {
        if (panels == 0) {
            return new TimeChart(x, y, z, span.high())
                    .mean(field, span, scale, new Allowance(EVALUATIONS, Care.IN_TIME), doubts);
        }
        Cuts cuts = new Cuts(span);
        for (int panel = 1; panel < panels; panel++) {
            cuts.add(span.at((double) panel / panels));
        }
        for (Field level : moving) {
            Root.add(time -> level.at(x, y, z, time), interior, cuts);
        }
        Allowance effort = new Allowance(EVALUATIONS, Care.EACH_STEP);
        double tolerance = Care.EACH_STEP.smoothTolerance * scale;
        double mean = 0;
        for (int index = 0; index < cuts.pieces(); index++) {
            Interval piece = cuts.piece(index);
            mean += piece.width()
                    / span.width()
                    * Quadrature.mean(time -> field.at(x, y, z, time), piece.low(), piece.high(), tolerance, effort);
        }
        return mean;
    }

    @Override
    public boolean variesInTime() {
        return false;
    }

    @Override
    public int axes() {
        return field.axes();
    }

    @Override
    public boolean isSmooth() {
        return field.isSmooth();
    }

    @Override
    public PiecewiseField within(Interval[] part) {
        return panels == 1 && isSmooth() ? this : of(field, part, span, scale, doubts);
    }

    @Override
    public Interval bound(Interval[] part) {
        return field.bound(TimeChart.during(part, interior));
    }

    /** Leaves out the ramp that a passing jump makes, which hides nothing. */
    @Override
    public Interval slope(Interval[] part, Interval[] direction) {
        return passesOnce
                ? slopeBetweenBreaks(part, direction)
                : field.slope(TimeChart.during(part, interior), TimeChart.during(direction, Interval.ZERO));
    }

    @Override
    public Interval slopeBetweenBreaks(Interval[] part, Interval[] direction) {
        return field.slopeBetweenBreaks(TimeChart.during(part, interior), TimeChart.during(direction, Interval.ZERO));
    }

    @Override
    public List<PiecewiseField> switches() {
        List<PiecewiseField> switches = new ArrayList<>();
        for (PiecewiseField level : field.switches()) {
            if (!level.variesInTime()) {
                switches.add(level);
            } else if (level.axes() != 0) {
                switches.add(level.within(TimeChart.during(box, Interval.of(span.low()))));
                switches.add(level.within(TimeChart.during(box, Interval.of(span.high()))));
            }
        }
        return switches;
    }

    @Override
    public List<Product> products(Interval[] part) {
        return List.of();
    }
}
