package org.crossdiff.internal.physics;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A {@link Carrier}'s coefficients.
 *
 * @param mobility the drift that a unit fall of the state's pressure drives
 * @param walls those of the dusty gas
 * @param gauge how the state's pressure reads in the user's units
 */
public record NetFlow(Carrier carrier, Mobility mobility, Walls walls, Gauge gauge) {
    public static final NetFlow NONE = incompressible(Carrier.NONE, new Mobility(1, 1), 1);

    /** Its least and greatest in the mesh. */
    public record Mobility(double least, double most) {}

    /**
     * The friction of pores' walls.
     *
     * @param friction by species, in the widest pores
     * @param tightest the widest pores' diameter over that of the narrowest
     */
    public record Walls(double[] friction, double tightest, double leastFriction, double mostFriction) {
        /** Returns those of some species. */
        Walls of(int[] species) {
            return new Walls(
                    friction.length == 0
                            ? friction
                            : Arrays.stream(species)
                                    .mapToDouble(i -> friction[i])
                                    .toArray(),
                    tightest,
                    leastFriction,
                    mostFriction);
        }
    }

    /** The pressure is {@code zero} plus {@code unit} times the state's. */
    public record Gauge(double zero, double unit) {
        public double pressure(double inState) {
            return zero + unit * inState;
        }

        public double inState(double pressure) {
            return (pressure - zero) / unit;
        }
    }

    public static NetFlow incompressible(Carrier carrier, Mobility mobility, double pressureUnit) {
        return new NetFlow(carrier, mobility, new Walls(new double[0], 1, 0, 0), new Gauge(0, pressureUnit));
    }

    /** Returns the Knudsen friction 1/K of a species, in SI units. */
    public static double wallFriction(double poreDiameter, double molarMass, double molarEnergy) {
        return 3 / (poreDiameter * Math.sqrt(8 * molarEnergy / (Math.PI * molarMass)));
    }

    /** Returns the same for some of the species, in their order. */
    public NetFlow of(int[] species) {
        return new NetFlow(carrier, mobility, walls.of(species), gauge);
    }

    /** Splits the pairs' frictions as the face law takes them. The dusty gas needs no split, and c* is only its unit. */
    public Friction friction(double[][] pairs, double least, double most) {
        double split = carrier.isCompressible() ? 0 : least;
        double[][] excess = new double[pairs.length][pairs.length];
        for (int i = 0; i < pairs.length; i++) {
            for (int j = 0; j < pairs.length; j++) {
                excess[i][j] = i == j ? 0 : pairs[i][j] - split;
            }
        }
        double unit = least + walls.leastFriction;
        return new Friction(unit, excess, 4 / (unit + 2 * (most + mostWall() - unit)));
    }

    /**
     * Returns what {@link Carrier#between} takes. Where only a share of the excess friction applies, the dusty gas makes up for
     * the rest by friction against the walls.
     */
    public double[] numbers(Friction friction, double share) {
        double unit = friction.least();
        double[] shared = {
            (friction.greatest() - mostWall()) / unit,
            carrier.kind() == Carrier.Kind.GIVEN ? unit : mobility.least,
            (1 - share) * (unit - walls.leastFriction) / unit,
            walls.mostFriction / unit
        };
        return DoubleStream.concat(
                        Arrays.stream(shared), Arrays.stream(walls.friction).map(wall -> wall / unit))
                .limit(carrier.numbers(friction.species()))
                .toArray();
    }

    /** Returns about the least total flux that a unit fall of the pressure drives, in the units of {@link FaceLaw}. */
    public double leastConductivity(Friction friction) {
        return mobility.least + (carrier.isCompressible() ? friction.least() / mostWall() : 0);
    }

    public double mostConductivity(Friction friction) {
        return mobility.most + (carrier.isCompressible() ? friction.least() / walls.leastFriction : 0);
    }

    /** Returns a typical one. */
    public double conductivity(Friction friction) {
        return Math.sqrt(leastConductivity(friction) * mostConductivity(friction));
    }

    private double mostWall() {
        return walls.mostFriction * walls.tightest;
    }
}
