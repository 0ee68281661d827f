package org.crossdiff.bench;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.simulation.Observer;
import org.crossdiff.simulation.State;

/** Holds each step of one {@link SweepCase} to what the scheme promises, and counts the work it took. */
final class SweepAudit implements Observer {
    private static final double SUM_ERROR = 1e-13;
    private static final double MASS_ERROR = 1e-12;
    private static final double ENTROPY_EXCESS = 1e-10;

    final List<String> faults = new ArrayList<>();
    final List<Integer> newtonIterations = new ArrayList<>();
    long linearIterations;
    long rescuedSteps;

    private final SweepCase.Setting setting;
    /** Whether the entropy must fall by the dissipation, and not merely fall. */
    private final boolean dissipates;

    private final int boundaries;
    private final double[] startingMass;
    private double volume;
    private double entropy;

    SweepAudit(SweepCase audited) {
        setting = audited.setting;
        dissipates = audited.variant.isFirstOrder() && audited.flow == null;
        boundaries = audited.flow != null
                ? audited.flow.drive.boundaries
                : audited.laws != null ? audited.laws.boundaries : setting == SweepCase.Setting.OPEN ? 2 : 0;
        startingMass = new double[audited.species];
    }

    @Override
    public void observe(State state) {
        if (state.step() == 0) {
            for (int i = 0; i < startingMass.length; i++) {
                startingMass[i] = state.mass(i);
                volume += startingMass[i];
            }
        } else {
            newtonIterations.add(state.newtonIterations());
            linearIterations += state.linearIterations();
            rescuedSteps = state.rescuedSteps();
            check(state);
        }
        entropy = state.entropy();
    }

    private void check(State state) {
        require(state, "negative fraction", -state.minFraction(), 0);
        require(state, "sum error", state.maxSumError(), SUM_ERROR);
        for (int i = 0; i < startingMass.length; i++) {
            checkBalance(state, i);
        }
        if (setting == SweepCase.Setting.CLOSED) {
            double excess = state.entropy() + (dissipates ? state.dt() * state.dissipation() : 0) - entropy;
            require(state, "entropy excess", excess / volume, ENTROPY_EXCESS);
        }
    }

    /** In a closed box each mass is held to its own size, however small; else to all that the box holds or has passed. */
    private void checkBalance(State state, int i) {
        double drift = state.mass(i) - startingMass[i] - state.reacted(i);
        double scale = setting == SweepCase.Setting.CLOSED ? startingMass[i] + Double.MIN_NORMAL : volume;
        for (int side = 0; side < boundaries; side++) {
            drift += state.outflow(side, i);
            for (int j = 0; j < startingMass.length; j++) {
                scale += Math.abs(state.outflow(side, j));
            }
        }
        require(state, "mass error of species " + i, Math.abs(drift) / scale, MASS_ERROR);
    }

    private void require(State state, String what, double value, double limit) {
        if (!(value <= limit)) {
            faults.add("step " + state.step() + ": " + what + " " + value);
        }
    }
}
