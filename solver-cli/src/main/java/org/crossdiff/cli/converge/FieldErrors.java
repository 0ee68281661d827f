package org.crossdiff.cli.converge;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.crossdiff.cli.run.Console;
import org.crossdiff.cli.run.StudyFolder;

/** The errors of some grids against a reference, with the cells of each along x. */
record FieldErrors(int[] cells, double[] errors) {
    private static final String TABLE = "convergence.csv";
    private static final String PLOT = "convergence.svg";
    static final List<String> FILES = List.of(TABLE, PLOT);

    void publish(String title, StudyFolder folder, Console console) throws IOException {
        StringBuilder table = new StringBuilder("cells,error,order\n");
        StringBuilder shown = new StringBuilder("   cells         error   order\n");
        for (int i = 0; i < cells.length; i++) {
            double order = i == 0
                    ? Double.NaN
                    : StrictMath.log(errors[i - 1] / errors[i]) / StrictMath.log((double) cells[i] / cells[i - 1]);
            boolean known = Double.isFinite(order);
            table.append(cells[i] + "," + errors[i] + "," + (known ? Double.toString(order) : "") + "\n");
            shown.append(String.format(Locale.ROOT, "%8d  %12.6e", cells[i], errors[i]));
            shown.append(known ? String.format(Locale.ROOT, "  %6.3f\n", order) : "\n");
        }
        folder.write(TABLE, table.toString());
        folder.write(PLOT, ConvergencePlot.svg(title, cells, errors));
        if (!console.isQuiet()) {
            console.conclude(shown + "wrote " + TABLE + " and " + PLOT + " in " + folder.path());
        }
    }
}
