package org.crossdiff.cli.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
    @Test
    void aResumedRunIsTimedFromWhereItResumed() {
        assertEquals(
                "[###############-----] 75%  step 30  t = 0.75  1 min 40 s left",
                new ProgressLine(1, 0.5, 2).line(30, 0.75, 102));
    }

    @Test
    void aSlowStartIsForgotten() {
        ProgressLine progress = new ProgressLine(10_000, 0, 0);
        String line = progress.line(1, 1, 500);
        for (int step = 2; step <= 1000; step++) {
            line = progress.line(step, step, 499 + step);
        }
        assertTrue(line.endsWith("t = 1000  2 h 30 min left"), line);
    }

    @Test
    void aSteadyRunPromisesNoEnd() {
        assertEquals(
                "step 7  t = 0.001  2.5 s so far", new ProgressLine(Double.POSITIVE_INFINITY, 0, 0).line(7, 1e-3, 2.5));
    }

    @Test
    void aMessageWipesTheProgressLine() {
        StringWriter screen = new StringWriter();
        Console console = new Console(new PrintWriter(screen), new PrintWriter(screen), false, true);
        console.progress("12345");
        console.warn("a");
        assertEquals("\r12345\r     \rnote: a" + System.lineSeparator(), screen.toString());
    }
}
