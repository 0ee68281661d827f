package org.crossdiff.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Material;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Simulation;

/** A random flow for one {@link SweepCase}: its model, what drives it and how hard. */
final class SweepFlow {
    private static final double TEMPERATURE = 300;
    private static final double PRESSURE = 1e5;
    private static final double THERMAL_SPEED = 500;

    enum Drive {
        STIRRED(Flow.Model.GIVEN, 0),
        CHANNEL(Flow.Model.GIVEN, 2),
        EVAPORATION(Flow.Model.STEFAN, 2),
        MOLES_MADE(Flow.Model.STEFAN, 1),
        BLOWN(Flow.Model.STEFAN, 2),
        PUSHED(Flow.Model.STEFAN, 2),
        SEALED_GAS(Flow.Model.DUSTY_GAS, 0),
        REACTING_GAS(Flow.Model.DUSTY_GAS, 0),
        PUSHED_GAS(Flow.Model.DUSTY_GAS, 2),
        BLOWN_GAS(Flow.Model.DUSTY_GAS, 2),
        EVAPORATING_GAS(Flow.Model.DUSTY_GAS, 2);

        final Flow.Model model;
        final int boundaries;

        Drive(Flow.Model model, int boundaries) {
            this.model = model;
            this.boundaries = boundaries;
        }
    }

    final Drive drive;
    private final SplittableRandom random;
    /** The velocity times the length and the least friction. */
    private final double peclet;
    /** The Knudsen diffusivity over the greatest of the pairs'. */
    private final double knudsen;

    private final double pressureRatio;

    SweepFlow(long seed) {
        random = new SplittableRandom(seed ^ 0x5DEECE66DL);
        drive = Drive.values()[random.nextInt(Drive.values().length)];
        peclet = decade(-2, 3);
        knudsen = decade(-2, 3);
        pressureRatio = decade(-1.2, 1.2);
    }

    /** Returns whether closed pores and dead ends leave the case a solution. */
    boolean allowsSolids() {
        return drive.boundaries == 0 || drive == Drive.PUSHED || drive == Drive.PUSHED_GAS;
    }

    /** A given velocity into a dense gas can raise its pressure without bound. */
    boolean allowsTightLayer() {
        return drive != Drive.BLOWN_GAS;
    }

    /** Returns how much of the last species every cell starts with. Evaporation into pure vapour would need an unbounded flow. */
    double leastStagnant() {
        return drive == Drive.EVAPORATION || drive == Drive.EVAPORATING_GAS ? 1e-3 : 0;
    }

    boolean reacts() {
        return drive == Drive.MOLES_MADE || drive == Drive.REACTING_GAS;
    }

    /** Gives a medium the pores that the dusty gas needs. Those of a tight one are up to a hundred times narrower. */
    Material withPores(Material material, double leastFriction, boolean tight) {
        double diameter = 3 * knudsen / (leastFriction * THERMAL_SPEED) * (tight ? decade(-2, 0) : 1);
        return drive.model == Flow.Model.GIVEN ? material : material.withPoreDiameter(Field.constant(diameter));
    }

    void addTo(Simulation.Builder builder, List<String> species, int dimension, double length, double leastFriction) {
        double velocity = peclet / (length * leastFriction);
        builder.flow(
                switch (drive.model) {
                    case GIVEN -> given(dimension, length, velocity);
                    case STEFAN -> Flow.stefan();
                    case DUSTY_GAS -> gas(species, leastFriction);
                });
        Boundary left = SweepCase.pureSupply("left", species, 0);
        Boundary right = SweepCase.pureSupply("right", species, species.size() - 1);
        switch (drive) {
            case CHANNEL -> builder.boundary(left).boundary(Boundary.outflow("right"));
            case EVAPORATION, EVAPORATING_GAS ->
                builder.boundary(evaporating(species)).boundary(right);
            case MOLES_MADE -> builder.boundary(right);
            case BLOWN ->
                builder.boundary(left.withInflowVelocity(Field.constant(velocity)))
                        .boundary(Boundary.outflow("right"));
            case BLOWN_GAS ->
                builder.boundary(left.withInflowVelocity(
                                Field.constant(Math.min(velocity, knudsen / (100 * length * leastFriction)))))
                        .boundary(Boundary.outflow("right"));
            case PUSHED ->
                builder.boundary(
                                left.withPressure(Field.constant(peclet / leastFriction / permeability(leastFriction))))
                        .boundary(right);
            case PUSHED_GAS ->
                builder.boundary(left.withPressure(Field.constant(PRESSURE * pressureRatio)))
                        .boundary(right);
            case SEALED_GAS -> builder.initialPressure((x, y, z, t) -> PRESSURE * (x < length / 3 ? pressureRatio : 1));
            default -> {}
        }
        if (reacts()) {
            builder.reaction(reaction(species, velocity / length));
        }
    }

    private double permeability(double leastFriction) {
        return StrictMath.pow(3 * knudsen / (leastFriction * THERMAL_SPEED), 2) / 32;
    }

    /** The stirring is not free of divergence as it is given. */
    private Flow given(int dimension, double length, double velocity) {
        Field[] components = new Field[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            int own = axis;
            double phase = random.nextDouble(6);
            components[axis] = drive == Drive.CHANNEL
                    ? Field.constant(axis == 0 ? velocity : 0)
                    : new Field() {
                        @Override
                        public double at(double x, double y, double z, double t) {
                            return velocity
                                    * StrictMath.sin(phase + 4 * (own == 0 ? y + z : x - z) / length + x / length);
                        }

                        @Override
                        public boolean variesInTime() {
                            return false;
                        }
                    };
        }
        return Flow.given(components);
    }

    /** The viscosity is about that of kinetic theory. */
    private Flow gas(List<String> species, double leastFriction) {
        Map<String, Double> masses = new HashMap<>();
        species.forEach(name -> masses.put(name, decade(-2.7, -0.8)));
        return Flow.dustyGas(
                TEMPERATURE, PRESSURE, 3 * PRESSURE / (leastFriction * THERMAL_SPEED * THERMAL_SPEED), masses);
    }

    /** The first species evaporates, and all others stand still. */
    private Boundary evaporating(List<String> species) {
        Map<String, Field> stagnant = new HashMap<>();
        species.subList(1, species.size()).forEach(name -> stagnant.put(name, Field.constant(0)));
        return Boundary.mixed("left", Map.of(species.get(0), Field.constant(random.nextDouble(0.02, 0.98))), stagnant);
    }

    private Reaction reaction(List<String> species, double rate) {
        boolean splits = random.nextBoolean();
        return new Reaction(
                Map.of(species.get(0), splits ? 1 : 2), Map.of(species.get(1), splits ? 2 : 1), Field.constant(rate));
    }

    private double decade(double lowest, double highest) {
        return StrictMath.pow(10, random.nextDouble(lowest, highest));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s, Pe = %.1e", drive, peclet)
                + (drive.model == Flow.Model.DUSTY_GAS
                        ? String.format(Locale.ROOT, ", K/D = %.1e, p/p0 = %.2f", knudsen, pressureRatio)
                        : "");
    }
}
