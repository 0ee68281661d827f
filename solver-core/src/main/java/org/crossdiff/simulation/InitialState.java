package org.crossdiff.simulation;

import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.CellAverages;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Doubts;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.forcing.Composition;
import org.crossdiff.internal.forcing.Estimates;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.OwnedCells;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Mixture;
import org.jspecify.annotations.Nullable;

/** The fractions at time 0 as the user gives them, and their validated cell averages. */
final class InitialState {

    private final Mixture mixture;
    private final Mesh mesh;
    private final @Nullable Source[] sources;
    private @Nullable Source pressure;

    @FunctionalInterface
    private interface Source {
        /** Returns the value of each own cell, which it may keep in the buffer. */
        IntToDoubleFunction values(Share share, Workers workers, Supplier<double[]> buffer, Doubts doubts);
    }

    /** Fractions as {@code [species of the mixture][position]}, and roughly how much there is of each. */
    static final class Values {
        final double[][] fractions;
        final double[] amounts;
        private boolean estimated;
        private double[] buffer = new double[0];

        private Values(double[][] fractions) {
            this.fractions = fractions;
            this.amounts = new double[fractions.length];
        }

        private double[] buffer(Mesh mesh) {
            buffer = buffer.length > 0 ? buffer : new double[mesh.cellCount()];
            return buffer;
        }
    }

    InitialState(Mixture mixture, Mesh mesh) {
        this.mixture = mixture;
        this.mesh = mesh;
        sources = new Source[mixture.species().size()];
    }

    void set(String species, Field field) {
        sources[SpeciesOrder.require(mixture, species, "initial." + species)] = (share, workers, buffer, doubts) -> {
            if (!field.variesInSpace()) {
                double value = field.at(0, 0, 0, 0);
                return cell -> value;
            }
            double[] means = buffer.get();
            CellAverages.compute(share, field, workers, means, doubts);
            return cell -> means[cell];
        };
    }

    void set(String species, double[] values) {
        sources[SpeciesOrder.require(mixture, species, "initial." + species)] = byCell("initial." + species, values);
    }

    private Source byCell(String setting, double[] values) {
        if (values.length != mesh.totalCells()) {
            throw new InvalidInputException(
                    setting,
                    "there are " + values.length + " values for " + mesh.totalCells() + " cells; give one a cell");
        }
        double[] copy = values.clone();
        return (share, workers, buffer, doubts) -> cell -> copy[(int) share.number(cell)];
    }

    void setPressure(Field field) {
        pressure = (share, workers, buffer, doubts) -> {
            if (!field.variesInSpace()) {
                double value = field.at(0, 0, 0, 0);
                return cell -> value;
            }
            return new StepMeans(new Course(field, Places.cells(share, workers)), doubts).over(Interval.of(0))::get;
        };
    }

    void setPressure(double[] values) {
        pressure = byCell("flow.initial_pressure", values);
    }

    boolean hasPressure() {
        return pressure != null;
    }

    /** Returns a state's row of the pressure. The dusty gas's fractions become concentrations. */
    double[] pressurise(double[][] fractions, NetFlow flow, Layout layout, Workers workers, Caveats caveats) {
        double[] row = Aligned.doubles(layout.length);
        if (pressure != null) {
            IntToDoubleFunction given =
                    pressure.values(layout.share, workers, () -> new double[0], caveats.about("flow.initial_pressure"));
            for (int index = 0; index < layout.positions.length; index++) {
                int cell = layout.owned.stored(index);
                int position = layout.positions[index];
                double value = given.applyAsDouble(cell);
                if (!(value > 0 && Double.isFinite(value))) {
                    throw new InvalidInputException(
                            "flow.initial_pressure",
                            "it is " + value + " in the cell at "
                                    + Point.centre(layout.share.mesh, cell).describe(mesh.dimension())
                                    + "; it is absolute, so keep it positive and finite");
                }
                Aligned.set(row, position, flow.gauge().inState(value));
                for (double[] field : fractions) {
                    Aligned.set(field, position, Aligned.get(field, position) * (1 + Aligned.get(row, position)));
                }
            }
        }
        return row;
    }

    Values evaluate(Layout layout, Workers workers, Caveats caveats) {
        int rest = rest();
        int tiles = layout.owned.tiles.count();
        Values values = new Values(Fields.doubles(sources.length, layout.length, workers));
        Supplier<double[]> buffer = () -> values.buffer(layout.share.mesh);
        for (int i = 0; i < sources.length; i++) {
            Source source = sources[i];
            if (source != null) {
                Doubts doubts = caveats.about("initial." + mixture.species().get(i));
                IntToDoubleFunction given = source.values(layout.share, workers, buffer, doubts);
                values.estimated |= doubts.isEstimated();
                double[] field = values.fractions[i];
                workers.forEach(tiles, (tile, worker) -> place(given, layout, tile, field));
            }
        }
        values.buffer = new double[0];
        Reduction amounts = new Reduction(sources.length, tiles, layout.ranks);
        workers.forEach(tiles, (tile, worker) -> complete(values, rest, layout, tile, amounts));
        for (int i = 0; i < sources.length; i++) {
            values.amounts[i] = amounts.sum(i);
        }
        return values;
    }

    private static void place(IntToDoubleFunction given, Layout layout, int tile, double[] field) {
        OwnedCells owned = layout.owned;
        for (int index = owned.tiles.first(tile); index < owned.tiles.end(tile); index++) {
            Aligned.set(field, layout.positions[index], given.applyAsDouble(owned.stored(index)));
        }
    }

    private int rest() {
        int rest = -1;
        for (int i = 0; i < sources.length; i++) {
            if (sources[i] == null && rest >= 0) {
                throw new InvalidInputException(
                        "initial",
                        "neither " + mixture.species().get(rest) + " nor "
                                + mixture.species().get(i)
                                + " has an initial fraction; give all species but at most one");
            }
            rest = sources[i] == null ? i : rest;
        }
        return rest;
    }

    private void complete(Values values, int rest, Layout layout, int tile, Reduction amounts) {
        double[][] u = values.fractions;
        double[] here = new double[u.length];
        double[] sums = new double[u.length];
        OwnedCells owned = layout.owned;
        for (int visit = owned.tiles.first(tile); visit < owned.tiles.end(tile); visit++) {
            int cell = owned.cell(visit);
            int position = layout.position(cell);
            for (int i = 0; i < u.length; i++) {
                here[i] = Aligned.get(u[i], position);
            }
            if (values.estimated) {
                Estimates.reconcile(here, rest, Estimates.SAMPLED);
            }
            int fault = Composition.complete(here, rest);
            if (fault != Composition.SOUND) {
                throw refusal(here, fault, Point.centre(layout.share.mesh, cell));
            }
            for (int i = 0; i < u.length; i++) {
                Aligned.set(u[i], position, here[i]);
                sums[i] += here[i] * Aligned.get(layout.volume, position);
            }
        }
        for (int i = 0; i < u.length; i++) {
            amounts.put(i, tile, sums[i]);
        }
    }

    private InvalidInputException refusal(double[] fractions, int fault, Point centre) {
        String name = fault < fractions.length ? mixture.species().get(fault) : "";
        return new InvalidInputException(
                name.isEmpty() ? "initial" : "initial." + name,
                Composition.describe(fractions, fault, name) + " in the cell at " + centre.describe(mesh.dimension())
                        + "; " + Composition.REMEDY);
    }
}
