package org.crossdiff.bench;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.Wanted;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Kernel;
import org.crossdiff.simulation.Simulation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The passes over a million cells of three species on all cores, in nanoseconds a cell. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(GridBenchmark.SIDE * GridBenchmark.SIDE)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GridBenchmark {
    static final int SIDE = 1024;

    private static final double STEP = 1e-5;
    private static final Mixture MIXTURE = Mixture.of("A", "B", "C")
            .friction("A", "B", 0.1)
            .friction("A", "C", 0.2)
            .friction("B", "C", 2)
            .build();

    @Param({"vector", "scalar"})
    public String kernel;

    private Workers workers;
    private Simulation simulation;
    private Equations equations;
    private double[][] u;
    private Domain.Assembly assembly;
    private BlockSystem jacobian;
    private float[][] x;
    private float[][] product;

    @Setup
    public void prepare() {
        Grid grid = Grid.uniform(SIDE, SIDE);
        simulation = Simulation.builder(MIXTURE, grid)
                .initial("A", (px, py, pz, t) -> 0.1 + 0.4 * px * px * (3 - 2 * px))
                .initial("B", (px, py, pz, t) -> 0.1 + 0.3 * py * py * (3 - 2 * py))
                .step(STEP)
                .end(1e3)
                .tolerance(1e-9)
                .kernel(Kernel.valueOf(kernel.toUpperCase(Locale.ROOT)))
                .build();
        workers = new Workers(simulation.threads());
        Kernels kernels = kernel.equals("vector") ? Kernels.vector() : Kernels.scalar();
        Domain domain = Domain.of(grid, List.of(), kernels, workers);
        int length = domain.layout().length;

        u = Aligned.doubles(3, length);
        for (int i = 0; i < 3; i++) {
            Aligned.fill(u[i], 0, length, 1.0 / 3);
            for (int cell = 0; cell < grid.cellCount(); cell++) {
                Aligned.set(
                        u[i],
                        domain.layout().positions[cell],
                        simulation.state().fraction(i, cell));
            }
        }
        Friction friction = new SpeciesOrder(MIXTURE, new int[] {0, 1, 2}).friction();
        equations = new Laws(friction, Laws.Sources.NONE, domain, kernels, workers).step(u, STEP);
        x = Aligned.floats(2, length);
        product = Aligned.floats(2, length);
        assembly = domain.assembly(equations.sizes());
        jacobian = assembly.newSystem();
        assembly.assemble(equations, u, Wanted.JACOBIAN);
        coarsening();
        jacobian.begin(assembly.rightSide());
        jacobian.cycle(assembly.rightSide(), x, true, BlockSystem.Then.GO_ON);
    }

    @TearDown
    public void close() {
        simulation.close();
        workers.close();
    }

    @Benchmark
    public double assembly() {
        return assembly.assemble(equations, u, Wanted.JACOBIAN);
    }

    @Benchmark
    public void coarsening() {
        jacobian.prepare(Math.sqrt(equations.spread()));
    }

    @Benchmark
    public void product() {
        jacobian.multiply(x, product);
    }

    @Benchmark
    public double cycle() {
        return jacobian.cycle(assembly.rightSide(), x, false, BlockSystem.Then.GO_ON);
    }

    @Benchmark
    public boolean wholeStep() {
        return simulation.advance();
    }
}
