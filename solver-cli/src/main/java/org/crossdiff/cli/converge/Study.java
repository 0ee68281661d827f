package org.crossdiff.cli.converge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.stored.Averaging;
import org.crossdiff.cli.stored.MeshPlaces;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;

/** Steps a reference and several coarser grids together, summing their errors as it goes, so no history is kept. */
final class Study implements AutoCloseable {
    private record Level(Simulation simulation, Averaging fromReference, double[] volumes, double[] fractions) {}

    private final int threads;
    private final Case referenceCase;
    private final Simulation reference;
    private final double[] referenceVolumes;
    private final double[] referenceFractions;
    private final List<Level> levels = new ArrayList<>();

    /** The cells along x of the grids whose solids are not those of the reference. */
    private final List<Integer> otherSolids = new ArrayList<>();

    private double[] errors = new double[0];

    Study(Case referenceCase, int threads) {
        this.threads = threads;
        this.referenceCase = referenceCase;
        reference = start(referenceCase);
        referenceVolumes = fluidVolumes(referenceCase.mesh(), reference.state());
        referenceFractions = new double[referenceVolumes.length];
    }

    void add(Case coarse) {
        Averaging averaging = new Averaging(nodes(referenceCase), referenceVolumes, nodes(coarse));
        Simulation simulation = start(coarse);
        double[] volumes = fluidVolumes(coarse.mesh(), simulation.state());
        levels.add(new Level(simulation, averaging, volumes, new double[volumes.length]));
        if (!IntStream.range(0, volumes.length).allMatch(cell -> averaging.agreesOn(cell, volumes[cell] == 0))) {
            otherSolids.add(((Grid) coarse.mesh()).cells(0));
        }
        errors = new double[levels.size()];
    }

    List<String> notices() {
        Set<String> notices = new LinkedHashSet<>(reference.notices());
        levels.forEach(level -> notices.addAll(level.simulation().notices()));
        if (!otherSolids.isEmpty()) {
            notices.add("the solids differ from the reference's with " + otherSolids
                    + " cells, which lowers the order; choose grids with nodes on the solids' faces, if there are any");
        }
        return List.copyOf(notices);
    }

    double time() {
        return reference.state().time();
    }

    /** Returns, for each grid, the sum over the steps so far of dt times the L1 error summed over species. */
    double[] errors() {
        return errors.clone();
    }

    /** Takes one step on every grid, or all the way to a steady state, whose error has no dt; returns false at the end. */
    boolean advance() {
        if (!reference.advance()) {
            return false;
        }
        boolean isSteady = Double.isInfinite(referenceCase.endTime());
        if (isSteady) {
            reference.run();
            levels.forEach(level -> level.simulation().run());
        } else {
            levels.forEach(level -> level.simulation().advance());
        }
        State state = reference.state();
        for (int species = 0; species < referenceCase.mixture().species().size(); species++) {
            state.copyFractions(species, referenceFractions);
            for (int i = 0; i < errors.length; i++) {
                errors[i] += (isSteady ? 1 : state.dt()) * distance(levels.get(i), species);
            }
        }
        return true;
    }

    private double distance(Level level, int species) {
        double[] expected = level.fromReference().apply(referenceFractions);
        double[] fractions = level.fractions();
        level.simulation().state().copyFractions(species, fractions);
        double sum = 0;
        for (int cell = 0; cell < fractions.length; cell++) {
            // NaN where either grid has no fluid.
            double gap = Math.abs(fractions[cell] - expected[cell]);
            sum += Double.isNaN(gap) ? 0 : level.volumes()[cell] * gap;
        }
        return sum;
    }

    private Simulation start(Case input) {
        return input.build(input.builder().threads(threads));
    }

    private static double[] fluidVolumes(Mesh mesh, State state) {
        double[] volumes = new double[mesh.cellCount()];
        Arrays.setAll(volumes, cell -> mesh.volume(cell) * state.porosity(cell));
        return volumes;
    }

    private static double[][] nodes(Case input) {
        return MeshPlaces.nodes((Grid) input.mesh());
    }

    @Override
    public void close() {
        reference.close();
        levels.forEach(level -> level.simulation().close());
    }
}
