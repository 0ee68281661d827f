package org.crossdiff.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.simulation.Simulation;

/** {@code [initial]}: formulas, or the columns of a CSV table. */
record InitialState(Map<String, Field> fields, Map<String, double[]> columns) {
    private static final double SUM_TOLERANCE = 1e-6;

    /** A species that takes the rest, here or in the program that wrote the file, may be negative by round-off. */
    private static final double ROUND_OFF = 1e-14;

    static InitialState read(Setting initial, List<String> species, Mesh mesh, Context context) {
        Setting file = species.contains("file") ? null : initial.find("file");
        if (file == null) {
            List<String> keys = new ArrayList<>(species);
            keys.add("file");
            return new InitialState(Fractions.read(initial.allow(keys), species, context, mesh.dimension()), Map.of());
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
            int stray = firstRowOutOfPlace(table, species, mesh);
            if (stray >= 0) {
                context.notices()
                        .add(
                                path + ":" + table.line(stray) + ": this row's position is not in the cell that"
                                        + " it fills; rows go to the cells in the order of final.csv, whatever their x, y and z");
            }
            context.digest(path);
            return new InitialState(Map.of(), columns);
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
                    + " cells; give a row for each cell, with x running fastest");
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

    /** Returns -1 if the table has no positions, or none that shows it to be sorted otherwise or for another mesh. */
    private static int firstRowOutOfPlace(CsvTable table, List<String> species, Mesh mesh) {
        double[][] positions = new double[mesh.dimension()][];
        for (int axis = 0; axis < positions.length; axis++) {
            String name = MeshReader.AXES.get(axis);
            int index = table.names().indexOf(species.contains(name) ? "cell_" + name : name);
            if (index < 0 || !table.holdsNumbers(index)) {
                return -1;
            }
            positions[axis] = table.column(index);
        }
        double[] point = new double[positions.length];
        for (int row = 0; row < table.rows(); row++) {
            double distance = 0;
            for (int axis = 0; axis < point.length; axis++) {
                point[axis] = positions[axis][row];
                distance += Math.abs(point[axis] - mesh.centre(row, axis));
            }
            // A Voronoi cell on the boundary has its centre on it, and rounding can put that outside.
            double slack = mesh instanceof Grid ? 0 : 0.1 * Math.pow(mesh.volume(row), 1.0 / point.length);
            if (distance > slack && mesh.cellAt(point) != row) {
                return row;
            }
        }
        return -1;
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
