package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;
import org.crossdiff.mesh.Mesh;

/** Tells the {@link WarmUp} what a run is going to need, as soon as that is known. Only speed depends on it. */
public final class UsualRoutines {
    /** On fewer cells, a run may well end before all its loops would be compiled. */
    private static final int LEAST_CELLS = 30_000;

    private UsualRoutines() {}

    /** Returns whether a mesh of so many cells repays compiling them all before the first step. */
    public static boolean repay(int cells) {
        return cells >= LEAST_CELLS && WarmUp.isWanted();
    }

    /** Lists those that nearly any case repays. */
    public static List<Routine> ofEveryCase() {
        return Laws.commonRoutines();
    }

    public static List<Routine> of(int species, Mesh mesh) {
        Unknowns unknowns = new Unknowns(species);
        List<Routine> routines = new ArrayList<>(ofEveryCase());
        routines.addAll(List.of(CensusTaker.routine(), Extremes.routine(), Trend.difference()));
        routines.addAll(Updates.usualRoutines(unknowns));
        routines.add(Mover.moments(unknowns.balanced()));
        routines.addAll(Laws.usualRoutines(unknowns));
        routines.addAll(Domain.usualRoutines(mesh, unknowns.blockSize()));
        return routines;
    }
}
