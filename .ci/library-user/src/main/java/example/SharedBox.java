package example;

import java.io.IOException;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Cluster;
import org.crossdiff.simulation.Simulation;

/** Solves a box on two ranks, and fails unless each finds the bits that it finds alone. */
public final class SharedBox {
    public static void main(String[] args) throws IOException {
        Cluster.run(cluster -> {
            double shared = corner(box().cluster(cluster));
            if (cluster.size() != 2 || shared != corner(box())) {
                throw new AssertionError(cluster.size() + " ranks have found " + shared);
            }
        });
    }

    private static Simulation.Builder box() {
        return Simulation.builder(Mixture.of("A", "B").diffusivity("A", "B", 1).build(), Grid.uniform(100, 100))
                .initial("A", (x, y, z, t) -> x * y)
                .step(1e-3)
                .end(1e-2);
    }

    private static double corner(Simulation.Builder builder) {
        try (Simulation simulation = builder.build()) {
            return simulation.run().fraction(0, 9999);
        }
    }
}
