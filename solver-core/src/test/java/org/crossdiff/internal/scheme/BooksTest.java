package org.crossdiff.internal.scheme;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.forcing.SitedReaction;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BooksTest {
    /** A step of A -> B at rate 1 halves A. */
    @ParameterizedTest
    @CsvSource({"0, -1", "1e-11, -1", "1e-8, 0"})
    void aLeakIsReportedAndBeyondTheToleranceRefused(double leak, int unexplained) {
        Setup setup = decay();

        Laws laws = setup.newLaws(List.of());
        Trial trial = new Trial(setup);
        Books books = new Books(setup, laws.sizes(), trial);
        double[][] previous = uniform(setup, 0.4);
        double[][] u = uniform(setup, 0.2 - leak / 2);
        Census before = trial.start(previous);
        System.arraycopy(before.mass, 0, books.ledger.initial, 0, 2);
        books.open(0, 1, before);
        Books.Entry entry = books.draft(
                laws.step(previous, 1),
                u,
                new Crossings(new double[1][0], laws.step(previous, 1).throughOpenings(u)),
                trial.start(u));
        assertEquals(unexplained, entry.unexplained());
        books.book(entry);
        assertEquals(leak, books.ledger.correction, 1e-15);
    }

    private static Setup decay() {
        Grid grid = Grid.uniform(8);
        Workers workers = new Workers(1);
        Domain domain = Domain.of(grid, List.of(), Kernels.scalar(), workers);
        SpeciesOrder species =
                new SpeciesOrder(Mixture.of("A", "B").friction("A", "B", 1).build(), new int[] {0, 1});
        List<Reaction> reactions = List.of(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(1)));
        return new Setup(
                grid,
                domain,
                species,
                new Forcing(
                        grid,
                        domain,
                        species,
                        List.of(),
                        reactions.stream()
                                .map(each -> new SitedReaction(each, MaterialMap.FREE))
                                .toList(),
                        workers,
                        new Caveats()),
                List.of(),
                1e-10,
                false,
                assembly -> assembly.ownSolver().orElseThrow(),
                Kernels.scalar(),
                workers,
                new Stopwatch(),
                Setup.Holding.WHOLE);
    }

    private static double[][] uniform(Setup setup, double a) {
        double[][] u = Aligned.doubles(2, setup.domain().layout().length);
        for (int position : setup.domain().layout().positions) {
            Aligned.set(u[0], position, a);
            Aligned.set(u[1], position, 1 - a);
        }
        return u;
    }
}
