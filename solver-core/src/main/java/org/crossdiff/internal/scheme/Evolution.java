package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.forcing.Span;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.PecletNumbers;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/**
 * The accepted state, and tries at the next one by backward Euler or the two-step BDF2. A try changes nothing until it
 * is accepted.
 */
public final class Evolution {
    static final double PUBLISHED_FLOOR = 1e-12;

    /** Less than this is on its way into subnormal numbers, where it would stay and slow every kernel. */
    private static final double EXTINCT = 0x1p-1010;

    private static final double SAME_MASS = 1e-13;

    public final Setup setup;
    public final Trend trend;
    public final Ledger ledger;
    public final Yardsticks yardsticks;
    public final Effort effort = new Effort();

    private final Layout layout;
    private final Unknowns unknowns;
    private final Laws laws;
    private final Forecaster forecaster;
    private final Trial trial;
    private final Books books;
    private final SupplyLimit supplyLimit;
    private final LawAudit audit;

    /** What is wrong with the laws at the state that it began with. */
    private final Optional<String> startFault;

    /** That of the last step that was solved, but for trials. */
    private double tolerance;
    /** Those with the openings of an instant that is only looked at. */
    private @Nullable Laws observed;

    private boolean mayReorder;
    private @Nullable StepSolver solver;
    private double[][] state;
    private double[][] next = new double[0][];
    private double[][] blend = new double[0][];
    private Census census;

    /** A solved step that is not yet accepted. */
    public static final class Attempt {
        public final double dt;
        public final int order;
        public final Yardsticks.Change change;
        private final Solved solved;

        private Attempt(double dt, int order, Census before, Solved solved) {
            this.dt = dt;
            this.order = order;
            this.solved = solved;
            change = new Yardsticks.Change(dt, before, solved.census());
        }

        public double dissipation() {
            return solved.dissipation();
        }

        public boolean wasRescued() {
            return solved.rescued();
        }
    }

    /** Takes over {@code state}, the fractions at {@code time} in the cells' positions. */
    public Evolution(Setup setup, double[][] state, double time) {
        this.setup = setup;
        this.state = state;
        layout = setup.domain().layout();
        Forcing forcing = setup.forcing();
        unknowns = setup.unknowns();
        laws = setup.newLaws(forcing.openings);
        trial = new Trial(setup);
        books = new Books(setup, laws.sizes(), trial);
        trend = new Trend(layout, unknowns, setup.kernels(), setup.workers());
        forecaster = new Forecaster(trend, layout, unknowns.blockSize());
        ledger = books.ledger;
        yardsticks = new Yardsticks(setup, ledger, volume());
        supplyLimit = new SupplyLimit(setup, ledger);
        forcing.moveTo(time, state);
        if (layout.ranks.any(setup.kernels().isVector() && WarmUp.repays(layout.share.mesh.cellCount()))) {
            // A solve is coming, and its memory can be had while the kernels compile.
            solver();
            WarmUp.await();
        }
        census = trial.start(state);
        audit = new LawAudit(setup);
        startFault = audit.ofStart(state);
        System.arraycopy(census.mass, 0, ledger.initial, 0, unknowns.species());
    }

    /** Returns the accepted fractions, {@code [species][position]}; the arrays change from step to step. */
    public double[][] state() {
        return state;
    }

    public Census census() {
        return census;
    }

    /**
     * Takes the measures that an earlier run saved, in place of those just taken, which may differ by rounding. Returns
     * false if they differ by more, as when cells' volumes were less exact; the books then start from the present masses.
     */
    public boolean resume(Census saved) {
        boolean fits = true;
        for (int i = 0; i < unknowns.species(); i++) {
            fits &= Math.abs(census.mass[i] - saved.mass[i]) <= SAME_MASS * saved.mass[i] + EXTINCT * volume();
        }
        if (fits) {
            census = saved;
            return true;
        }
        for (int i = 0; i < unknowns.species(); i++) {
            ledger.initial[i] += census.mass[i] - saved.mass[i];
        }
        return false;
    }

    public boolean isClosed() {
        return setup.forcing().isClosed();
    }

    public double volume() {
        return trial.censusTaker.totalVolume;
    }

    /** Says whether a try may end in {@link ScarceLastSpecies}. */
    public void allowReordering(boolean allowed) {
        mayReorder = allowed;
    }

    /** Returns the species to eliminate instead, if the eliminated one is scarce in the accepted state. */
    public OptionalInt betterToEliminate() {
        int plentiful = unknowns.betterToEliminate(census.mass, census.peak);
        return plentiful < 0 ? OptionalInt.empty() : OptionalInt.of(plentiful);
    }

    /** Hands everything to an evolution whose setup has {@code species} last. This one must not be used again. */
    public Evolution eliminating(int species, Setup reordered, double time) {
        solver = null;
        double[][] fields = new double[state.length][];
        Arrays.setAll(fields, i -> state[unknowns.formerPlace(i, species)]);
        Evolution heir = new Evolution(reordered, fields, time);
        heir.census = census.reordered(unknowns, species);
        heir.ledger.copyReordered(ledger, species);
        heir.trend.takeReordered(trend, species);
        return heir;
    }

