package org.crossdiff.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class SweepTest {
    @Test
    void theFirstCasesAreAllSolvedWithTheirInvariants() {
        Sweep sweep = new Sweep(30, 0, 1, Sweep.Kind.PLAIN);
        assertEquals(List.of(), sweep.failures());
        ByteArrayOutputStream table = new ByteArrayOutputStream();
        sweep.print(new PrintStream(table, true, UTF_8));
        assertTrue(table.toString(UTF_8).lines().anyMatch(row -> row.matches("\\| 1e4 \\| \\d+ \\| 100.0 % .*")));
    }

    @Test
    void soAreTheyOnOtherMeshesAndUnderOtherSettings() {
        assertEquals(List.of(), new Sweep(12, 1, 1, Sweep.Kind.VARIED).failures());
    }

    @Test
    void relaxationSolvesAFastReactionOnWhichContinuationStalls() {
        assertEquals(List.of(), new Sweep(1, 13905, 1, Sweep.Kind.PLAIN).failures());
    }

    @Test
    void shortenedChangesSolveFastReactionsOnWhichNewtonGoesRound() {
        assertEquals(List.of(), new Sweep(1, 723, 1, Sweep.Kind.PLAIN).failures());
        assertEquals(List.of(), new Sweep(1, 1994, 1, Sweep.Kind.PLAIN).failures());
    }

    @Test
    void slowerEquilibriaSolveAFastReactionBesideASlowSpecies() {
        assertEquals(List.of(), new Sweep(1, 508, 1, Sweep.Kind.VARIED).failures());
    }

    @Test
    void theRoundingOfTheFastestFluxDoesNotStopALongStepAtASpanOfAMillion() {
        assertEquals(List.of(), new Sweep(1, 80, 1, Sweep.Kind.WIDE).failures());
        assertEquals(List.of(), new Sweep(1, 273, 1, Sweep.Kind.WIDE).failures());
    }

    @Test
    void aDriftThatDefeatsTheCoarseLevelsIsSolvedOnAGridTooLargeForElimination() {
        assertEquals(List.of(), new Sweep(1, 5092, 3, Sweep.Kind.PLAIN).failures());
    }

    @Test
    void casesInRandomMediaAreSolved() {
        assertEquals(List.of(), new Sweep(12, 1, 1, Sweep.Kind.POROUS).failures());
    }

    @Test
    void noClosedPoreIsAskedForASpeciesThatItLacks() {
        assertEquals(List.of(), new Sweep(1, 80, 1, Sweep.Kind.POROUS).failures());
        assertEquals(List.of(), new Sweep(1, 177, 1, Sweep.Kind.POROUS).failures());
    }

    @Test
    void flowsOfEveryModelAreSolved() {
        assertEquals(List.of(), new Sweep(24, 0, 1, Sweep.Kind.FLOW).failures());
    }

    @Test
    void severalStagnantSpeciesPileUpWhereAVapourCondenses() {
        assertEquals(List.of(), new Sweep(1, 544, 1, Sweep.Kind.FLOW).failures());
        assertEquals(List.of(), new Sweep(1, 177, 1, Sweep.Kind.FLOW).failures());
    }

    @Test
    void casesWithLawsAreSolved() {
        assertEquals(List.of(), new Sweep(11, 1, 1, Sweep.Kind.LAWS).failures());
        assertEquals(List.of(), new Sweep(1, 242, 1, Sweep.Kind.LAWS).failures());
    }
}
