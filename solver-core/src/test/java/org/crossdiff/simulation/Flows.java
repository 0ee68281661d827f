package org.crossdiff.simulation;

import java.util.Map;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Region;

/** Gases and boundaries for the tests of flow. */
final class Flows {
    static final double PRESSURE = 1e5;
    static final double VISCOSITY = 2e-5;
    static final double[] MASSES = {0.002, 0.028, 0.044};
    static final Mixture GASES = Cases.ternary(1 / 8e-5, 1 / 6e-5, 1 / 1.6e-5);
    static final Flow DUSTY =
            Flow.dustyGas(300, PRESSURE, VISCOSITY, Map.of("A", MASSES[0], "B", MASSES[1], "C", MASSES[2]));

    private Flows() {}

    static double knudsen(int species, double diameter) {
        return diameter / 3 * Math.sqrt(8 * 8.314462618 * 300 / (Math.PI * MASSES[species]));
    }

    /** Its porosity over its tortuosity is a tenth. */
    static Material plug(String name, double diameter, Region where) {
        return Material.porous(name, 0.4, 4)
                .withPoreDiameter(Field.constant(diameter))
                .where(where);
    }

    static Boundary fixed(String name, double a, double b) {
        return Boundary.fractions(name, Map.of("A", Field.constant(a), "B", Field.constant(b)));
    }

    /** A and B evaporate, and C stands still. */
    static Boundary liquid(String name, double a, double b) {
        return Boundary.mixed(
                name, Map.of("A", Field.constant(a), "B", Field.constant(b)), Map.of("C", Field.constant(0)));
    }

    static Simulation.Builder even(Mixture mixture, Mesh mesh, Flow flow) {
        return Simulation.builder(mixture, mesh).flow(flow).initial("A", 0.3).initial("B", 0.3);
    }

    static Flow vortex(double speed) {
        return Flow.given(
                (x, y, z, t) -> speed * StrictMath.sin(Math.PI * x) * StrictMath.cos(Math.PI * y),
                (x, y, z, t) -> -speed * StrictMath.cos(Math.PI * x) * StrictMath.sin(Math.PI * y));
    }

    static double[] pressure(State state, Mesh mesh) {
        double[] pressure = new double[mesh.cellCount()];
        state.copyPressure(pressure);
        return pressure;
    }

    static double[][] velocity(State state, Mesh mesh) {
        double[][] velocity = new double[mesh.dimension()][mesh.cellCount()];
        state.copyVelocity(velocity);
        return velocity;
    }
}
