package org.crossdiff.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.flow.GivenVelocity;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.scheme.BoundaryFace;
import org.crossdiff.internal.scheme.BoundarySurvey;
import org.crossdiff.internal.scheme.StepFailure;
import org.crossdiff.internal.scheme.UsualRoutines;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.model.Region;
import org.jspecify.annotations.Nullable;

/**
 * A mixture diffusing on a mesh. Every accepted step is non-negative and sums to 1; in a closed box it also keeps each
 * mass and lowers the entropy. Results are the same bits for any number of threads, and with either kernel. One thread
 * at a time may use a simulation and its {@link State}. On a {@link Cluster}, all ranks must make the same calls.
 */
public final class Simulation implements AutoCloseable {
    private static final double RESOLVED_PECLET = 2;

    private final Engine engine;
    private final List<Boundary> boundaries;
    private final Share share;
    private final LiveState ownState;
    private final State state;
    private final List<String> notices;
    private final Caveats caveats;

    /** Those on the last state, which are worked out once. */
    private @Nullable List<String> finalNotices;

    Simulation(Engine engine, List<Boundary> boundaries, List<Probe> probes, List<String> notices, Caveats caveats) {
        this.caveats = caveats;
        this.boundaries = List.copyOf(boundaries);
        this.engine = engine;
        this.notices = List.copyOf(notices);
        ownState = new LiveState(engine, probes);
        share = ownState.layout.share;
        state = share.ranks.areSeveral() ? new WholeState(engine, probes) : ownState;
    }

    /** Starts describing a simulation. It needs initial fractions, an end, and a step or a tolerance in time. */
    public static Builder builder(Mixture mixture, Mesh mesh) {
        return new Builder(new Settings(mixture, mesh));
    }

    /** Starts compiling the kernels in the background. A program that calls this first thing starts solving sooner. */
    public static void warmUp() {
        WarmUp.announce();
        WarmUp.add(UsualRoutines::ofEveryCase);
    }

    /** Returns the live view of the last accepted step. */
    public State state() {
        return state;
    }

    /**
     * Returns the cells that this rank holds. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public Share share() {
        return share;
    }

    /**
     * Returns the state by those cells. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public State ownState() {
        return ownState;
    }

    /**
     * Finds the boundaries' faces on those cells. All ranks must ask. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public List<Contact> contacts() {
        return Contacts.find(share, ownState.layout.materials, boundaries);
    }

    /**
     * Returns this rank's faces of each boundary, at the last step. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public List<List<BoundaryFace>> ownBoundaryFaces() {
        return boundaries.isEmpty()
                ? List.of()
                : new BoundarySurvey(engine.evolution, contacts(), engine.progress.time, engine.progress.dt).faces();
    }

    /** Returns the number of cells that are not solid, however many there are. */
    public long fluidCells() {
        return ownState.layout.cells;
    }

    /**
     * Takes one step; at the end it does nothing and returns false. If it throws, the state is still the last good one.
     *
     * @throws SolveException if the step cannot be solved
     * @throws InvalidInputException if a boundary value or a rate is invalid at the step's time
     */
    public boolean advance() {
        if (engine.marcher.isFinished()) {
            return false;
        }
        engine.setup().stopwatch().start();
        try {
            engine.advance();
        } catch (StepFailure failure) {
            throw new SolveException(
                    "the step from t = " + engine.progress.time + " to " + engine.marcher.attemptedTime() + " failed: "
                            + failure.getMessage(),
                    failure);
        }
        return true;
    }

    /** Runs to the end, showing the observers the current state and then each step. Returns the final state. */
    public State run(Observer... observers) {
        do {
            for (Observer observer : observers) {
                observer.observe(state);
            }
        } while (advance());
        return state;
    }

