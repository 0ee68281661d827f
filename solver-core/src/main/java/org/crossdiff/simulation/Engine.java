package org.crossdiff.simulation;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.NeedsWholeMesh;
import org.crossdiff.internal.scheme.ScarceLastSpecies;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.time.Marcher;
import org.crossdiff.internal.time.Progress;
import org.crossdiff.internal.time.Schedule;
import org.jspecify.annotations.Nullable;

/** The solver's parts, which are made anew whenever another species must become the eliminated one. */
final class Engine {
    private static final int MOST_REORDERINGS = 2;

    final Progress progress;
    Evolution evolution;
    Marcher marcher;

    /** Takes the steps that ranks cannot share, if one has room for that. */
    @Nullable
    GatheredSteps gathered;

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
            long rejected = progress.rejectedSteps;
            try {
                evolution.allowReordering(reorderings < MOST_REORDERINGS);
                marcher.advance();
                break;
            } catch (ScarceLastSpecies scarce) {
                eliminate(scarce.plentiful);
            } catch (NeedsWholeMesh undividable) {
                progress.rejectedSteps = rejected;
                requireNonNull(gathered).advance(this);
                return;
            }
        }
        if (gathered != null) {
            gathered.release();
        }
        // The rescue solves for all species, and does not mind.
        evolution.betterToEliminate().ifPresent(this::eliminate);
    }

    /** Goes on from a later state of the same run, whose flow has these coefficients. */
    void restore(InputStream in, NetFlow flow) throws IOException {
        Setup before = setup();
        double correction = evolution.ledger.correction;
        SavedState saved = new SavedState(in, before.domain().layout());
        SpeciesOrder species = saved.readHeader(
                before.species().mixture(), flow, before.boundaryNames().size());
        saved.readProgress(progress);
        evolution = new Evolution(setups.apply(species), saved.readFractions(species.unknowns()), progress.time);
        saved.readRest(evolution);
        evolution.ledger.correction = correction;
        marcher = new Marcher(schedule, evolution, progress);
    }

    private void eliminate(int species) {
        Setup reordered = setups.apply(setup().species().eliminating(species));
        evolution = evolution.eliminating(species, reordered, progress.time);
        marcher = new Marcher(schedule, evolution, progress);
    }
}
