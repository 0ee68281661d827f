package org.crossdiff.cli.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** Matches the rows of a start table to the cells that hold fluid: by their coordinates, or in order if they have none. */
public final class RowPlacement {
    private static final String REMEDY =
            "give each cell's centre once, in the units of the case and with enough digits,"
                    + " or remove the coordinates to fill the cells in the order of final.csv";

    /** A column of coordinates, and the metres in the unit that its header names. */
    private record Axis(int axis, String header, double[] values, double metres) {}

    private final Path path;
    private final CsvTable table;
    private final Mesh mesh;
    private final IntPredicate isFluid;
    private final CellFinder finder;
    private final List<String> spare;
    private final List<Axis> axes = new ArrayList<>();

    /** {@code spare} are the headers that name no species. */
    public RowPlacement(Path path, CsvTable table, List<String> spare, Mesh mesh, IntPredicate isFluid) {
        this.isFluid = isFluid;
        this.path = path;
        this.table = table;
        this.spare = spare;
        this.mesh = mesh;
        finder = new CellFinder(mesh);
        boolean radial = mesh instanceof Grid grid && grid.coordinates() != Coordinates.CARTESIAN;
        for (int axis = 0; axis < mesh.dimension(); axis++) {
            String letters = List.of("xX", "yY", "zZ").get(axis);
            addAxis(axis, radial ? letters + List.of("r", "zZ", "").get(axis) : letters);
        }
        if (!areComplete()) {
            // A lone coordinate that never changes, such as a column of zeros, says nothing of the order.
            axes.removeIf(axis -> Arrays.stream(axis.values()).allMatch(value -> value == axis.values()[0]));
        }
    }

    /** Returns the row for each cell, or -1 for a solid one. */
    public int[] rows(List<String> notices) {
        if (!areComplete()) {
            spare.stream()
                    .filter(header ->
                            axes.stream().noneMatch(axis -> axis.header().equals(header)))
                    .filter(CsvAxes::suggestsPosition)
                    .findFirst()
                    .ifPresent(header -> notices.add(path + ": the column \"" + header + "\" is not read as a"
                            + " coordinate, so rows fill the cells in the order of final.csv; to place them by"
                            + " position, give x, y and z as the mesh has them"));
        }
        try {
            return place(false);
        } catch (UserError asWritten) {
            List<String> converted = axes.stream()
                    .filter(axis -> axis.metres() != 1)
                    .map(Axis::header)
                    .toList();
            if (converted.isEmpty()) {
                throw asWritten;
            }
            int[] rows = place(true);
            notices.add(path + ": " + String.join(" and ", converted) + " met the cells once converted to metres");
            return rows;
        }
    }

    /** Takes the first column for an axis, preferring one that needs no converting. */
    private void addAxis(int axis, String letters) {
        List<String> headers = new ArrayList<>(spare);
        headers.removeIf(header -> !CsvAxes.suggestsPosition(header)
                || !table.hasAnyNumber(table.names().indexOf(header)));
        // "x" goes before "x_centroid".
        headers.sort(Comparator.comparing(CsvAxes::isSpelledOut));
        for (boolean plain : new boolean[] {true, false}) {
            for (int choice = 0; choice < letters.length(); choice++) {
                for (String header : headers) {
                    OptionalDouble metres = metresIn(header, letters.charAt(choice));
                    if (metres.isPresent() && (metres.getAsDouble() == 1) == plain) {
                        double[] values = table.column(table.indexOf(header));
                        axes.add(new Axis(axis, header, values, metres.getAsDouble()));
                        return;
                    }
                }
            }
        }
    }

    /** The unit may stand in the header or in a row under it. */
    private OptionalDouble metresIn(String header, char letter) {
        OptionalDouble below =
                CsvAxes.metresIn(header + " " + table.unit(table.names().indexOf(header)), letter);
        return below.isPresent() ? below : CsvAxes.metresIn(header, letter);
    }

    private boolean areComplete() {
        return missingAxes().isEmpty();
    }

    /** An axis of one cell needs no coordinate. */
    private List<String> missingAxes() {
        return IntStream.range(0, mesh.dimension())
                .filter(axis -> !(mesh instanceof Grid grid && grid.cells(axis) == 1))
                .filter(axis -> axes.stream().noneMatch(given -> given.axis() == axis))
                .mapToObj(Axes.NAMES::get)
                .toList();
    }

    private int[] place(boolean inMetres) {
        int[] cells = IntStream.range(0, mesh.cellCount())
                .filter(cell -> table.rows() == mesh.cellCount() || isFluid.test(cell))
                .toArray();
        if (cells.length == table.rows()) {
            int stray = axes.isEmpty() ? table.rows() : 0;
            while (stray < table.rows() && finder.allows(cells[stray], point(stray, inMetres))) {
                stray++;
            }
            if (stray == table.rows()) {
                return inOrder(cells);
            }
            if (!areComplete()) {
                throw fault(
                        stray,
                        "is not in the cell that this row fills in the order of final.csv; add "
                                + String.join(" and ", missingAxes()) + ", so that rows can come in any order");
            }
        } else if (!areComplete()) {
            throw new UserError(path + ": the table has " + table.rows() + " rows, but " + cells.length
                    + " of the grid's " + mesh.cellCount()
                    + " cells hold fluid; give a row for each fluid cell, or one for every cell");
        }
        // Some programs list each cell's lower corner, and others its upper one.
        try {
            return match(inMetres, true);
        } catch (UserError asLowerCorners) {
            try {
                return match(inMetres, false);
            } catch (UserError e) {
                throw asLowerCorners;
            }
        }
    }

    private int[] inOrder(int[] cells) {
        int[] rows = new int[mesh.cellCount()];
        Arrays.fill(rows, -1);
        for (int row = 0; row < cells.length; row++) {
            rows[cells[row]] = isFluid.test(cells[row]) ? row : -1;
        }
        return rows;
    }

    private int[] match(boolean inMetres, boolean upward) {
        int[] rows = new int[mesh.cellCount()];
        Arrays.fill(rows, -1);
        for (int row = 0; row < table.rows(); row++) {
            int cell = finder.find(point(row, inMetres), upward);
            if (cell < 0) {
                throw fault(row, "is in no cell of the mesh; " + REMEDY);
            }
            if (rows[cell] >= 0) {
                throw fault(row, "is in the same cell as the row on line " + table.line(rows[cell]) + "; " + REMEDY);
            }
            rows[cell] = isFluid.test(cell) ? row : -1;
        }
        for (int cell = 0; cell < rows.length; cell++) {
            if (rows[cell] < 0 && isFluid.test(cell)) {
                throw new UserError(
                        path + ": no row is in the fluid cell at " + centre(cell) + "; give a row for each fluid cell");
            }
        }
        return rows;
    }

    private String centre(int cell) {
        return IntStream.range(0, mesh.dimension())
                .mapToObj(axis -> Axes.NAMES.get(axis) + " = " + (float) mesh.centre(cell, axis))
                .collect(Collectors.joining(", "));
    }

    private double[] point(int row, boolean inMetres) {
        double[] point = new double[mesh.dimension()];
        Arrays.fill(point, Double.NaN);
        for (Axis axis : axes) {
            point[axis.axis()] = axis.values()[row] * (inMetres ? axis.metres() : 1);
        }
        return point;
    }

    private UserError fault(int row, String problem) {
        List<String> position = axes.stream()
                .map(axis -> axis.header() + " = " + axis.values()[row])
                .toList();
        return new UserError(path + ":" + table.line(row) + ": " + String.join(", ", position) + " " + problem);
    }
}
