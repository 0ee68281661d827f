package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.Map;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Region;

/** A pair of species between two fixed faces, for the tests of materials. */
final class Samples {
    static final Mixture PAIR = Mixture.of("A", "B").diffusivity("A", "B", 1).build();
    static final Region EVERYWHERE = (x, y, z) -> true;

    private Samples() {}

    static Boundary fixed(String name, double a) {
        return Boundary.fractions(name, Map.of("A", Field.constant(a)));
    }

    static Simulation.Builder across(Mesh mesh, Material... materials) {
        Simulation.Builder builder =
                Simulation.builder(PAIR, mesh).initial("A", 0.5).untilSteady();
        Arrays.stream(materials).forEach(builder::material);
        return builder.boundary(fixed("left", 1)).boundary(fixed("right", 0));
    }
}
