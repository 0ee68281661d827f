package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.flow.GivenVelocity;

/** A given velocity that varies in time. A step takes that of its last moment. */
record VelocityDrive(GivenVelocity velocity, Domain domain) implements Drive {
    @Override
    public List<Course> courses() {
        return velocity.courses();
    }

    @Override
    public void moveTo(double time) {
        if (velocity.moveTo(Span.moments(new Interval(0, time)).high())) {
            domain.refreshTraits();
        }
    }

    @Override
    public boolean moveOver(Span span) {
        Interval both = span.previous().hull(span.own());
        if (span.lead() > 0 && courses().stream().anyMatch(course -> course.breaksIn(both))) {
            return false;
        }
        if (courses().stream().anyMatch(course -> course.breaksIn(Span.moments(span.own())))) {
            velocity.noteJump();
        }
        moveTo(span.to());
        return true;
    }
}