    /** Solves a backward-Euler step. */
    public Attempt backwardEuler(Span span, double tolerance) {
        StepSolver.Start start = beginEuler(span, tolerance);
        return new Attempt(span.dt(), 1, census, solve(state, span.dt(), 0, start));
    }

    /** Like {@link #backwardEuler}, but returns null if the step is too hard for Newton's method alone. */
    public @Nullable Attempt ifEasy(Span span, double tolerance) {
        StepSolver.Start start = beginEuler(span, tolerance);
        Solved solved = solver().solveQuickly(open(state, span.dt(), 0), next, start);
        return solved == null ? null : new Attempt(span.dt(), 1, census, solved);
    }

    /**
     * Solves a BDF2 step: backward Euler over a shorter time from a blend of the last two states. Returns null where
     * that blend is not positive, or where the entropy of a closed box would rise.
     */
    public @Nullable Attempt secondOrder(Span span) {
        if (!setup.forcing().moveOver(span)) {
            return null;
        }
        double share = span.share();
        if (blend.length == 0) {
            blend = Fields.doubles(unknowns.stateRows(), layout.length, setup.workers());
        }
        // A blend that only the rounding of the past change takes below zero must not cost the step its order.
        double rounding = share * unknowns.balanced() * Trend.ROUNDING;
        double[] allowed = unknowns.errorBounds(unknowns.units(i -> census.peak[i]), setup.tolerance() + rounding);
        if (!trial.blend(state, trend.shift(share), books.blended(share, census), allowed, blend)) {
            return null;
        }
        Solved solved =
                solve(blend, span.implicitDt(), share, start(span.dt(), Double.POSITIVE_INFINITY, setup.tolerance()));
        return !isClosed() || trial.staysUnder(solved.census(), 0, census.entropy)
                ? new Attempt(span.dt(), 2, census, solved)
                : null;
    }

    /** Returns the largest distance, in units by species, of the last attempt from the polynomial of this degree through the past states. */
    public double distanceFromForecast(int degree, double dt, double[] units) {
        return trial.mover.miss(state, trend.extrapolation(degree, dt), next, units);
    }

    /** Returns how far a step would lead if the forcing stayed as it is at {@code time}, unless that step cannot be solved. */
    public OptionalDouble distanceAfter(double dt, double time, double[] units, double[] enough) {
        setup.forcing().moveTo(time);
        try {
            solve(
                    state,
                    dt,
                    0,
                    new StepSolver.Start(
                            state,
                            census,
                            Forecast.STANDSTILL,
                            Double.POSITIVE_INFINITY,
                            enough,
                            setup.tolerance(),
                            true));
            return OptionalDouble.of(distanceFromForecast(0, dt, units));
        } catch (ScarceLastSpecies | Shortage farOff) {
            return OptionalDouble.of(Double.POSITIVE_INFINITY);
        } catch (StepFailure | NeedsWholeMesh unsolved) {
            return OptionalDouble.empty();
        }
    }

    /** Finds a flux that the last attempt, which ends at {@code time}, cannot supply; for ever, if that is infinite. */
    public Optional<Shortage> shortage(Attempt attempt, double time) {
        Books.Entry entry = attempt.solved.entry();
        return entry == null ? Optional.empty() : supplyLimit.find(next, entry.amounts(), attempt.dt, time);
    }

    /** Throws a {@link Shortage} if the fluxes as they are would more than empty a closed part in this time. */
    public void requireSupply(double dt) {
        open(state, dt, 0);
    }

    /** Returns the time in which the slowest reaction of the last attempt would convert the whole volume, or 0. */
    public double slowestTurnover() {
        return volume() / books.stepAmounts.slowestReaction();
    }

    /** Returns the amount per time that a unit difference in a fraction can drive to fixed boundaries. */
    public double openness() {
        return books.stepAmounts.openness();
    }

    /** Returns the time in which the given fluxes, all counted as positive, carry the whole volume. */
    public double fillingTime() {
        return volume() / books.stepAmounts.grossFlow(setup.forcing().givenFlux);
    }

    /** Makes the last attempt the state, unless a law fails there. */
    public void accept(Attempt attempt) {
        Equations solved = laws.step(state, attempt.dt)
                .withUnits(unknowns.units(i -> Math.max(census.peak[i], attempt.solved.census().peak[i])));
        audit.ofSolution(solved, next, tolerance).ifPresent(fault -> {
            throw new StepFailure(fault);
        });
        Census before = census;
        census = attempt.solved.census();
        Books.Entry entry = attempt.solved.entry();
        if (entry != null) {
            books.book(entry);
            dropExtinct(before);
        }
        if (setup.clips()) {
            clip();
        }
        trend.record(state, next, attempt.dt, unknowns.units(i -> Math.max(before.peak[i], census.peak[i])));
        double[][] spare = state;
        state = next;
        next = spare;
        setup.stopwatch().lap(Phase.UPDATE);
    }

