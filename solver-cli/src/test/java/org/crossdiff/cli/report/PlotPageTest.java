package org.crossdiff.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.crossdiff.cli.report.PlotPage.Line;
import org.crossdiff.cli.report.PlotPage.Plot;
import org.junit.jupiter.api.Test;

class PlotPageTest {
    @Test
    void allTextStaysText() {
        String text = "</script><b>/*SCRIPT*/";
        Line line = new Line(text, new double[] {1, 2}, new double[] {3, Double.NaN}, true);
        String page = PlotPage.html(text, List.of(text), List.of(new Plot(text, text, true, List.of(line))));
        assertFalse(page.contains("<b>"));
        assertEquals(6, page.split("u003cb\\\\u003e/\\*SCRIPT\\*/", -1).length);
    }

    @Test
    void thePageHoldsItsLibraryAndLicence() {
        String page = PlotPage.html("", List.of(), List.of());
        assertTrue(page.contains("var uPlot="));
        assertTrue(page.contains("The MIT License"));
    }

    @Test
    void aLineNeedsAYForEachX() {
        assertThrows(IllegalArgumentException.class, () -> new Line("A", new double[2], new double[1], false));
    }
}
