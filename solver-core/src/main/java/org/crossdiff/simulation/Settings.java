package org.crossdiff.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.flow.FlowPlan;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.forcing.SitedReaction;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.DirectSolver;
import org.crossdiff.internal.linear.KrylovSolver;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.scheme.Stopwatch;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.time.Schedule;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.jspecify.annotations.Nullable;

/** What a builder has collected, and the solver's parts that follow from it. */
final class Settings {
    private static final double MAX_STEPS = 1e12;

    final Mixture mixture;
    final Mesh mesh;
    final InitialState initial;
    final List<Boundary> boundaries = new ArrayList<>();
    final List<Reaction> reactions = new ArrayList<>();

    /** By reaction, the material to which it is confined. */
    final Map<Integer, String> sites = new HashMap<>();

    final Map<String, Function<Layout, Probe>> probes = new LinkedHashMap<>();
    List<Double> outputTimes = List.of();
    double outputEvery;
    double end;
    double step;
    double timeTolerance;
    int order = 1;
    double tolerance = 1e-10;
    LinearSolver linearSolver = LinearSolver.AUTO;
    Kernel kernel = Kernel.AUTO;
    Projection projection = Projection.CONSERVATIVE;
    /** Those asked for, or 0. */
    int threads;

    int usualThreads = Runtime.getRuntime().availableProcessors();
    long heap = Runtime.getRuntime().maxMemory();

    @Nullable
    Flow flow;

    private final List<Material> materials = new ArrayList<>();
    private Ranks ranks = Ranks.ONE;
    private @Nullable Share share;
    private @Nullable MaterialMap map;
    private @Nullable List<Contact> contacts;

    Settings(Mixture mixture, Mesh mesh) {
        this.mixture = mixture;
        this.mesh = mesh;
        initial = new InitialState(mixture, mesh);
    }

    /** Returns a copy for a share of the mesh, without initial values and probes. Later changes to these settings do not reach it. */
    Settings holding(Share held) {
        Settings copy = copy();
        copy.ranks = held.ranks;
        copy.share = held;
        return copy;
    }

    /** The same for one rank. */
    Settings copy() {
        Settings copy = new Settings(mixture, mesh);
        copy.boundaries.addAll(boundaries);
        copy.reactions.addAll(reactions);
        copy.sites.putAll(sites);
        copy.materials.addAll(materials);
        copy.outputTimes = outputTimes;
        copy.outputEvery = outputEvery;
        copy.end = end;
        copy.step = step;
        copy.timeTolerance = timeTolerance;
        copy.order = order;
        copy.tolerance = tolerance;
        copy.linearSolver = linearSolver;
        copy.kernel = kernel;
        copy.projection = projection;
        copy.threads = threads();
        copy.flow = flow;
        return copy;
    }

    int threads() {
        return threads > 0 ? threads : usualThreads;
    }

    Ranks ranks() {
        return ranks;
    }

    void divideAmong(Ranks among) {
        ranks = among;
        forgetShare();
    }

    /** Follows a change on which the division may depend. */
    void forgetShare() {
        if (share != null && (ranks.areSeveral() || share.ranks.areSeveral())) {
            share = null;
            map = null;
            contacts = null;
        }
    }

    /** All ranks must ask, here and for all that follows from it. */
    Share share() {
        if (share == null) {
            share = Sharing.of(this);
        }
        return share;
    }

    boolean hasMaterials() {
        return !materials.isEmpty();
    }

    void add(Boundary boundary) {
        if (boundaries.stream().anyMatch(earlier -> earlier.name().equals(boundary.name()))) {
            throw new InvalidInputException("boundary." + boundary.name(), "the boundary has two conditions; keep one");
        }
        boundaries.add(boundary);
        contacts = null;
    }

    void add(Material material) {
        String setting = "material." + material.name();
        if (materials.stream().anyMatch(earlier -> earlier.name().equals(material.name()))) {
            throw new InvalidInputException(setting, "two materials have this name; rename one");
        }
        if (materials.size() == Material.MAX_MATERIALS) {
            throw new InvalidInputException(
                    setting,
                    "there are over " + Material.MAX_MATERIALS + " materials; let one claim all that are alike");
        }
        materials.add(material);
        forgetShare();
        map = null;
        contacts = null;
    }

    MaterialMap materials() {
        if (map == null) {
            try (Workers workers = new Workers(materials.isEmpty() ? 1 : threads())) {
                map = MaterialMap.of(share(), materials, workers);
            }
        }
        return map;
    }

    List<Contact> contacts() {
        if (contacts == null) {
            contacts = Contacts.find(share(), materials(), boundaries);
        }
        return contacts;
    }

    /** Returns a new one each time, as a given velocity keeps the state of its run. */
    FlowPlan flowPlan() {
        FlowRules.require(this);
        return flow == null ? FlowPlan.NONE : FlowPlan.of(flow, mixture, share(), materials(), contacts(), boundaries);
    }

