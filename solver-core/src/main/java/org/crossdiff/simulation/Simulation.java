package org.crossdiff.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.model.Region;

/** SIGNATURES ONLY: the bodies follow. */
public final class Simulation implements AutoCloseable {
    private Simulation() {}

    private static UnsupportedOperationException pending() {
        return new UnsupportedOperationException("not written yet");
    }

    public static Builder builder(Mixture mixture, Mesh mesh) {
        throw pending();
    }

    /** Starts compiling the kernels in the background; call as early as possible before a run. */
    public static void warmUp() {}

    public State state() {
        throw pending();
    }

    /** Takes one step; returns false, doing nothing, at the end. On SolveException the state stays the last good one. */
    public boolean advance() {
        throw pending();
    }

    public State run(Observer... observers) {
        throw pending();
    }

    /** VECTOR or SCALAR. */
    public Kernel kernel() {
        throw pending();
    }

    public int threads() {
        throw pending();
    }

    /** Things the user should be told once, such as why the scalar kernel runs. */
    public List<String> notices() {
        throw pending();
    }

    /** Wall seconds so far by phase of the solver, in a fixed order. */
    public Map<String, Double> phaseSeconds() {
        throw pending();
    }

    /** Writes all that is needed to go on bit for bit (versioned; some 25 bytes a cell and species). No checksum. */
    public void save(OutputStream out) throws IOException {
        throw pending();
    }

    @Override
    public void close() {}

    public static final class Builder {
        private Builder() {}

        /** Averaged over each cell. One species may be left out: it takes the rest. */
        public Builder initial(String species, Field fraction) {
            throw pending();
        }

        public Builder initial(String species, double fraction) {
            throw pending();
        }
        /** One value a cell, in the mesh's order. */
        public Builder initial(String species, double[] fractions) {
            throw pending();
        }

        public Builder boundary(Boundary boundary) {
            throw pending();
        }

        public Builder reaction(Reaction reaction) {
            throw pending();
        }
        /** Volume average over the cells whose centre is in the region. */
        public Builder probe(String name, Region region) {
            throw pending();
        }

        public Builder probeAt(String name, double... point) {
            throw pending();
        }

        public Builder end(double end) {
            throw pending();
        }
        /** Runs until nothing changes; needs neither step nor timeTolerance. */
        public Builder untilSteady() {
            throw pending();
        }

        public Builder step(double step) {
            throw pending();
        }

        public Builder timeTolerance(double tolerance) {
            throw pending();
        }

        public Builder order(int order) {
            throw pending();
        }

        public Builder outputTimes(double... times) {
            throw pending();
        }

        public Builder outputEvery(double interval) {
            throw pending();
        }

        public Builder tolerance(double tolerance) {
            throw pending();
        }

        public Builder linearSolver(LinearSolver solver) {
            throw pending();
        }

        public Builder kernel(Kernel kernel) {
            throw pending();
        }

        public Builder projection(Projection projection) {
            throw pending();
        }

        public Builder threads(int threads) {
            throw pending();
        }
        /** Heap bytes that the simulation will need, computed without allocating them. */
        public long bytesNeeded() {
            throw pending();
        }
        /** Validates everything (InvalidInputException) and sets up the state at time 0. Solver memory comes with the first step. */
        public Simulation build() {
            throw pending();
        }
        /** Like build(), but from what save() wrote; end may be later than it was. IOException if it does not fit. */
        public Simulation restore(InputStream in) throws IOException {
            throw pending();
        }
    }
}
