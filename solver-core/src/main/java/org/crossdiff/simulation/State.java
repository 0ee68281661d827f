package org.crossdiff.simulation;

/**
 * A live view of the last accepted step: copy what must outlast the next one. Species, boundaries and probes are
 * named, or indexed in the order they were given, and cells as in the mesh. Only the library implements this interface.
 */
public interface State {
    /** Returns the number of steps taken. */
    long step();

    /** Returns the time reached. */
    double time();

    /** Returns the length of the last step, or 0 at the start. */
    double dt();

    /** Returns whether this is the first state, the last one, or one at a requested output time. */
    boolean isOutput();

    /** Returns whether the run has reached its end. */
    boolean isFinal();

    /** Returns the Newton iterations that the last step took, failed attempts included. */
    int newtonIterations();

    /** Returns the linear iterations that the last step took; a direct solve counts as one. */
    int linearIterations();

    /** Returns how many steps so far needed the rescue solver. */
    long rescuedSteps();

    /** Returns how many steps so far were tried and then repeated with another length or order. */
    long rejectedSteps();

    /** Returns the integral of the sum of u log u. */
    double entropy();

    /** Returns the entropy less that of the uniform state with the same masses. */
    double relativeEntropy();

    /** Returns the rate D in the entropy inequality E + dt D &le; E_old, or 0 at the start. A flow promises only E &le; E_old. */
    double dissipation();

    /** Returns the smallest fraction in any cell. */
    double minFraction();

    /** Returns the largest distance of a cell's sum of fractions from 1. */
    double maxSumError();

    /** Returns the integral of a species' fraction over the fluid; in the dusty gas, times the pressure over its reference. */
    double mass(int species);

    /** Returns the amount per time that left through a boundary, averaged over the last step. */
    double flow(int boundary, int species);

    /** Returns the amount that has left through a boundary since the start. */
    double outflow(int boundary, int species);

    /** Returns the net amount that reactions have made since the start. */
    double reacted(int species);

    /**
     * Returns the largest amount that any step had to add to a flow or a reaction to close a species' books, over the
     * fluid's volume. It counts from when the simulation was built or restored.
     */
    double balanceCorrection();

    /** Returns a species' fraction at a probe. */
    double probe(int probe, int species);

    /** Returns a species' fraction in one cell, or NaN in a solid. */
    double fraction(int species, int cell);

    /** Copies a species' fraction in every cell into {@code into}; NaN in solids. */
    void copyFractions(int species, double[] into);

    /** Computes the flux vectors, per total area, at the cell centres into {@code into[species][axis][cell]}, for the mesh's axes. */
    void copyFluxes(double[][][] into);

    /**
     * Copies the pressure in every cell into {@code into}; NaN in solids. Stefan flow has one from the first step on, whose mean
     * is 0 in each closed part; without a viscosity it is a mere potential.
     *
     * @throws IllegalStateException unless there is Stefan flow or a dusty gas
     */
    void copyPressure(double[] into);

    /** Computes the molar-average velocity, per total area, at the cell centres into {@code into[axis][cell]}. */
    void copyVelocity(double[][] into);

    /** Computes the largest cell Péclet number: the velocity across a face, times its distance and the greatest friction. */
    double largestPeclet();

    /** Returns the share of a cell's volume that is fluid, which is 0 in a solid. */
    double porosity(int cell);

    /** Returns the index of the material that has most of a cell, or -1 for free fluid. */
    int material(int cell);

    /** Returns the number of cells that are not solid, up to the greatest int; see {@link Simulation#fluidCells}. */
    int fluidCells();

    /** Returns a species' fraction in every cell; NaN in solids. Like the methods that follow, it throws an IllegalArgumentException at an unknown name. */
    double[] fractions(String species);

    /** See {@link #fraction(int, int)}. */
    double fraction(String species, int cell);

    /** See {@link #mass(int)}. */
    double mass(String species);

    /** See {@link #flow(int, int)}. */
    double flow(String boundary, String species);

    /** See {@link #outflow(int, int)}. */
    double outflow(String boundary, String species);

    /** See {@link #reacted(int)}. */
    double reacted(String species);

    /** See {@link #probe(int, int)}. */
    double probe(String probe, String species);
}
