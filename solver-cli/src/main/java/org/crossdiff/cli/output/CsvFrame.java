package org.crossdiff.cli.output;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** Writes fields as a table: centre, volume, any porosity, the fractions and any pressure; a row for each cell that is not solid. */
final class CsvFrame {
    private static final int BATCH = 1 << 14;

    /** The longest grid row whose x coordinates are kept as text. */
    private static final int MAX_KEPT_ROW = 1 << 16;

    private final Share share;
    private final Mesh mesh;
    private final MaterialCells medium;
    private final String header;
    private final String[] rowCentres;
    private final double[] lastValue;
    private final String[] lastText;

    CsvFrame(Share share, MaterialCells medium, List<String> scalars) {
        this.medium = medium;
        this.share = share;
        mesh = share.mesh;
        List<String> columns = columns(mesh, medium, scalars);
        header = Text.csvHeader(columns);
        rowCentres = new String[mesh instanceof Grid grid && grid.cells(0) <= MAX_KEPT_ROW ? grid.cells(0) : 0];
        for (int i = 0; i < rowCentres.length; i++) {
            rowCentres[i] = Text.number(mesh.centre(i, 0));
        }
        lastValue = new double[columns.size()];
        lastText = new String[columns.size()];
        Arrays.fill(lastText, Text.number(0));
    }

    static List<String> columns(Mesh mesh, MaterialCells medium, List<String> scalars) {
        List<String> columns = new ArrayList<>(Axes.NAMES.subList(0, mesh.dimension()));
        columns.add("volume");
        if (!medium.isEmpty()) {
            columns.add("porosity");
        }
        columns.replaceAll(name -> FlowFields.unlike(scalars, name));
        columns.addAll(scalars);
        return columns;
    }

    void write(Sink sink, double[][] fields) throws IOException {
        sink.text(header);
        sink.cells(share, () -> length(fields), (out, from, to) -> write(out, fields, from, to));
    }

    /** Where a rank's rows go depends on the length of those before. */
    private long length(double[][] fields) {
        StringBuilder row = new StringBuilder();
        return share.ownCells()
                .filter(cell -> !medium.isSolid(cell))
                .mapToLong(cell -> {
                    row.setLength(0);
                    addRow(row, cell, fields);
                    return row.length();
                })
                .sum();
    }

    private void write(Sink sink, double[][] fields, int from, int to) throws IOException {
        StringBuilder rows = new StringBuilder();
        for (int cell = from; cell < to; cell++) {
            if (!medium.isSolid(cell)) {
                addRow(rows, cell, fields);
            }
            if (rows.length() >= BATCH) {
                sink.text(rows);
                rows.setLength(0);
            }
        }
        sink.text(rows);
    }

    private void addRow(StringBuilder rows, int cell, double[][] fields) {
        rows.append(rowCentres.length > 0 ? rowCentres[cell % rowCentres.length] : text(0, mesh.centre(cell, 0)));
        int column = 1;
        for (; column < mesh.dimension(); column++) {
            rows.append(',').append(text(column, mesh.centre(cell, column)));
        }
        rows.append(',').append(text(column++, mesh.volume(cell)));
        if (!medium.isEmpty()) {
            rows.append(',').append(text(column++, medium.porosity().applyAsDouble(cell)));
        }
        for (double[] field : fields) {
            rows.append(',').append(text(column++, field[cell]));
        }
        rows.append('\n');
    }

    /** Finding the digits is most of the cost, and many values repeat the one above. */
    private String text(int column, double value) {
        if (Double.compare(value, lastValue[column]) != 0) {
            lastValue[column] = value;
            lastText[column] = Text.number(value);
        }
        return lastText[column];
    }
}
