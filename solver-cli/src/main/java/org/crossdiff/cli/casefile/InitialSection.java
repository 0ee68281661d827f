package org.crossdiff.cli.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.table.CsvTable;
import org.crossdiff.cli.table.RowPlacement;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/**
 * {@code [initial]}: formulas, or the columns of a CSV table.
 *
 * @param reordered whether some row fills another cell than that of its number
 * @param misfit why the table's rows fit no cells, which matters only to a run that starts from them
 */
record InitialSection(
        Map<String, Field> fields,
        Map<String, double[]> columns,
        boolean reordered,
        @Nullable UserError misfit) {
    private static final double SUM_TOLERANCE = 1e-6;

    /** A species that takes the rest, here or in the program that wrote the file, may be negative by round-off. */
    private static final double ROUND_OFF = 1e-14;

    static InitialSection read(Setting initial, List<String> species, Mesh mesh, Context context) {
        Setting file = species.contains("file") ? null : initial.find("file");
        if (file == null) {
            List<String> keys = new ArrayList<>(species);
            keys.add("file");
            return new InitialSection(
                    Fractions.read(initial.allow(keys), species, context, mesh.dimension()), Map.of(), false, null);
        }
        String rest = Fractions.rest(initial);
        for (String name : initial.members().keySet()) {
            if (!name.equals("file") && !(name.equals(rest) && species.contains(rest))) {
                initial.exclusive("file", name);
            }
        }
        List<String> wanted = new ArrayList<>(species);
        wanted.remove(rest);
        Path path = context.file(file);
        try {
            CsvTable table = CsvTable.read(path, wanted);
            Map<String, double[]> columns = columns(path, table, wanted, !rest.isEmpty(), mesh.cellCount());
            List<String> spare = new ArrayList<>(table.names());
            spare.removeAll(species);
            wanted.forEach(name -> spare.remove(table.names().get(table.indexOf(name))));
            context.digest(path);
            try {
                int[] rows = new RowPlacement(path, table, spare, mesh).rows(context.notices());
                columns.replaceAll((name, values) ->
                        Arrays.stream(rows).mapToDouble(row -> values[row]).toArray());
                boolean reordered = IntStream.range(0, rows.length).anyMatch(cell -> rows[cell] != cell);
                return new InitialSection(Map.of(), columns, reordered, null);
            } catch (UserError e) {
                return new InitialSection(Map.of(), columns, false, file.fault(String.valueOf(e.getMessage())));
            }
        } catch (UserError e) {
            throw file.fault(String.valueOf(e.getMessage()));
        }
    }

    void applyTo(Simulation.Builder builder) {
        for (Map.Entry<String, Field> field : fields.entrySet()) {
            builder.initial(field.getKey(), field.getValue());
        }
        for (Map.Entry<String, double[]> column : columns.entrySet()) {
            builder.initial(column.getKey(), column.getValue());
        }
    }

    private static Map<String, double[]> columns(
            Path path, CsvTable table, List<String> species, boolean hasRest, int cells) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : species) {
            int index = table.indexOf(name);
            if (index < 0
                    || (species.contains(table.names().get(index))
                            && !table.names().get(index).equals(name))) {
                throw new UserError(path + ": no column is named " + name + " among "
                        + Spelling.shorten(table.names().toString())
                        + "; name every species in the header, or set one to \"rest\" in [initial]");
            }
            columns.put(name, table.column(index));
        }
        if (table.rows() != cells) {
            throw new UserError(path + ": the table has " + table.rows() + " rows, but the mesh has " + cells
                    + " cells; give a row for each cell"
                    + table.notes().stream()
                            .map(note -> " (" + note + ")")
                            .findFirst()
                            .orElse(""));
        }
        double[][] values = columns.values().toArray(new double[0][]);
        for (int row = 0; row < cells; row++) {
            String problem = check(values, row, species, hasRest);
            if (!problem.isEmpty()) {
                throw new UserError(path + ":" + table.line(row) + ": " + problem);
            }
        }
        return columns;
    }

    private static String check(double[][] values, int row, List<String> species, boolean hasRest) {
        double sum = 0;
        for (int index = 0; index < values.length; index++) {
            if (values[index][row] < -ROUND_OFF) {
                return species.get(index) + " is negative, " + values[index][row] + "; give fractions from 0 to 1";
            }
            values[index][row] = Math.max(0, values[index][row]);
            sum += values[index][row];
        }
        if (sum - 1 > SUM_TOLERANCE || (!hasRest && 1 - sum > SUM_TOLERANCE)) {
            return "the fractions sum to " + sum + "; make them sum to 1 within " + SUM_TOLERANCE
                    + ", or set one species to \"rest\" in [initial]";
        }
        return "";
    }
}
