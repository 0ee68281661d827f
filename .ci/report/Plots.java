import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.report.PlotPage;
import org.crossdiff.cli.report.PlotPage.Line;
import org.crossdiff.cli.report.PlotPage.Plot;

/** Writes a page of plots with awkward lines. */
class Plots {
    public static void main(String[] arguments) throws IOException {
        double[] x = IntStream.rangeClosed(0, 100).mapToDouble(i -> i / 25.0).toArray();
        double[] y = IntStream.rangeClosed(0, 100).mapToDouble(i -> i > 60 && i < 70 ? Double.NaN : x[i] * x[i]).toArray();
        List<Line> fit = List.of(
                new Line("<i>A", new double[] {1, 1, 2.5, 3.5}, new double[] {0.8, 1.3, 6, 12}, true),
                new Line("<i>A", x, y, false),
                new Line("B", new double[] {0.5, 2, 4}, new double[] {9, 7, 2}, false));
        Line trace = new Line("trace", new double[] {0, 1e-30, 1e-3, 1e4}, new double[] {1e-42, 2e-42, 5e-42, 3e-42}, false);
        Line point = new Line("one", new double[] {101325}, new double[] {-7}, false);
        Files.writeString(Path.of(arguments[0]), PlotPage.html(
                "<b>Plots",
                List.of("</script> stays text."),
                List.of(
                        new Plot("Fit", "t", false, fit),
                        new Plot("Trace", "k", true, List.of(trace)),
                        new Plot("One point", "p", false, List.of(point)),
                        new Plot("Nothing", "p", true, List.of()))));
    }
}