    /** Writes the state's flux vectors, at {@code time}, as {@code [row of a face's flow][axis][cell]}. */
    public void fluxes(double time, double[][][] into) {
        Forcing.Instant instant = setup.forcing().at(time, state);
        Equations equations = atInstant(lawsAt(instant), instant.state());
        setup.domain().fluxes(equations, instant.state(), into);
        for (int face = 0; face < layout.fluxFaces.size(); face++) {
            addBoundaryFlux(layout.fluxFaces.get(face), instant.givenFlux()[face], 1, into);
        }
        double[][] flows = equations.throughOpenings(instant.state()).flows();
        int next = 0;
        for (Opening opening : instant.openings()) {
            for (Layout.FluxFace face : opening.faces) {
                addBoundaryFlux(face, flows[next++], 1 / face.area(), into);
            }
        }
    }

    Equations atInstant(Laws ruling, double[][] u) {
        return ruling.step(u, 1)
                .withUnits(unknowns.units(
                        i -> Math.max(census.peak[i], setup.forcing().mostFixed(i))));
    }

    /** Returns a note if the cells are too large for a friction that varies. */
    public Optional<String> steepness() {
        return audit.steepness(state);
    }

    /** Returns the largest cell Péclet number of the state at {@code time}. */
    public double largestPeclet(double time) {
        if (!unknowns.carrier().flows()) {
            return 0;
        }
        double[][] u = setup.forcing().at(time, state).state();
        return PecletNumbers.largest(laws.step(u, 1), u, setup.domain(), setup.kernels(), setup.workers());
    }

    private Laws lawsAt(Forcing.Instant instant) {
        if (instant.openings().equals(setup.forcing().openings)) {
            return laws;
        }
        observed = observed == null ? setup.newLaws(instant.openings()) : observed;
        return observed;
    }

    /** A point that cannot be solved for, as at a start without its stagnant species, adds nothing. */
    private void addBoundaryFlux(Layout.FluxFace face, double[] bySpecies, double factor, double[][][] into) {
        double total = Arrays.stream(bySpecies).sum();
        for (int row = 0; row < unknowns.booked() && Double.isFinite(total); row++) {
            setup.domain()
                    .addBoundaryFlux(
                            face.contact(), factor * (row < unknowns.balanced() ? bySpecies[row] : total), into[row]);
        }
    }

    private StepSolver solver() {
        if (solver == null) {
            next = Fields.doubles(unknowns.stateRows(), layout.length, setup.workers());
            solver = new StepSolver(setup, laws.sizes(), trial, books, effort);
            if (layout.materials.isEmpty()) {
                // With materials, a steady state takes too few steps to fill it.
                trend.allocate();
            }
            setup.stopwatch().lap(Phase.SETUP);
        }
        return solver;
    }

    private StepSolver.Start beginEuler(Span span, double tolerance) {
        setup.forcing().moveOver(span);
        return start(span.dt(), isClosed() ? census.entropy : Double.POSITIVE_INFINITY, tolerance);
    }

    private StepSolver.Start start(double dt, double entropyCeiling, double tolerance) {
        this.tolerance = tolerance;
        Forecast forecast = trend.changes().isEmpty() ? null : forecaster.over(dt);
        return new StepSolver.Start(
                state, census, forecast, entropyCeiling, new double[unknowns.species()], tolerance, mayReorder);
    }

    private Solved solve(double[][] previous, double implicitDt, double share, StepSolver.Start start) {
        return solver().solve(open(previous, implicitDt, share), next, start);
    }

    private Equations open(double[][] previous, double implicitDt, double share) {
        if (startFault.isPresent()) {
            throw new StepFailure("at its start, " + startFault.get());
        }
        trial.aimAt(books.open(share, implicitDt, census), census.mass, previous, implicitDt);
        Shortage sealed =
                trial.parts.total() > 1 ? supplyLimit.drainOf(trial.drained()).orElse(null) : null;
        if (sealed != null) {
            throw sealed;
        }
        return laws.step(previous, implicitDt);
    }

    private void dropExtinct(Census before) {
        for (int i = 0; i < unknowns.balanced(); i++) {
            if (census.peak[i] > 0 && census.peak[i] < EXTINCT && before.peak[i] >= EXTINCT) {
                Arrays.fill(next[i], 0);
                census = trial.settleAndMeasure(next);
            }
        }
    }

    /** The floor makes mass from nothing; the books take it as having been there from the start. */
    private void clip() {
        double[] before = census.mass;
        trial.mover.clip(next, PUBLISHED_FLOOR);
        census = trial.settleAndMeasure(next);
        for (int i = 0; i < before.length; i++) {
            ledger.initial[i] += census.mass[i] - before[i];
        }
    }
}
