package org.crossdiff.internal.scheme;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Unknowns;
import org.junit.jupiter.api.Test;

class MassRestorerTest {
    @Test
    void aTraceKeepsItsMassWhileRoundOffIsRestoredToAnAlmostUnmixedSpecies() {
        double trace = 1e-90;
        double[] mass = {0.5, trace};
        double[][] products = {{0.5 - 1e-7, trace / 2}, {trace / 2, 0}};
        double[] tilt = new MassRestorer(new Stoichiometry(List.of(), new Unknowns(3)))
                .tilt(new Moments(mass, products), new double[] {0.5 + 7e-16, trace});
        assertEquals(7e-16, 1e-7 * tilt[0], 1e-16);
        assertEquals(0, tilt[1] - tilt[0] / 2, 1e-15);
    }
}
