package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Counts that must not grow with the mesh. */
class ScalabilityTest {
    static Stream<Named<IntFunction<Mesh>>> families() {
        return Stream.of(
                Named.of("odd", n -> Grid.uniform(n + 1, n + 3)),
                Named.of("periodic", n -> Grid.uniform(n + 1, n - 1).periodic(0).periodic(1)),
                Named.of("stretched", n -> Cases.box(new int[] {n, n}, 1, 0.02)),
                Named.of("stretched across", n -> Cases.box(new int[] {n, n}, 0.02, 1)),
                Named.of("graded", n -> Grid.graded(Cases.graded(n, 100), Cases.graded(n, 0.03))),
                Named.of("3D", n -> Grid.uniform(n / 5, n / 4, n / 6)),
                Named.of("honeycomb", n -> Cases.honeycomb(n, 1)));
    }

    @ParameterizedTest
    @MethodSource("families")
    void cyclesDoNotGrowWithTheMesh(IntFunction<Mesh> family) {
        int small = cycles(family.apply(64));
        int large = cycles(family.apply(256));
        assertTrue(large <= 1.3 * small + 3, small + " cycles grew to " + large);
    }

    private static int cycles(Mesh mesh) {
        try (Simulation simulation =
                Cases.hills(Cases.published(), mesh, false).step(1e-3).end(4e-3).build()) {
            int cycles = 0;
            while (simulation.advance()) {
                cycles += simulation.state().linearIterations();
            }
            assertEquals(0, simulation.state().rescuedSteps());
            return cycles;
        }
    }

    /** On the scalar kernel, because vectors are objects until the JIT has dealt with them. */
    @Test
    void aStepAllocatesFarLessThanAByteACell() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Grid grid = Grid.uniform(400, 400);
        try (Simulation simulation = Cases.hills(Cases.published(), grid, false)
                .step(1e-5)
                .end(1)
                .threads(1)
                .kernel(Kernel.SCALAR)
                .build()) {
            for (int step = 0; step < 6; step++) {
                simulation.advance();
            }
            long before = threads.getCurrentThreadAllocatedBytes();
            simulation.advance();
            long allocated = threads.getCurrentThreadAllocatedBytes() - before;
            assertTrue(allocated < grid.cellCount() / 8, allocated + " bytes");
        }
    }
}
