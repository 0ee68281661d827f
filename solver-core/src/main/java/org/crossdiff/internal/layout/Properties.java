package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/** A porous material at one point. For one thread, which moves it from point to point. */
final class Properties {
    /** Far beyond any real medium, and within the range of the solver's single precision. */
    private static final double LEAST = 1e-15;

    private static final double MOST_CONTRAST = 4;

    double porosity;

    /** By axis, tortuosity over porosity. */
    final double[] resistivity;

    private final int dimension;

    Properties(int dimension) {
        this.dimension = dimension;
        resistivity = new double[dimension];
    }

    static boolean varies(Material material) {
        return !material.isSolid()
                && (material.porosity().variesInSpace()
                        || material.tortuosity().stream().anyMatch(Field::variesInSpace));
    }

    /** Refuses values by axis that do not suit the mesh. */
    static void requireAxes(Material material, Mesh mesh) {
        requireAxes(material, mesh, "tortuosity", material.tortuosity().size());
        requireAxes(material, mesh, "permeability", material.permeability().size());
    }

    private static void requireAxes(Material material, Mesh mesh, String key, int given) {
        if (given > 1 && (!(mesh instanceof Grid) || given != mesh.dimension())) {
            throw new InvalidInputException(
                    "material." + material.name() + "." + key,
                    mesh instanceof Grid
                            ? "the grid has " + mesh.dimension() + " axes; give one " + key + ", or one for each"
                            : "a " + key + " for each axis needs a grid or an image; give one for all");
        }
    }

    Properties free() {
        porosity = 1;
        Arrays.fill(resistivity, 1);
        return this;
    }

    Properties of(Material material, Point point) {
        porosity = point.value(material.porosity(), 0);
        if (!(porosity >= LEAST && porosity <= 1 + 1e-12)) {
            throw refusal(material, "porosity", porosity, point, LEAST + " to 1, and make what holds no fluid a solid");
        }
        List<Field> given = material.tortuosity();
        double tortuosity = 0;
        for (int axis = 0; axis < dimension; axis++) {
            tortuosity = axis < given.size() ? point.value(given.get(axis), 0) : tortuosity;
            resistivity[axis] = tortuosity / porosity;
            if (!(tortuosity >= LEAST && resistivity[axis] <= 1 / LEAST)) {
                throw refusal(material, "tortuosity", tortuosity, point, LEAST + " to " + 1e15 + " times the porosity");
            }
        }
        return this;
    }

    private InvalidInputException refusal(Material material, String key, double value, Point point, String range) {
        return new InvalidInputException(
                "material." + material.name() + "." + key,
                "the " + key + " is " + value + (varies(material) ? " at " + point.describe(dimension) : "")
                        + "; keep it from " + range);
    }

    /** The extremes and sums of the properties at some points. */
    static final class Range {
        double leastPorosity = 1;
        double mostPorosity;
        double mostResistivity;
        /** Of the porosities and the conductivities; and once the range is complete, the one over the other. */
        private final Tally sums = new Tally(2);

        private double mobility;

        /** By axis, of the resistivity over that along the first. */
        final double[] leastBias = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};

        final double[] mostBias = new double[3];

        private double leastResistivity = Double.MAX_VALUE;
        double leastTortuosity = Double.MAX_VALUE;

        void add(Properties at, double weight) {
            leastPorosity = Math.min(leastPorosity, at.porosity);
            mostPorosity = Math.max(mostPorosity, at.porosity);
            sums.add(0, weight * at.porosity);
            double conductivity = 0;
            for (int axis = 0; axis < at.dimension; axis++) {
                double resistivity = at.resistivity[axis];
                leastResistivity = Math.min(leastResistivity, resistivity);
                mostResistivity = Math.max(mostResistivity, resistivity);
                leastTortuosity = Math.min(leastTortuosity, resistivity * at.porosity);
                leastBias[axis] = Math.min(leastBias[axis], resistivity / at.resistivity[0]);
                mostBias[axis] = Math.max(mostBias[axis], resistivity / at.resistivity[0]);
                conductivity += weight / (at.dimension * resistivity);
            }
            sums.add(1, conductivity);
        }

        void add(Range other) {
            widen(other.extremes());
            sums.add(other.sums);
        }

        /** Takes in the other ranks' ranges. */
        void complete(Ranks ranks) {
            widen(ranks.maxima(extremes()));
            double[] totals = sums.totals(ranks);
            mobility = totals[1] / totals[0];
        }

        double mobility() {
            return mobility;
        }

        /** Lists the greatest values, and the least ones negated. */
        private double[] extremes() {
            return new double[] {
                mostPorosity,
                mostResistivity,
                -leastPorosity,
                -leastResistivity,
                -leastTortuosity,
                mostBias[0],
                mostBias[1],
                mostBias[2],
                -leastBias[0],
                -leastBias[1],
                -leastBias[2]
            };
        }

        private void widen(double[] extremes) {
            mostPorosity = Math.max(mostPorosity, extremes[0]);
            mostResistivity = Math.max(mostResistivity, extremes[1]);
            leastPorosity = Math.min(leastPorosity, -extremes[2]);
            leastResistivity = Math.min(leastResistivity, -extremes[3]);
            leastTortuosity = Math.min(leastTortuosity, -extremes[4]);
            Arrays.setAll(mostBias, axis -> Math.max(mostBias[axis], extremes[5 + axis]));
            Arrays.setAll(leastBias, axis -> Math.min(leastBias[axis], -extremes[8 + axis]));
        }

        /** A tortuosity under 1 would carry diffusion further in a step than a grid's levels allow for. */
        boolean isNearlyEven() {
            return mostResistivity <= MOST_CONTRAST * leastResistivity && leastTortuosity > 0.9;
        }
    }
}
