package org.crossdiff.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** How a mixture flows as a whole. A simulation without one has no net molar flow. Immutable. */
public final class Flow {
    /** What sets the velocity. */
    public enum Model {
        /** The user. */
        GIVEN,
        /** The balance of all moles, at constant concentration. */
        STEFAN,
        /** A pressure that varies with the concentration, in pores whose walls have friction too. */
        DUSTY_GAS
    }

    private final Model model;
    private final List<Field> velocity;
    private final double[][] cellVelocity;
    private final OptionalDouble viscosity;
    private final double temperature;
    private final double pressure;
    private final Map<String, Double> molarMasses;

    private Flow(List<Field> velocity, double[][] cellVelocity) {
        model = Model.GIVEN;
        this.velocity = velocity;
        this.cellVelocity = cellVelocity;
        viscosity = OptionalDouble.empty();
        temperature = Double.NaN;
        pressure = Double.NaN;
        molarMasses = Map.of();
    }

    private Flow(
            Model model,
            OptionalDouble viscosity,
            double temperature,
            double pressure,
            Map<String, Double> molarMasses) {
        this.model = model;
        velocity = List.of();
        cellVelocity = new double[0][];
        this.viscosity = viscosity;
        this.temperature = temperature;
        this.pressure = pressure;
        this.molarMasses = Map.copyOf(molarMasses);
    }

    /**
     * Returns a flow with this molar-average velocity, per total area, along each of the mesh's axes. It is projected to be
     * free of divergence, and again for every step if it {@linkplain Field#variesInTime varies in time}.
     */
    public static Flow given(Field... velocity) {
        return new Flow(List.of(velocity), new double[0][]);
    }

    /** The same from the velocity in each cell, as {@code [axis][cell]}. The values of solid cells are ignored. */
    public static Flow given(double[]... velocity) {
        return new Flow(List.of(), Arrays.stream(velocity).map(double[]::clone).toArray(double[][]::new));
    }

    /** Returns the flow that the balance of moles needs. It follows a potential, which is no real pressure. */
    public static Flow stefan() {
        return new Flow(Model.STEFAN, OptionalDouble.empty(), Double.NaN, Double.NaN, Map.of());
    }

    /** The same by Darcy's law: the velocity is permeability over viscosity, times the fall of the pressure. */
    public static Flow stefan(double viscosity) {
        return new Flow(
                Model.STEFAN,
                OptionalDouble.of(positive("flow.viscosity", viscosity)),
                Double.NaN,
                Double.NaN,
                Map.of());
    }

    /**
     * Returns the dusty-gas model, in SI units. All fluid must lie in materials with a pore diameter. The mixture's
     * diffusivities hold at this pressure, and amounts are volumes at it.
     *
     * @param molarMasses in kg/mol, by species name; a species that is left out must be a {@link Gas#named} gas
     */
    public static Flow dustyGas(
            double temperature, double pressure, double viscosity, Map<String, Double> molarMasses) {
        molarMasses.forEach((name, mass) -> {
            if (!(mass > 0 && mass < 1)) {
                throw new InvalidInputException(
                        "gas." + name + ".molar_mass",
                        "the molar mass is " + mass + " kg/mol; give it in kg/mol, as in 0.028 for nitrogen");
            }
        });
        return new Flow(
                Model.DUSTY_GAS,
                OptionalDouble.of(positive("flow.viscosity", viscosity)),
                positive("gas.temperature", temperature),
                positive("gas.pressure", pressure),
                molarMasses);
    }

    /** Returns what sets the velocity. */
    public Model model() {
        return model;
    }

    /** Returns the given velocity by axis; none if it is given by cell, or not at all. */
    public List<Field> velocity() {
        return velocity;
    }

    /** Returns a copy of the velocity that is given by cell; no axes otherwise. */
    public double[][] cellVelocity() {
        return Arrays.stream(cellVelocity).map(double[]::clone).toArray(double[][]::new);
    }

    /** Returns the viscosity. Without one, there is no real pressure. */
    public OptionalDouble viscosity() {
        return viscosity;
    }

    /** Returns the dusty gas's temperature, or NaN. */
    public double temperature() {
        return temperature;
    }

    /** Returns the pressure at which the dusty gas's diffusivities and amounts hold, or NaN. */
    public double pressure() {
        return pressure;
    }

    /** Returns the molar masses that the dusty gas was given. */
    public Map<String, Double> molarMasses() {
        return molarMasses;
    }

    private static double positive(String setting, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new InvalidInputException(setting, "it is " + value + "; give a positive, finite number");
        }
        return value;
    }
}
