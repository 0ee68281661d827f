package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.ScaledSolver;

/**
 * Solves any implicit step on one network. A solve takes a bounded number of iterations, and its bits depend on its
 * arguments alone: neither on earlier solves nor on the threads. One thread calls at a time.
 */
public final class Rescue {
    /** The entropy inequality holds only near the solution, and the last digits cost an iteration or two. */
    private static final double LOOSEST_TOLERANCE = 1e-8;

    private static final double TIGHTEST_TOLERANCE = 1e-14;
    private static final int RESOLVED_BITS = 44;

    /** On fewer faces, compiling the vector loops takes longer than they save in a hundred iterations. The bits are the same. */
    private static final int FEW_FACES = 50_000;

    private final Friction friction;
    private final int n;
    private final int m;
    private final int openingFaces;
    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final LogFaceFlux[] faces;
    private final LogNewton newton;

    /** For diffusion alone. */
    public Rescue(Network network, Friction friction, Kernels kernels, Workers workers) {
        this(network, Passage.of(friction), 0, kernels, workers);
    }

    /** The passage's gates are among so many faces of openings. */
    public Rescue(Network network, Passage passage, int openingFaces, Kernels kernels, Workers workers) {
        this.friction = passage.friction();
        this.openingFaces = openingFaces;
        this.mesh = new TiledNetwork(network, workers);
        this.iterate = new Iterate(mesh, passage);
        n = iterate.unknowns.species();
        m = iterate.unknowns.stateRows();
        this.faces = new LogFaceFlux[workers.count()];
        Kernels chosen = network.faces() < FEW_FACES ? Kernels.scalar() : kernels;
        Arrays.setAll(faces, worker -> new LogFaceFlux(network, iterate.logs, passage, chosen));
        this.newton = new LogNewton(mesh, iterate, passage, faces, workers);
    }

    /** The most heap that a rescue holds, besides its network. Most steps need under half of it. */
    public static long bytesNeeded(long cells, long faces, int species) {
        return BlockMatrix.bytesNeeded(cells, faces, species - 1)
                + ScaledSolver.bytesNeeded(cells, faces, species - 1)
                + cells * (128L * species + 24)
                + faces * (16L * species + 20);
    }

    /**
     * Writes {@code u[row of the state][cell]} if the outcome is converged, and leaves it alone otherwise.
     *
     * @param guess the fractions to begin with; it may be {@code u}
     * @param tolerance bounds each species' error relative to its greatest value, down to round-off
     */
    public Outcome solve(ImplicitStep step, double[][] guess, double tolerance, double[][] u) {
        Stage goal = new Stage(step, friction);
        newton.reset();
        iterate.prepare(step);
        double wanted = Math.max(TIGHTEST_TOLERANCE, Math.min(LOOSEST_TOLERANCE, tolerance));
        Strategy strategy = new Strategy(newton, iterate, friction, goal, wanted);
        return strategy.solve(guess) && isResolved(goal) ? success(goal, u) : failure(goal, strategy.starvedRow());
    }

    /** A ring of reactions can run so fast that transport is lost in its round-off; Newton then stops, but not there. */
    private boolean isResolved(Stage goal) {
        if (goal.step.reactions().isEmpty()) {
            return true;
        }
        int[] exponent = newton.equations.exponent;
        for (int row = 0; row < exponent.length; row++) {
            if (row % m < n && exponent[row] - Math.getExponent(mesh.capacity(row / m, goal)) > RESOLVED_BITS) {
                return false;
            }
        }
        return true;
    }

    /** The last correction, which closes the balances, goes on u itself: log u has too few digits for a trace. */
    private Outcome success(Stage goal, double[][] u) {
        double[] change = newton.change;
        if (!goal.step.reactions().isEmpty()) {
            // The round-off of a fast reaction's derivatives spoils one correction in proportion to its size.
            closeBalances(goal);
            newton.accept(goal, 0);
        }
        closeBalances(goal);
        double[][] outflow = outflow(goal, change);
        double dissipation = dissipation(goal);
        mesh.tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < m; i++) {
                    int row = cell * m + i;
                    u[i][cell] = i < n ? iterate.fraction(row) * (1 + change[row]) : iterate.logs[row] + change[row];
                }
            }
        });
        double[][] throughPoints = new double[openingFaces][n];
        if (openingFaces > 0) {
            newton.equations.openings.measure(faces[0].of(goal), goal, throughPoints);
        }
        return new Outcome(newton.iterations(), newton.linearIterations(), dissipation, outflow, throughPoints, null);
    }

    private void closeBalances(Stage goal) {
        Arrays.fill(newton.change, 0);
        newton.balance.close(goal, newton.change, 0.1);
    }

    private double[][] outflow(Stage goal, double[] change) {
        double[][] outflow = new double[n][mesh.network.fixedNodes()];
        LogFaceFlux face = faces[0].of(goal);
        for (int part = 0; part < mesh.parts; part++) {
            face.linearise(mesh.openFacesByPart, part, null, (index, from, to) -> {
                double conductance = mesh.network.transmissibility()[index] * goal.diffusivity;
                for (int i = 0; i < n; i++) {
                    outflow[i][to - mesh.cells] +=
                            conductance * face.extrapolated(i, change, from, to) * Logs.exp(face.logUnit(i));
                }
            });
        }
        return outflow;
    }

    private double dissipation(Stage goal) {
        Reduction byTile = new Reduction(1, mesh.tiles.count());
        mesh.tiles.forEachTile(
                (tile, worker) -> byTile.put(0, tile, faces[worker].of(goal).dissipation(mesh.ownFacesByTile, tile)));
        return goal.diffusivity / 2 * byTile.sum(0);
    }

    /** Names the drained species if there is one, and else the largest residual. */
    private Outcome failure(Stage goal, int starvedRow) {
        newton.equations.assemble(goal, (rows, first, end) -> {});
        int worst = starvedRow;
        if (worst < 0) {
            worst = 0;
            for (int row = 1; row < mesh.cells * m; row++) {
                worst = row % m < n && residual(goal, row) > residual(goal, worst) ? row : worst;
            }
        }
        Outcome.Unsolved unsolved = new Outcome.Unsolved(worst / m, worst % m, residual(goal, worst));
        return new Outcome(
                newton.iterations(), newton.linearIterations(), 0, new double[0][], new double[0][], unsolved);
    }

    private double residual(Stage goal, int row) {
        double perTime = Logs.scale(Math.abs(newton.equations.gain[row]), newton.equations.exponent[row]);
        double volume = mesh.network.volume()[row / m];
        return volume > 0 ? perTime * goal.step.dt() / volume : perTime / mesh.capacity(row / m, goal);
    }
}
