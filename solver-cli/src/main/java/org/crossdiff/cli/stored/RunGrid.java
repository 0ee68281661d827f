package org.crossdiff.cli.stored;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** Finds the grid of a CSV field, which lists no solid cells and so may lack whole planes of it. */
final class RunGrid {
    private RunGrid() {}

    /** Asks a VTK frame beside the table, then the case in the summary, then the centres themselves. */
    static Optional<FluidCells> of(RunFiles run, double[][] centres, double[] volumes) {
        return nodesInFrame(run)
                .flatMap(nodes -> FluidCells.locate(nodes, centres))
                .or(() -> nodesInCase(run, centres.length).flatMap(nodes -> FluidCells.locate(nodes, centres)))
                .or(() -> FluidCells.amongEqualCells(centres, volumes))
                .or(() -> Optional.ofNullable(GridNodes.inferWithoutGaps(centres, volumes))
                        .flatMap(nodes -> FluidCells.locate(nodes, centres)));
    }

    private static Optional<double[][]> nodesInFrame(RunFiles run) {
        try (Stream<Path> files = Files.list(run.folder().toAbsolutePath())) {
            return files.filter(file -> file.toString().endsWith(".vtr"))
                    .filter(file -> RunNames.frameOf(String.valueOf(file.getFileName())) >= 0)
                    .min(Path::compareTo)
                    .map(file -> VtkSamples.nodes(new VtkFile(file, false)));
        } catch (IOException | UserError e) {
            return Optional.empty();
        }
    }

    private static Optional<double[][]> nodesInCase(RunFiles run, int dimension) {
        TomlTable input = Toml.parse(run.summary().getOrDefault("case", ""));
        double[][] nodes = new double[dimension][];
        try {
            for (int axis = 0; axis < dimension; axis++) {
                double[] listed = numbers(input, "mesh." + Axes.NAMES.get(axis));
                Grid line = listed.length > 0
                        ? Grid.graded(listed)
                        : Grid.uniform(
                                new int[] {(int) number(input, "mesh.cells", axis, 0)},
                                new double[] {number(input, "mesh.size", axis, 1)},
                                new double[] {number(input, "mesh.origin", axis, 0)});
                nodes[axis] = new double[line.cells(0) + 1];
                Arrays.setAll(nodes[axis], i -> line.node(0, i));
            }
            return Optional.of(nodes);
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    private static double number(TomlTable input, String key, int axis, double absent) {
        double[] numbers = numbers(input, key);
        return axis < numbers.length ? numbers[axis] : absent;
    }

    private static double[] numbers(TomlTable input, String key) {
        Stream<Object> items =
                input.isArray(key) ? input.getArrayOrEmpty(key).toList().stream() : Stream.ofNullable(input.get(key));
        return items.mapToDouble(item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
                .toArray();
    }
}
