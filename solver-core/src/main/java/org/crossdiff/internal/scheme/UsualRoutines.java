package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;
import org.crossdiff.mesh.Mesh;

/** Tells the {@link WarmUp} what a run is going to need, as soon as that is known. Only speed depends on it. */
public final class UsualRoutines {
    private UsualRoutines() {}

    /** Lists those that nearly any case repays. */
    public static List<Routine> ofEveryCase() {
        List<Routine> routines = new ArrayList<>(Laws.commonRoutines());
        routines.addAll(List.of(CensusTaker.routine(), Extremes.routine(), Trend.difference()));
        return routines;
    }

    public static List<Routine> of(int species, Mesh mesh, MaterialMap materials) {
        Unknowns unknowns = new Unknowns(species);
        List<Routine> routines = new ArrayList<>(ofEveryCase());
        routines.addAll(Updates.usualRoutines(unknowns));
        routines.add(Mover.moments(unknowns.balanced()));
        routines.addAll(Laws.usualRoutines(unknowns));
        routines.addAll(Domain.usualRoutines(mesh, materials, unknowns.blockSize()));
        return routines;
    }
}