    Interior interior(FlowPlan plan) {
        return new Interior(share(), materials(), plan.traits(), flow != null);
    }

    /** Returns the unknowns if no species is left out. They know nothing of the units. */
    Unknowns unknowns(FlowPlan plan) {
        return new Unknowns(mixture.species().size(), plan.coefficients().carrier(), 1);
    }

    boolean hasOpenings() {
        return boundaries.stream()
                .map(Contact.Kind::of)
                .anyMatch(kind -> kind != Contact.Kind.FIXED && kind != Contact.Kind.FLUX);
    }

    private SitedReaction sited(int index) {
        String name = sites.get(index);
        if (name == null) {
            return new SitedReaction(reactions.get(index), MaterialMap.FREE);
        }
        String setting = "reaction." + (index + 1) + ".in";
        int material = materials().require(name, setting);
        if (materials().materials.get(material).isSolid()) {
            throw new InvalidInputException(
                    setting,
                    "the solid \"" + name + "\" holds no fluid; name a porous material, or give a flux on its surface");
        }
        return new SitedReaction(reactions.get(index), material);
    }

    Schedule schedule() {
        if (end == 0) {
            throw new InvalidInputException("time.end", "the run has no end; give a time, or ask for the steady state");
        }
        if (step > 0 && timeTolerance > 0) {
            throw new InvalidInputException(
                    "time.tolerance", "give a fixed step or a tolerance for adaptive steps, not both");
        }
        if (Double.isFinite(end)) {
            if (step == 0 && timeTolerance == 0) {
                throw new InvalidInputException("time.step", "give a fixed step, or a tolerance for adaptive steps");
            }
            requireCountable("time.step", step);
            requireCountable("output.every", outputEvery);
        }
        return new Schedule(end, step, timeTolerance, order, outputTimes, outputEvery);
    }

    private void requireCountable(String setting, double interval) {
        if (interval > 0 && end / interval > MAX_STEPS) {
            throw new InvalidInputException(
                    setting,
                    "an interval of " + interval + " takes over " + MAX_STEPS + " steps to reach " + end
                            + "; lengthen it");
        }
    }

    /** Chooses the kernels, and adds a notice if it falls back. */
    Kernels kernels(List<String> notices) {
        if (kernel == Kernel.SCALAR) {
            return Kernels.scalar();
        }
        Optional<String> obstacle = Kernels.vectorObstacle();
        if (obstacle.isEmpty()) {
            return Kernels.vector();
        }
        if (kernel == Kernel.VECTOR) {
            throw new InvalidInputException("solver.kernel", "the vector kernel cannot run: " + obstacle.get());
        }
        notices.add("using the slower scalar kernel: " + obstacle.get());
        return Kernels.scalar();
    }

    boolean mixtureHasLaws() {
        return !mixture.pairLaws().isEmpty() || mixture.activity().isPresent();
    }

    /** Returns whether a species that is absent at first can appear, or a law may name it. */
    boolean canGainSpecies() {
        return !boundaries.isEmpty() || !reactions.isEmpty() || mixtureHasLaws() || projection == Projection.CLIP;
    }

    /** Returns the maker of a setup for any order of the species, which later changes to these settings do not reach. */
    Function<SpeciesOrder, Setup> setups(
            Domain domain,
            Kernels kernels,
            Workers workers,
            Stopwatch stopwatch,
            Caveats caveats,
            Setup.Holding holding) {
        List<Boundary> conditions = List.copyOf(boundaries);
        List<SitedReaction> kinetics =
                IntStream.range(0, reactions.size()).mapToObj(this::sited).toList();
        // Error estimates in time must not drown in the solver's own error.
        double algebraic = timeTolerance > 0 ? Math.min(tolerance, timeTolerance / 100) : tolerance;
        boolean clips = projection == Projection.CLIP;
        LinearSolver choice = linearSolver;
        Mesh own = share().mesh;
        return species -> new Setup(
                own,
                domain,
                species,
                new Forcing(own, domain, species, conditions, kinetics, workers, caveats),
                conditions.stream().map(Boundary::name).toList(),
                algebraic,
                clips,
                assembly -> solver(choice, domain, assembly, kernels, workers),
                kernels,
                workers,
                stopwatch,
                holding);
    }

    private static CorrectionSolver solver(
            LinearSolver choice, Domain domain, Domain.Assembly assembly, Kernels kernels, Workers workers) {
        return switch (choice) {
            case AUTO -> assembly.usualSolver(kernels, workers);
            case BICGSTAB, GMRES ->
                new KrylovSolver(assembly.newSystem(), choice == LinearSolver.GMRES, kernels, workers);
            case DIRECT -> new DirectSolver(domain.copyOf(assembly, domain.graph()));
        };
    }
}
