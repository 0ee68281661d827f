package org.crossdiff.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.flow.FlowPlan;
import org.crossdiff.internal.flow.GivenVelocity;
import org.crossdiff.internal.forcing.MoleBalance;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.Sensitivity;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.scheme.StagnantSpecies;
import org.crossdiff.internal.scheme.Stopwatch;
import org.crossdiff.internal.scheme.UsualRoutines;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.time.Progress;
import org.crossdiff.internal.time.Schedule;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/** Puts a simulation together. Closing it lets the threads go, unless a simulation has taken them over. */
final class Launch implements AutoCloseable {
    private static final double SUREST_TOLERANCE = 1e-12;
    private static final double PATH_TOLERANCE = 1e-6;

    /** A seed is resolved if it is this many tolerances of its species' peak, or more than the next share. */
    private static final double RESOLVED_SEED = 1e3;

    private static final double SCARCE_SEED = 1e-3;

    private final Settings settings;
    private final Stopwatch stopwatch = new Stopwatch();
    private final List<String> notices = new ArrayList<>();
    private final Caveats caveats = new Caveats();
    private final Schedule schedule;
    private final FlowPlan flow;
    private final Kernels kernels;
    private final Workers workers;
    private final Share share;
    private final Setup.Holding holding;
    private boolean launched;

    Launch(Settings settings) {
        this.settings = settings;
        schedule = settings.schedule();
        flow = settings.flowPlan();
        notices.addAll(flow.notices());
        share = settings.share();
        holding = HeapNeeded.holding(settings, HeapNeeded.of(settings, flow));
        kernels = settings.kernels(notices);
        if (settings.tolerance < SUREST_TOLERANCE) {
            notices.add("solver.tolerance is under " + SUREST_TOLERANCE + ", where round-off may stop a step first");
        }
        if (settings.ranks().areSeveral() && !share.ranks.areSeveral()) {
            notices.add(Sharing.whyWhole(settings) + ", so each solves all of it");
        }
        if (kernels.isVector() && WarmUp.repays(share.mesh.cellCount())) {
            Interior interior = settings.interior(flow);
            Unknowns unknowns = settings.unknowns(flow);
            boolean hasOpenings = settings.hasOpenings();
            WarmUp.add(() -> UsualRoutines.of(unknowns, interior, hasOpenings));
        }
        workers = new Workers(settings.threads(), share.ranks);
    }

    Simulation fromInitialState() {
        Domain domain = domain();
        InitialState.Values values = settings.initial.evaluate(domain.layout(), workers, caveats);
        SpeciesOrder species =
                SpeciesOrder.byAmount(settings.mixture, flow.coefficients(), values.amounts, settings.canGainSpecies());
        double[][] carried = new double[species.unknowns().stateRows()][];
        Arrays.setAll(
                carried,
                i -> i < species.count()
                        ? values.fractions[species.inMixture(i)]
                        : settings.initial.pressurise(
                                values.fractions, flow.coefficients(), domain.layout(), workers, caveats));
        Function<SpeciesOrder, Setup> setups = settings.setups(domain, kernels, workers, stopwatch, caveats, holding);
        return launch(setups, new Evolution(setups.apply(species), carried, 0), new Progress());
    }

    Simulation fromSavedState(InputStream in) throws IOException {

        Domain domain = domain();
        SavedState saved = new SavedState(in, domain.layout());
        SpeciesOrder species = saved.readHeader(settings.mixture, flow.coefficients(), settings.boundaries.size());
        if (settings.canGainSpecies()
                && species.count() < settings.mixture.species().size()) {
            throw new IOException("the saved state is that of a closed box without reactions");
        }
        Progress progress = saved.readProgress(new Progress());
        Function<SpeciesOrder, Setup> setups = settings.setups(domain, kernels, workers, stopwatch, caveats, holding);
        Evolution evolution =
                new Evolution(setups.apply(species), saved.readFractions(species.unknowns()), progress.time);
        if (!saved.readRest(evolution)) {
            notices.add(
                    "the cells' volumes are not quite those of the saved run; its fractions are kept, so the masses jump");
        }
        return launch(setups, evolution, progress);
    }

    private Domain domain() {
        if (flow.traits() instanceof GivenVelocity velocity) {
            velocity.start(List.copyOf(settings.boundaries), kernels, workers, caveats);
        }
        Domain domain = Domain.of(settings.interior(flow), settings.contacts(), kernels, workers);
        for (int index = 0; index < settings.boundaries.size(); index++) {
            Boundary boundary = settings.boundaries.get(index);
            if (boundary.skipsClosedPores() && Contact.Kind.of(boundary) != Contact.Kind.FIXED) {
                noteSkipped(index, domain.layout());
            }
        }
        return domain;
    }