    /** Returns the connected parts of the fluid, largest first. */
    public List<ConnectedPart> connectedParts() {
        Parts parts = engine.setup().domain().parts();
        List<String> names = engine.setup().boundaryNames();
        // For each part its cells, the number of its boundaries, and those.
        double[] all = share.ranks.join(IntStream.range(0, parts.count())
                .filter(parts::counts)
                .boxed()
                .flatMapToDouble(part -> DoubleStream.concat(
                        DoubleStream.of((double) parts.cells(part), (double)
                                parts.boundaries(part).count()),
                        parts.boundaries(part).asDoubleStream()))
                .toArray());
        List<ConnectedPart> found = new ArrayList<>();
        for (int at = 0; at < all.length; at += 2 + (int) all[at + 1]) {
            found.add(new ConnectedPart(
                    (int) all[at],
                    Arrays.stream(all, at + 2, at + 2 + (int) all[at + 1])
                            .mapToObj(index -> names.get((int) index))
                            .toList()));
        }
        found.sort(Comparator.comparingInt(part -> -part.cells()));
        return List.copyOf(found);
    }

    /**
     * Returns the effective diffusivity and tortuosity, once the steady state is reached. That takes a Cartesian mesh
     * without reactions or a flow, whose only conditions fix different fractions evenly on two whole opposite sides.
     */
    public Optional<EffectiveTransport> effectiveTransport() {
        return engine.progress.steady ? Sample.measure(engine.setup(), boundaries, state) : Optional.empty();
    }

    /** Returns the kernel in use: {@link Kernel#VECTOR} or {@link Kernel#SCALAR}. */
    public Kernel kernel() {
        return engine.setup().kernels().isVector() ? Kernel.VECTOR : Kernel.SCALAR;
    }

    /** Returns the number of threads that solve. */
    public int threads() {
        return engine.setup().workers().count();
    }

    /** Returns what the user should be told once, such as why the scalar kernel runs. A step may add to it. */
    public List<String> notices() {
        List<String> all = new ArrayList<>(notices);
        all.addAll(caveats.notices(share.ranks));
        Optional.ofNullable(engine.gathered).flatMap(GatheredSteps::notice).ifPresent(all::add);
        engine.marcher.doubt().ifPresent(all::add);
        if (engine.setup().domain().layout().traits instanceof GivenVelocity velocity) {
            all.addAll(velocity.notices());
        }
        if (finalNotices == null && state.isFinal()) {
            finalNotices = Stream.concat(
                            pecletNotice(state.largestPeclet()).stream(), engine.evolution.steepness().stream())
                    .toList();
        }
        if (finalNotices != null) {
            all.addAll(finalNotices);
        }
        return List.copyOf(all);
    }

