package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.average.Course;

/** One boundary's values or one reaction's rate constants, which it writes to the {@link Forcing}'s arrays. */
interface Drive {
    List<Course> courses();

    default boolean variesInTime() {
        return courses().stream().anyMatch(Course::variesInTime);
    }

    /** Takes the values at an instant, and refuses those that the model cannot take. */
    void moveTo(double time);

    /** Takes the values for a step. Returns false if they cannot be had for BDF2. */
    boolean moveOver(Span span);
}
