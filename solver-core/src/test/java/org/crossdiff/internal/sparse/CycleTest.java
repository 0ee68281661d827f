package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CycleTest {
    private final List<String> calls = new ArrayList<>();

    /** Notes "v" for a restriction, "^" for an improvement from zero, "+" for a further one and "=" for a solve. */
    private record NotingLevel(long cells, @Nullable Level coarser, List<String> calls) implements Level {
        @Override
        public void restrict() {
            calls.add(cells + "v");
        }

        @Override
        public void improve(boolean fromZero, boolean thenRestrict) {
            calls.add(cells + (fromZero ? "^" : "+") + (thenRestrict ? "v" : ""));
        }

        @Override
        public void solveAlone() {
            calls.add(cells + "=");
        }
    }

    @Test
    void aWCycleRepeatsEveryLevelBetweenTheFinestAndTheCoarsest() {
        Cycle.W.solve(levels(64));
        assertEquals("64v 16v 4v 1= 4^v 1= 4+ 16^v 4v 1= 4^v 1= 4+ 16+ 64^", String.join(" ", calls));
    }

    @Test
    void theCheaperCycleRepeatsOnlyLevelsThatAreSmallBesideTheLastToRepeat() {
        Cycle.NEARLY_V.solveBelow(levels(256));
        assertEquals("64v 16v 4v 1= 4^ 16^v 4v 1= 4^ 16+ 64^", String.join(" ", calls));
    }

    @Test
    void noLevelRepeatsOnlyWhereAStepsReachLeavesFew() {
        Cycle.NEARLY_V.over(4, 9).solveBelow(levels(256));
        assertEquals("64v 16v 4v 1= 4^ 16^ 64^", String.join(" ", calls));
        assertEquals(Cycle.NEARLY_V, Cycle.NEARLY_V.over(4, 4));
        assertEquals(Cycle.NEARLY_V, Cycle.NEARLY_V.over(5, 9));
        assertEquals(Cycle.W, Cycle.W.over(2, 9));
    }

    private Level levels(int cells) {
        return new NotingLevel(cells, cells == 1 ? null : levels(cells / 4), calls);
    }
}
