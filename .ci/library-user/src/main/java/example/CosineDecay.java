package example;

import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;

/** Solves a binary mixture, which obeys the heat equation, and fails unless it meets the exact solution. */
public final class CosineDecay {
    public static void main(String[] args) {
        Mixture mixture = Mixture.of("A", "B").diffusivity("A", "B", 1).build();
        Grid grid = Grid.uniform(100);
        try (Simulation simulation = Simulation.builder(mixture, grid)
                .initial("A", (x, y, z, t) -> 0.5 + 0.25 * Math.cos(Math.PI * x))
                .step(1e-4)
                .end(0.05)
                .build()) {
            double found = simulation.run().fraction(0, 0);
            double exact = 0.5 + 0.25 * Math.cos(Math.PI * grid.centre(0, 0)) * Math.exp(-Math.PI * Math.PI * 0.05);
            if (Math.abs(found - exact) > 1e-4) {
                throw new AssertionError(found + " is not " + exact);
            }
            System.out.println("the " + simulation.kernel() + " kernel is within " + Math.abs(found - exact));
        }
    }
}
