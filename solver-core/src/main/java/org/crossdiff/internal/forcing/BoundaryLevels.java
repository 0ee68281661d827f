package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Doubts;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.model.Field;

/** A boundary's pressure or inflow velocity, or a law's coefficient. It is that at the end of the step, or the mean over a step that may not resolve it. */
final class BoundaryLevels implements Drive {
    private final Course course;
    private final StepMeans means;
    private final int count;
    private final Sink sink;

    /** Takes the value at one of the places, or refuses it. */
    @FunctionalInterface
    interface Sink {
        void put(int place, double value, Interval span);
    }

    BoundaryLevels(Field field, Places places, Doubts doubts, Sink sink) {
        course = new Course(field, places);
        means = new StepMeans(course, doubts);
        count = places.count();
        this.sink = sink;
    }

    @Override
    public List<Course> courses() {
        return List.of(course);
    }

    @Override
    public void moveTo(double time) {
        take(Interval.of(time));
    }

    @Override
    public boolean moveOver(Span span) {
        if (span.lead() > 0 && course.breaksIn(span.previous().hull(span.own()))) {
            return false;
        }
        take(
                span.lead() > 0 || course.isGentle(span.own())
                        ? Interval.of(Span.moments(span.own()).high())
                        : span.own());
        return true;
    }

    private void take(Interval span) {
        Means values = means.over(span);
        for (int place = 0; place < count; place++) {
            sink.put(place, values.get(place), span);
        }
    }
}
