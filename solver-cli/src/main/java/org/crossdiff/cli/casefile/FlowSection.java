package org.crossdiff.cli.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.table.CsvTable;
import org.crossdiff.cli.table.RowPlacement;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/**
 * {@code [flow]}.
 *
 * @param initialPressure that of the dusty gas, if it is given
 */
record FlowSection(Flow flow, @Nullable Field initialPressure) {
    static final List<String> MODELS = List.of("given", "stefan", "dusty-gas");

    /** The keys that each takes. */
    static final List<List<String>> KEYS = List.of(
            List.of("model", "velocity", "file"),
            List.of("model", "viscosity"),
            List.of("model", "viscosity", "initial_pressure"));

    /** How other programs head the columns of a velocity, by axis. */
    private static final List<List<String>> HEADINGS = List.of(
            List.of("velocity_x", "velocity_y", "velocity_z"),
            List.of("velocity:0", "velocity:1", "velocity:2"),
            List.of("vx", "vy", "vz"),
            List.of("v_x", "v_y", "v_z"),
            List.of("ux", "uy", "uz"),
            List.of("u_x", "u_y", "u_z"),
            List.of("U:0", "U:1", "U:2"),
            List.of("u", "v", "w"));

    private static final List<List<String>> RADIAL_HEADINGS = List.of(
            List.of("velocity_r", "velocity_z"),
            List.of("vr", "vz"),
            List.of("v_r", "v_z"),
            List.of("ur", "uz"),
            List.of("u_r", "u_z"));

    static FlowSection read(Setting root, Space space, Context context) {
        Setting table = root.section("flow")
                .allow(KEYS.stream().flatMap(List::stream).distinct().toList());
        int model = table.require("model", "choose one of " + MODELS).choice(MODELS);
        table.members().forEach((key, value) -> {
            if (!KEYS.get(model).contains(key)) {
                throw value.fault("the model \"" + MODELS.get(model)
                        + "\" has no use for this; remove it, or choose another model");
            }
        });
        Setting pressure = table.find("initial_pressure");
        Flow flow = switch (MODELS.get(model)) {
            case "given" -> given(table, space, context);
            case "stefan" -> table.has("viscosity") ? Flow.stefan(viscosity(table)) : Flow.stefan();
            default -> MixtureReader.dustyGas(root, viscosity(table));
        };
        return new FlowSection(
                flow,
                pressure == null
                        ? null
                        : context.formulaAtStart(pressure, space.mesh().dimension()));
    }

    void applyTo(Simulation.Builder builder) {
        builder.flow(flow);
        if (initialPressure != null) {
            builder.initialPressure(initialPressure);
        }
    }

    private static double viscosity(Setting table) {
        return table.require("viscosity", "give it in Pa s: that of air is 1.8e-5")
                .positive();
    }

    private static Flow given(Setting table, Space space, Context context) {
        table.exclusive("velocity", "file");
        Setting file = table.find("file");
        if (file != null) {
            Path path = context.file(file);
            try {
                Flow flow = Flow.given(byCell(path, space, context));
                context.digest(path);
                return flow;
            } catch (UserError e) {
                throw file.fault(String.valueOf(e.getMessage()));
            }
        }
        return Flow.given(
                table
                        .require("velocity", "give a number or a formula for each axis, or a file of cell values")
                        .list()
                        .stream()
                        .map(component ->
                                context.formula(component, space.mesh().dimension()))
                        .toArray(Field[]::new));
    }

    private static List<String> columns(Path path, CsvTable table, Mesh mesh, Context context) {
        int axes = mesh.dimension();
        boolean isRadial = mesh instanceof Grid grid && grid.coordinates() != Coordinates.CARTESIAN;
        List<List<String>> known = Stream.concat(
                        isRadial ? RADIAL_HEADINGS.stream() : Stream.empty(), HEADINGS.stream())
                .toList();
        String remedy = "head them " + String.join(", ", known.get(0).subList(0, axes));
        List<String> found = known.stream()
                .filter(names -> names.stream().limit(axes).allMatch(name -> table.indexOf(name) >= 0))
                .findFirst()
                .orElseThrow(() -> new UserError(path + ": no columns of a velocity are among "
                        + Spelling.shorten(table.names().toString()) + "; " + remedy));
        for (String unused : found.subList(axes, found.size())) {
            if (table.indexOf(unused) >= 0
                    && Arrays.stream(table.columnWithText(table.indexOf(unused)))
                            .anyMatch(value -> Math.abs(value) > 0)) {
                if (isRadial) {
                    throw new UserError(path + ": " + unused
                            + " is not zero, but is no component of this grid; keep those that are, and " + remedy);
                }
                context.notices().add(path + ": " + unused + " is left out, as the mesh has no such axis");
            }
        }
        return found.subList(0, axes);
    }

    private static double[][] byCell(Path path, Space space, Context context) {
        Mesh mesh = space.mesh();
        CsvTable table = CsvTable.read(path, List.of());
        List<String> columns = columns(path, table, mesh, context);
        List<String> spare = new ArrayList<>(table.names());
        columns.forEach(name -> spare.remove(table.names().get(table.indexOf(name))));
        boolean hasSolids = InitialSection.hasSolidCells(space);
        if (!hasSolids) {
            InitialSection.requireRows(path, table, mesh.cellCount());
        }
        int[] rows = new RowPlacement(path, table, spare, mesh, hasSolids ? space.map()::isFluid : cell -> true)
                .rows(context.notices());
        double[][] velocity = new double[columns.size()][];
        for (int axis = 0; axis < velocity.length; axis++) {
            String name = columns.get(axis);
            double[] values = table.columnWithText(table.indexOf(name));
            Arrays.stream(rows)
                    .filter(row -> row >= 0 && !Double.isFinite(values[row]))
                    .findFirst()
                    .ifPresent(row -> {
                        throw new UserError(path + ":" + table.line(row) + ": " + name
                                + " is not a number; fill in every cell that holds fluid");
                    });
            velocity[axis] = Arrays.stream(rows)
                    .mapToDouble(row -> row < 0 ? 0 : values[row])
                    .toArray();
        }
        return velocity;
    }
}
