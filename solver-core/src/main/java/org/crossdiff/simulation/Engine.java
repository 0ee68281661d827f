package org.crossdiff.simulation;

import java.util.function.Function;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.ScarceLastSpecies;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.time.Marcher;
import org.crossdiff.internal.time.Progress;
import org.crossdiff.internal.time.Schedule;

/** The solver's parts, which are made anew whenever another species must become the eliminated one. */
final class Engine {
    private static final int MOST_REORDERINGS = 2;

    final Progress progress;
    Evolution evolution;
    Marcher marcher;

    private final Function<SpeciesOrder, Setup> setups;
    private final Schedule schedule;

    Engine(Function<SpeciesOrder, Setup> setups, Schedule schedule, Evolution evolution, Progress progress) {
        this.setups = setups;
        this.schedule = schedule;
        this.evolution = evolution;
        this.progress = progress;
        marcher = new Marcher(schedule, evolution, progress);
    }

    Setup setup() {
        return evolution.setup;
    }

    void advance() {
        for (int reorderings = 0; ; reorderings++) {
            try {
                evolution.allowReordering(reorderings < MOST_REORDERINGS);
                marcher.advance();
                break;
            } catch (ScarceLastSpecies scarce) {
                eliminate(scarce.plentiful);
            }
        }
        // The rescue solves for all species, and does not mind.
        evolution.betterToEliminate().ifPresent(this::eliminate);
    }

    private void eliminate(int species) {
        Setup reordered = setups.apply(setup().species().eliminating(species));
        evolution = evolution.eliminating(species, reordered, progress.time);
        marcher = new Marcher(schedule, evolution, progress);
    }
}
