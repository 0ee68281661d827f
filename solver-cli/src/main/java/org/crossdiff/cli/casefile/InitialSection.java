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
import org.crossdiff.cli.stored.Stored;
import org.crossdiff.cli.table.CsvTable;
import org.crossdiff.cli.table.RowPlacement;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/**
 * {@code [initial]}: formulas, the columns of a CSV table, or the state of an {@link EarlierRun}.
 *
 * @param columns by species; and under {@link #PRESSURE}, any that the dusty gas starts from
 * @param reordered whether the rows come in another order than their cells
 * @param misfit why the table's rows fit no cells, which matters only to a run that starts from them
 */
record InitialSection(
        Map<String, Field> fields,
        Map<String, double[]> columns,
        boolean reordered,
        @Nullable UserError misfit) {
    /** No species has an empty name. */
    static final String PRESSURE = "";

    private static final double SUM_TOLERANCE = 1e-6;

    /** A species that takes the rest, here or in the program that wrote the file, may be negative by round-off. */
    private static final double ROUND_OFF = 1e-14;

    /** With {@code takesPressure}, a table's column of pressures is used too. */
    static InitialSection read(
            Setting initial, List<String> species, Space space, boolean takesPressure, Context context) {
        Mesh mesh = space.mesh();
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
        Path path = context.fileOrFolder(file);
        EarlierRun run = new EarlierRun(path, species, wanted, takesPressure);
        if (!Stored.isTable(path)) {
            try {
                return run.start(space, context);
            } catch (UserError e) {
                throw file.fault(String.valueOf(e.getMessage()));
            }
        }
        InitialSection placed;
        try {
            placed = ofTable(file, run, space, context);
        } catch (UserError unplaced) {
            return run.onOtherCells(space, context).orElseThrow(() -> unplaced);
        }
        return placed.misfit == null ? placed : run.onOtherCells(space, context).orElse(placed);
    }

    private static InitialSection ofTable(Setting file, EarlierRun run, Space space, Context context) {
        Mesh mesh = space.mesh();
        Path path = run.path();
        List<String> species = run.species();
        List<String> wanted = run.wanted();
        boolean hasRest = wanted.size() < species.size();
        try {
            CsvTable table = CsvTable.read(path, wanted);
            boolean hasSolids = hasSolidCells(space);
            Map<String, double[]> columns = columns(path, table, wanted, hasSolids);
            List<String> spare = new ArrayList<>(table.names());
            spare.removeAll(species);
            wanted.forEach(name -> spare.remove(table.names().get(table.indexOf(name))));
            String heading = FlowFields.unlike(species, "pressure");
            Map<String, double[]> pressure = run.takesPressure() && spare.contains(heading)
                    ? Map.of(PRESSURE, table.columnWithText(table.indexOf(heading)))
                    : Map.of();
            context.digest(path);
            if (hasSolids) {
                // Which rows count is known only once they are placed.
                int[] rows = new RowPlacement(path, table, spare, mesh, space.map()::isFluid).rows(context.notices());
                requireFractions(
                        path, table, columns, hasRest, Arrays.stream(rows).filter(row -> row >= 0));
                columns.putAll(pressure);
                return placed(columns, rows);
            }
            requireRows(path, table, mesh.cellCount());
            requireFractions(path, table, columns, hasRest, IntStream.range(0, table.rows()));
            columns.putAll(pressure);
            try {
                return placed(
                        columns, new RowPlacement(path, table, spare, mesh, cell -> true).rows(context.notices()));
            } catch (UserError e) {
                return new InitialSection(Map.of(), columns, false, file.fault(String.valueOf(e.getMessage())));
            }
        } catch (UserError e) {
            throw file.fault(String.valueOf(e.getMessage()));
        }
    }

    static boolean hasSolidCells(Space space) {
        Mesh mesh = space.mesh();
        return mesh instanceof Grid
                && space.namesSolids()
                && space.map().fluidCells(0, mesh.cellCount()) < mesh.cellCount();
    }

    void applyTo(Simulation.Builder builder) {
        for (Map.Entry<String, Field> field : fields.entrySet()) {
            builder.initial(field.getKey(), field.getValue());
        }
        for (Map.Entry<String, double[]> column : columns.entrySet()) {
            if (column.getKey().equals(PRESSURE)) {
                builder.initialPressure(column.getValue());
            } else {
                builder.initial(column.getKey(), column.getValue());
            }
        }
    }

    private static InitialSection placed(Map<String, double[]> columns, int[] rows) {
        columns.replaceAll((name, values) -> Arrays.stream(rows)
                .mapToDouble(row -> row < 0 ? 0 : values[row])
                .toArray());
        int[] used = Arrays.stream(rows).filter(row -> row >= 0).toArray();
        boolean reordered = IntStream.range(1, used.length).anyMatch(i -> used[i] < used[i - 1]);
        return new InitialSection(Map.of(), columns, reordered, null);
    }

    private static Map<String, double[]> columns(Path path, CsvTable table, List<String> species, boolean hasSolids) {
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
            columns.put(name, hasSolids ? table.columnWithText(index) : table.column(index));
        }
        return columns;
    }

    static void requireRows(Path path, CsvTable table, int cells) {
        if (table.rows() != cells) {
            throw new UserError(path + ": the table has " + table.rows() + " rows, but the mesh has " + cells
                    + " cells; give a row for each cell"
                    + table.notes().stream()
                            .map(note -> " (" + note + ")")
                            .findFirst()
                            .orElse(""));
        }
    }

    private static void requireFractions(
            Path path, CsvTable table, Map<String, double[]> columns, boolean hasRest, IntStream rows) {
        List<String> species = List.copyOf(columns.keySet());
        double[][] values = columns.values().toArray(new double[0][]);
        rows.forEach(row -> {
            String problem = check(values, row, species, hasRest);
            if (!problem.isEmpty()) {
                throw new UserError(path + ":" + table.line(row) + ": " + problem);
            }
        });
    }

    static String check(double[][] values, int row, List<String> species, boolean hasRest) {
        double sum = 0;
        for (int index = 0; index < values.length; index++) {
            if (!Double.isFinite(values[index][row])) {
                return species.get(index) + " is not a number; fill in every cell that holds fluid";
            }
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
