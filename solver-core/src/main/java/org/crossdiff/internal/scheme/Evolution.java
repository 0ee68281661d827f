package org.crossdiff.internal.scheme;

import org.crossdiff.internal.domain.Equations;
import org.crossdiff.internal.domain.Layout;
import org.crossdiff.internal.kernel.Fields;
import org.crossdiff.internal.kernel.WarmUp;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/**
 * The accepted state, and tries at the next one by backward Euler or the two-step BDF2. A try changes nothing until it
 * is accepted.
 */
public final class Evolution {
    private static final double PUBLISHED_FLOOR = 1e-12;

    /** A species whose peak is under 1/HEADROOM is solved relative to HEADROOM times that peak. */
    private static final double HEADROOM = 1024;

    public final Trend trend;
    public final Ledger ledger;
    public final Effort effort = new Effort();

    private final Setup setup;
    private final Layout layout;
    private final Equations equations;
    private final Trial trial;
    private final Exchange exchange;
    private @Nullable StepSolver solver;
    private double[][] state;
    private double[][] next = new double[0][];
    private double[][] blend = new double[0][];
    private Census census;

    /** A solved step that is not yet accepted. */
    public static final class Attempt {
        public final double dt;
        public final int order;
        private final StepSolver.Solved solved;
        private final double[][] amounts;

        private Attempt(double dt, int order, StepSolver.Solved solved, double[][] amounts) {
            this.dt = dt;
            this.order = order;
            this.solved = solved;
            this.amounts = amounts;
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
        equations =
                new Equations(setup.species().friction(), setup.domain().coupling(), forcing.supply, forcing.reactions);
        Stoichiometry stoichiometry = new Stoichiometry(forcing.reactions, equations.unknowns);
        trial = new Trial(setup.domain(), forcing, stoichiometry, state.length, setup.kernels(), setup.workers());
        exchange = new Exchange(
                layout, equations, stoichiometry, forcing.boundaryCount(), setup.kernels(), setup.workers());
        trend = new Trend(layout, equations.unknowns, setup.kernels().doubles(), setup.workers());
        ledger = new Ledger(forcing.boundaryCount(), state.length);
        forcing.moveTo(time, state);
        if (setup.kernels().isVector() && WarmUp.isRunning()) {
            // A solve is coming, and its memory can be had while the kernels compile.
            solver();
            WarmUp.await();
        }
        census = trial.start(state);
        System.arraycopy(census.mass, 0, ledger.initial, 0, state.length);
    }

    /** Returns the accepted fractions, {@code [species][position]}; the arrays change from step to step. */
    public double[][] state() {
        return state;
    }

    public Census census() {
        return census;
    }

    /** Takes the measures that an earlier run saved, in place of those just taken, which may differ by rounding. */
    public void resume(Census saved) {
        census = saved;
    }

    public boolean isClosed() {
        return setup.forcing().isClosed();
    }

    /** Solves a backward-Euler step. */
    public Attempt backwardEuler(Span span) {
        setup.forcing().moveOver(span);
        StepSolver steps = prepare();
        double dt = span.dt();
        return attempt(steps, state, dt, dt, 0, isClosed() ? census.entropy : Double.POSITIVE_INFINITY);
    }

    /**
     * Solves a BDF2 step: backward Euler over a shorter time from a blend of the last two states. Returns null where
     * that blend is not positive, or where the entropy of a closed box would rise.
     */
    public @Nullable Attempt secondOrder(Span span) {
        if (!setup.forcing().moveOver(span)) {
            return null;
        }
        StepSolver steps = prepare();
        double share = span.share();
        if (blend.length == 0) {
            blend = Fields.doubles(state.length, layout.length, setup.workers());
        }
        Shift shift = trend.shift(share);
        trial.aimAt(ledger.expected(ledger.carried(share)), census.mass);
        trial.move(state, shift, blend);
        if (trial.mover.miss(state, shift, blend) > setup.tolerance()) {
            trial.abandon();
            return null;
        }
        trial.restoreMasses(blend);
        Attempt attempt = attempt(steps, blend, span.dt(), span.implicitDt(), share, Double.POSITIVE_INFINITY);
        return !isClosed() || trial.staysUnder(attempt.solved.census(), 0, census.entropy) ? attempt : null;
    }

    /** Returns the largest distance of the last attempt from the polynomial of this degree through the past states. */
    public double distanceFromForecast(int degree, double dt) {
        return trial.mover.miss(state, trend.extrapolation(degree, dt), next);
    }

    /** Makes the last attempt the state. */
    public void accept(Attempt attempt) {
        census = attempt.solved.census();
        if (!isClosed()) {
            exchange.addSolved(attempt.amounts, attempt.solved.toFixedNodes(), ledger, census.mass);
            ledger.book(attempt.amounts);
        }
        if (setup.clips()) {
            clip();
        }
        trend.record(state, next, attempt.dt, equations.scales);
        double[][] spare = state;
        state = next;
        next = spare;
        setup.stopwatch().lap(Phase.UPDATE);
    }

    /** Writes the state's flux vectors, at {@code time}, as {@code [species][axis][cell]} for all but the last species. */
    public void fluxes(double time, double[][][] into) {
        setup.forcing().moveTo(time, state);
        equations.u = state;
        equations.dt = 1;
        equations.wantsDissipation = false;
        setup.domain().fluxes(equations, setup.forcing().givenFlux, into);
    }

    private StepSolver prepare() {
        for (int i = 0; i < state.length; i++) {
            double peak = Math.max(census.peak[i], setup.forcing().mostSupplied(i));
            equations.scales[i] = peak == 0 ? 1 : Layout.powerOfTwo(Math.max(0x1p-1000, Math.min(1, HEADROOM * peak)));
        }
        return solver();
    }

    private StepSolver solver() {
        if (solver == null) {
            next = Fields.doubles(state.length, layout.length, setup.workers());
            solver = new StepSolver(setup, equations, trial, effort);
            trend.allocate();
            setup.stopwatch().lap(Phase.SETUP);
        }
        return solver;
    }

    private Attempt attempt(
            StepSolver steps, double[][] previous, double dt, double implicitDt, double share, double entropyCeiling) {
        equations.previous = previous;
        equations.u = next;
        equations.dt = implicitDt;
        double[][] amounts = ledger.carried(share);
        exchange.addGiven(amounts, setup.forcing().givenFlux);
        trial.aimAt(ledger.expected(amounts), census.mass);
        return new Attempt(dt, share == 0 ? 1 : 2, steps.solve(state, trend, dt, entropyCeiling), amounts);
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
