package org.crossdiff.cli.casefile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.cli.stored.Stored;
import org.crossdiff.cli.stored.Transfer;

/**
 * The state of another run as a start, on this case's mesh or another.
 *
 * @param wanted the species that it must give: all, or all but one that takes the rest
 * @param takesPressure whether the dusty gas starts from its pressures, if it has any
 */
record EarlierRun(Path path, List<String> species, List<String> wanted, boolean takesPressure) {
    InitialSection start(Space space, Context context) {
        Samples source = Stored.open(path);
        Transfer transfer = new Transfer(source, space.mesh(), space.map()::porosity);
        int pressure = takesPressure ? source.names().indexOf(FlowFields.unlike(species, "pressure")) : -1;
        double[][] moved = transfer.apply(
                fractions(source), pressure < 0 ? null : source.columns().apply(pressure));
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int i = 0; i < wanted.size(); i++) {
            columns.put(wanted.get(i), moved[i]);
        }
        if (pressure >= 0) {
            columns.put(InitialSection.PRESSURE, moved[moved.length - 1]);
        }
        transfer.notice().ifPresent(context.notices()::add);
        context.digest(source.file());
        return new InitialSection(Map.of(), columns, false, null);
    }

    /** Takes a table that does not fit the mesh's cells, if it is a field on another mesh of the same domain. */
    Optional<InitialSection> onOtherCells(Space space, Context context) {
        try {
            return Optional.of(start(space, context));
        } catch (UserError alsoNot) {
            return Optional.empty();
        }
    }

    /** Returns those that are wanted, and then any rest. */
    private double[][] fractions(Samples source) {
        double[][] given = wanted.stream()
                .map(name -> {
                    if (!source.names().contains(name)) {
                        throw new UserError(source.file() + " has no " + name + " among "
                                + Spelling.shorten(source.names().toString())
                                + "; start from a run with the same species, or set one to \"rest\" in [initial]");
                    }
                    return source.columns().apply(source.names().indexOf(name));
                })
                .toArray(double[][]::new);
        boolean hasRest = wanted.size() < species.size();
        double[] rest = new double[source.places().count()];
        for (int row = 0; row < rest.length; row++) {
            String problem = InitialSection.check(given, row, wanted, hasRest);
            if (!problem.isEmpty()) {
                throw new UserError(source.file() + ": at "
                        + Arrays.toString(source.places().point(row)) + ", " + problem);
            }
            rest[row] = 1;
            for (double[] field : given) {
                rest[row] = Math.max(0, rest[row] - field[row]);
            }
        }
        return Stream.concat(Arrays.stream(given), hasRest ? Stream.of(rest) : Stream.empty())
                .toArray(double[][]::new);
    }
}