    private static Optional<String> pecletNotice(double peclet) {
        return peclet > RESOLVED_PECLET
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "flow: the largest cell Peclet number is %.3g. Above 2 the scheme adds diffusion along the flow, and is of first order; if gradients lie along it there, use smaller cells",
                        peclet))
                : Optional.empty();
    }

    /** Returns the wall time spent so far in each phase of the solver, in a fixed order. The phases may change. */
    public Map<String, Double> phaseSeconds() {
        return engine.setup().stopwatch().seconds();
    }

    /**
     * Writes all that {@link Builder#restore} needs to go on with the same bits, at most 28 bytes a cell and species.
     * The format is versioned, and has no checksum. On a {@link Cluster}, the stream of rank 0 gets all of it, and the others nothing.
     */
    public void save(OutputStream out) throws IOException {
        share.ranks.doTogether(() -> SavedState.write(out, engine.setup(), engine.evolution, engine.progress));
    }

    /** Lets the threads go. The state can still be read. */
    @Override
    public void close() {
        engine.setup().workers().close();
        if (engine.gathered != null) {
            engine.gathered.release();
        }
    }

    /** Collects a simulation's settings. Its methods throw {@link InvalidInputException} at a bad one. */
    public static final class Builder {
        private static final int MAX_THREADS = 1024;

        final Settings settings;

        private Builder(Settings settings) {
            this.settings = settings;
        }

        /** Sets a species' initial fraction, which is averaged over each cell. One species may be left to take the rest. */
        public Builder initial(String species, Field fraction) {
            settings.initial.set(species, fraction);
            return this;
        }

        /** Sets a species' initial fraction to the same value everywhere. */
        public Builder initial(String species, double fraction) {
            return initial(species, Field.constant(fraction));
        }

        /** Sets a species' initial fraction in each cell, in the mesh's order. The values of solid cells are ignored. */
        public Builder initial(String species, double[] fractions) {
            settings.initial.set(species, fractions);
            return this;
        }

        /** Sets the dusty gas's initial pressure, which is averaged over each cell; by default that of its {@link Flow}. */
        public Builder initialPressure(Field pressure) {
            settings.initial.setPressure(pressure);
            return this;
        }

        /** Sets it in each cell, in the mesh's order. The values of solid cells are ignored. */
        public Builder initialPressure(double[] pressures) {
            settings.initial.setPressure(pressures);
            return this;
        }

        /** Lets the mixture flow. */
        public Builder flow(Flow flow) {
            settings.flow = flow;
            settings.forgetShare();
            return this;
        }

        /** Adds a boundary condition. No two may share a name or a face. */
        public Builder boundary(Boundary boundary) {
            settings.add(boundary);
            return this;
        }

        /** Adds a material. A Gmsh mesh needs none added, as it has those that it was read with. */
        public Builder material(Material material) {
            settings.add(material);
            return this;
        }

        /** Adds a reaction. Its rate constant is per total volume, pores and matrix together, and is averaged over each cell and step. */
        public Builder reaction(Reaction reaction) {
            settings.reactions.add(reaction);
            return this;
        }

        /** Adds a reaction that proceeds in one porous material only. */
        public Builder reaction(Reaction reaction, String material) {
            settings.sites.put(settings.reactions.size(), material);
            return reaction(reaction);
        }

        /** Adds a probe: the average over the fluid in the cells whose centres lie in a region. */
        public Builder probe(String name, Region region) {
            return addProbe(name, layout -> Probe.over(name, region, layout));
        }

        /** Adds a probe: the cell that holds a point. */
        public Builder probeAt(String name, double... point) {
            double[] copy = point.clone();
            return addProbe(name, layout -> Probe.at(name, copy, layout));
        }

        /** Sets the time at which the run ends. */
        public Builder end(double end) {
            settings.end = positive("time.end", end);
            return this;
        }

        /**
         * Runs until the steady equations hold, by steps that grow fourfold. With a {@link #step} or a {@link #timeTolerance} it
         * first follows the transient until that has died down.
         */
        public Builder untilSteady() {
            settings.end = Double.POSITIVE_INFINITY;
            return this;
        }

        /** Fixes the step. Steps end on its multiples, on output times and on the end. */
        public Builder step(double step) {
            settings.step = positive("time.step", step);
            return this;
        }

        /** Adapts the steps to keep the local error of every fraction under a tolerance, from 1e-12 up; a trace's is relative. */
        public Builder timeTolerance(double tolerance) {
            if (!(tolerance >= 1e-12 && tolerance <= 1)) {
                throw new InvalidInputException(
                        "time.tolerance", "it is " + tolerance + "; give a number from 1e-12 to 1");
            }
            settings.timeTolerance = tolerance;
            return this;
        }

        /**
         * Sets the order in time: 1, the default, for backward Euler; or 2 for BDF2, which takes a backward-Euler step
         * where it would lose positivity or raise the entropy of a closed box.
         */
        public Builder order(int order) {
            if (order != 1 && order != 2) {
                throw new InvalidInputException("time.order", "the order is " + order + "; use 1 or 2");
            }
            settings.order = order;
            return this;
        }

        /** Sets times on which steps end and {@link State#isOutput} holds. Those beyond the end are not reached. */
        public Builder outputTimes(double... times) {
            double[] sorted = times.clone();
            Arrays.sort(sorted);
            List<Double> rising = new ArrayList<>();
            for (double time : sorted) {
                rising.add(time == 0 ? 0 : positive("output.times", time));
            }
            settings.outputTimes = List.copyOf(rising);
            return this;
        }

        /** Makes every multiple of an interval an output time too. */
        public Builder outputEvery(double interval) {
            settings.outputEvery = positive("output.every", interval);
            return this;
        }

        /** Bounds the algebraic error of a step, in the maximum norm, and a trace's relative to its peak; 1e-10 by default. */
        public Builder tolerance(double tolerance) {
            settings.tolerance = positive("solver.tolerance", tolerance);
            return this;
        }

        /** Chooses the linear solver; {@link LinearSolver#AUTO} by default. */
        public Builder linearSolver(LinearSolver solver) {
            settings.linearSolver = solver;
            settings.forgetShare();
            return this;
        }

        /** Chooses the kernel; {@link Kernel#AUTO} by default. */
        public Builder kernel(Kernel kernel) {
            settings.kernel = kernel;
            return this;
        }

        /** Chooses the projection; {@link Projection#CONSERVATIVE} by default. */
        public Builder projection(Projection projection) {
            settings.projection = projection;
            return this;
        }

        /** Divides the mesh among a cluster's ranks. A line, or a mesh that is too small for them, is solved whole by each. */
        public Builder cluster(Cluster cluster) {
            cluster.applyTo(settings);
            return this;
        }

        /**
         * The same for ranks that have been joined otherwise. Internal: it may change in any release.
         *
         * @hidden
         */
        @SuppressWarnings("InvalidBlockTag")
        public Builder ranks(Ranks ranks) {
            settings.divideAmong(ranks);
            return this;
        }

        /**
         * Returns the cells that this rank is going to hold. Internal: it may change in any release.
         *
         * @hidden
         */
        @SuppressWarnings("InvalidBlockTag")
        public Share share() {
            return settings.ranks().together(settings::share);
        }

        /**
         * Says why that share is the whole mesh. Internal: it may change in any release.
         *
         * @hidden
         */
        @SuppressWarnings("InvalidBlockTag")
        public String whyUndivided() {
            return Sharing.whyWhole(settings);
        }

        /** Sets the number of threads, of each rank; by default, one for each processor that it has to itself. */
        public Builder threads(int threads) {
            if (threads < 1 || threads > MAX_THREADS) {
                throw new InvalidInputException(
                        "threads", threads + " threads were asked for; use from 1 to " + MAX_THREADS);
            }
            settings.threads = threads;
            return this;
        }

        /** Returns about the heap that the simulation will need on this rank, allocating only the map of any materials. A rescued step needs more. */
        public long bytesNeeded() {
            return settings.ranks().together(() -> HeapNeeded.of(settings, settings.flowPlan()));
        }

        /** Validates everything and sets up the state at time 0. The solver's memory comes with the first step. */
        public Simulation build() {
            return settings.ranks().together(() -> {
                try (Launch launch = new Launch(settings)) {
                    return launch.fromInitialState();
                }
            });
        }

        /**
         * Like {@link #build}, but from what {@link Simulation#save} wrote for the same mixture, mesh, boundaries and
         * reactions. The end may be later than it was, and the ranks may be others; each reads a stream of all the bytes.
         *
         * @throws IOException if the bytes are cut short, or plainly belong to another simulation
         */
        public Simulation restore(InputStream in) throws IOException {
            return settings.ranks().together(() -> {
                try (Launch launch = new Launch(settings)) {
                    return launch.fromSavedState(in);
                }
            });
        }

        private Builder addProbe(String name, Function<Layout, Probe> probe) {
            if (settings.probes.putIfAbsent(name, probe) != null) {
                throw new InvalidInputException("probe." + name, "two probes are named \"" + name + "\"; rename one");
            }
            return this;
        }

        private static double positive(String setting, double value) {
            if (!(value > 0 && Double.isFinite(value))) {
                throw new InvalidInputException(setting, "it is " + value + "; give a positive, finite number");
            }
            return value;
        }
    }
}
