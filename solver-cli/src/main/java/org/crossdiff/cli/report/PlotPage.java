package org.crossdiff.cli.report;

import java.util.List;

/** Makes a self-contained page of text and plots, in the report's style. No text is ever taken for markup. */
public final class PlotPage {
    /**
     * Lines of one name in a plot share a colour.
     *
     * @param x sorted; a value may repeat
     * @param y NaN for a gap
     * @param dots whether to draw markers and no line
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Line(String name, double[] x, double[] y, boolean dots) {
        public Line {
            if (x.length != y.length) {
                throw new IllegalArgumentException(name + " has " + x.length + " x and " + y.length + " y values");
            }
        }
    }

    /** A logarithmic axis leaves out the points whose x is not positive, and the page says so. */
    public record Plot(String title, String xLabel, boolean logX, List<Line> lines) {}

    private PlotPage() {}

    public static String html(String title, List<String> paragraphs, List<Plot> plots) {
        PageData data = new PageData()
                .put("title", title)
                .putTexts("paragraphs", paragraphs)
                .putObjects("plots", plots.stream().map(PlotPage::describe).toList());
        return Html.page("plots.html", List.of("plots.js"), data);
    }

    private static PageData describe(Plot plot) {
        return new PageData()
                .put("title", plot.title())
                .put("xLabel", plot.xLabel())
                .put("logX", plot.logX())
                .putObjects(
                        "lines", plot.lines().stream().map(PlotPage::describe).toList());
    }

    private static PageData describe(Line line) {
        return new PageData()
                .put("name", line.name())
                .put("dots", line.dots())
                .put("x", line.x())
                .put("y", line.y());
    }
}