    private void noteSkipped(int boundary, Layout layout) {
        String setting = "boundary." + settings.boundaries.get(boundary).name();
        double whole = area(settings.contacts().stream(), boundary);
        double kept = area(layout.fluxFaces.stream().map(Layout.FluxFace::contact), boundary);
        if (kept == 0) {
            throw new InvalidInputException(
                    setting + ".skip_closed_pores",
                    "no fixed fractions or outflow reach any of its faces, so all would be skipped; fix some, or remove this");
        }
        if (kept < whole) {
            notices.add(setting + " skips closed pores, which leaves an area of " + (float) kept + " out of "
                    + (float) whole);
        }
    }

    private double area(Stream<Contact> faces, int boundary) {
        return Tally.sum(
                share.ranks, faces.filter(face -> face.boundary() == boundary).mapToDouble(Contact::area));
    }

    private Simulation launch(Function<SpeciesOrder, Setup> setups, Evolution evolution, Progress progress) {
        List<Probe> probes = new ArrayList<>();
        for (Function<Layout, Probe> probe : settings.probes.values()) {
            probes.add(probe.apply(evolution.setup.domain().layout()));
        }
        Engine engine = new Engine(setups, scheduleFor(evolution.setup), evolution, progress);
        if (holding == Setup.Holding.DIVIDED) {
            engine.gathered = new GatheredSteps(settings.copy(), flow.coefficients(), share.ranks);
        }
        noteMaterials();
        if (settings.flow != null && evolution.setup.species().friction().laws().canSplit()) {
            notices.add(
                    "activity: the mixture splits into two phases at some fractions, so convection is taken upwind, which is of first order");
        }
        if (schedule.seeksSteadyState()
                && evolution.setup.unknowns().isCompressible()
                && !evolution.setup.forcing().variesInTime()) {
            new MoleBalance(share.mesh, evolution.setup.domain(), settings.boundaries)
                    .requireSteadyPressure(evolution.setup.forcing());
        }
        if (progress.step == 0) {
            noteSeeds(evolution);
            StagnantSpecies.lackingIn(evolution.state(), evolution.setup).ifPresent(lacking -> {
                lacking.requireSource(evolution.census());
                if (!schedule.skipsTransient()) {
                    notices.add(lacking.describe());
                }
            });
        }
        stopwatch.lap(Stopwatch.Phase.SETUP);
        launched = true;
        return new Simulation(engine, settings.boundaries, probes, notices, caveats);
    }

    private Schedule scheduleFor(Setup setup) {
        if (!schedule.skipsTransient() || !Sensitivity.steadyStateDependsOnPath(setup)) {
            return schedule;
        }
        double tolerance = Math.max(PATH_TOLERANCE, 100 * settings.tolerance);
        notices.add(
                "with these reactions the steady state may depend on the way there, so that is followed at time.order = 2"
                        + " and time.tolerance = " + tolerance + "; set both to choose the accuracy");
        return schedule.followingPath(tolerance);
    }

    private void noteMaterials() {
        MaterialMap map = settings.materials();
        for (int index = 0; index < map.materials.size(); index++) {
            Material material = map.materials.get(index);
            // A label may well be absent from an image, or from a crop of it.
            if (!map.isUsed(index) && material.cells().isEmpty()) {
                notices.add(
                        "material." + material.name()
                                + " is nowhere: it holds no centre of a cell or element, or later materials take all that it does");
            }
        }
        if (map.leastTortuosity() < 0.999) {
            notices.add(
                    "a tortuosity is " + (float) map.leastTortuosity()
                            + ", which speeds diffusion up; diffusivities are multiplied by porosity/tortuosity, so it is usually 1 or more");
        }
    }

    private void noteSeeds(Evolution evolution) {
        double share = Math.min(SCARCE_SEED, RESOLVED_SEED * Math.max(settings.tolerance, settings.timeTolerance));
        Sensitivity.unresolvedSeed(evolution, share)
                .ifPresent(
                        name -> notices.add(
                                name + " multiplies itself, and starts in places at under " + (float) share
                                        + " of its peak, where the tolerances do not bound its relative error; check the result with tighter ones"));
    }

    @Override
    public void close() {
        if (!launched) {
            workers.close();
        }
    }
}
