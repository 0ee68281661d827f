package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;

/** Tells the {@link WarmUp} what a run is going to need, as soon as that is known. Only speed depends on it. */
public final class UsualRoutines {
    private UsualRoutines() {}

    /** Lists those that nearly any case repays. */
    public static List<Routine> ofEveryCase() {
        List<Routine> routines = new ArrayList<>(Laws.commonRoutines());
        routines.addAll(List.of(CensusTaker.routine(), Extremes.routine(), Trend.difference()));
        return routines;
    }

    public static List<Routine> of(Unknowns unknowns, Interior interior, boolean hasOpenings) {
        List<Routine> routines = new ArrayList<>(ofEveryCase());
        routines.addAll(Updates.usualRoutines(unknowns));
        routines.add(Mover.moments(unknowns));
        routines.addAll(Laws.usualRoutines(unknowns));
        routines.addAll(
                Domain.usualRoutines(interior, unknowns.sizes(hasOpenings).form()));
        return routines;
    }
}
