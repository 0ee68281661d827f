package org.crossdiff.internal.time;

import java.util.Arrays;
import java.util.Optional;
import org.crossdiff.internal.forcing.Pulses;
import org.crossdiff.internal.forcing.Span;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.Evolution.Attempt;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.scheme.Shortage;
import org.crossdiff.internal.scheme.StepFailure;

/** Chooses each step's length and order: fixed, adaptive, or growing towards the steady state. */
public final class Marcher {
    private static final double SAFETY = 0.9;
    private static final int MAX_FAILURES = 4;
    private static final double STEADY_GROWTH = 4;
    private static final double PAST_SHORTAGE = 64;
    private static final int MAX_GROWING_STEPS = 100;

    /** A transient that would change by less than this over a whole diffusion time is not worth resolving. */
    private static final double SETTLED = 1e-6;

    private final Schedule schedule;
    private final Pulses pulses;
    private final Evolution evolution;
    private final Progress progress;
    private final double solverTolerance;

    private final TimeScales times;
    private final Steadiness steadiness;
    private final Leaps leaps;
    private final FaintFlows faintFlows;

    private double attemptedTime;

    public Marcher(Schedule schedule, Evolution evolution, Progress progress) {
        Setup setup = evolution.setup;
        this.schedule = schedule;
        this.evolution = evolution;
        this.progress = progress;
        solverTolerance = setup.tolerance();
        pulses = setup.forcing().pulses(schedule.end());
        times = TimeScales.of(setup.domain(), setup.species().friction());
        steadiness = new Steadiness(setup, evolution, times);
        faintFlows = new FaintFlows(evolution, progress);
        leaps = new Leaps(evolution, steadiness, progress);
    }

    public boolean isFinished() {
        return schedule.seeksSteadyState() ? progress.steady : progress.time >= schedule.end();
    }

    /** Returns what the user should know of a steady state that has been reached. */
    public Optional<String> doubt() {
        return progress.steady ? faintFlows.doubt() : Optional.empty();
    }

    /** Returns where the step last tried would end. */
    public double attemptedTime() {
        return attemptedTime;
    }

    /** Takes one step, or throws and leaves the state as it was. */
    public void advance() {
        if (schedule.skipsTransient() || (schedule.seeksSteadyState() && progress.growingSteps > 0)) {
            grow();
            return;
        }
        Attempt attempt;
        try {
            attempt = schedule.tolerance() > 0 ? adapt() : supplied(attempt(schedule.nextFixed(progress.time), 1));
        } catch (Shortage shortage) {
            if (!schedule.seeksSteadyState()) {
                throw shortage;
            }
            // It may pass, and then there is still a steady state.
            grow();
            return;
        }
        if (schedule.seeksSteadyState()) {
            acceptUntilSettled(attempt);
        } else {
            accept(attempt);
        }
    }

    /** Lets the steps grow once the transient is over. */
    private void acceptUntilSettled(Attempt attempt) {
        double[] units = evolution.yardsticks.forSettling(attempt.change);
        double change = evolution.distanceFromForecast(0, attempt.dt, units);
        accept(attempt);
        if (change > Math.max(SETTLED * attempt.dt / times.mesh(), solverTolerance)) {
            return;
        }
        boolean wouldCrawl = schedule.step() > 0 && change < SETTLED;
        if (wouldCrawl || isNearSteady(attempt, scaled(10 * SETTLED, units))) {
            progress.growingSteps = 1;
            progress.proposal = STEADY_GROWTH * attempt.dt;
        }
    }

    private Attempt supplied(Attempt attempt) {
        Optional<Shortage> shortage = evolution.shortage(attempt, attemptedTime);
        if (shortage.isPresent()) {
            throw shortage.get();
        }
        return attempt;
    }

    /** Tries the step to {@code time}, at second order if that is wanted, has {@code history} steps, and is lawful. */
    private Attempt attempt(double time, int history) {
        attemptedTime = time;
        double dt = schedule.length(progress.time, time);
        if (schedule.order() == 2 && evolution.trend.changes().size() >= history) {
            Attempt second = evolution.secondOrder(
                    new Span(progress.time, time, dt, evolution.trend.changes().get(0).dt));
            if (second != null) {
                return second;
            }
            progress.rejectedSteps++;
        }
        return evolution.backwardEuler(new Span(progress.time, time, dt, 0), solverTolerance);
    }

    private Attempt adapt() {
        if (pulses.jumpAt(progress.time)) {
            evolution.trend.forget();
        }
        // A run without an end looks a few times as far as it has come.
        double sofar = Layout.powerOfTwo(Math.max(progress.time, times.mesh()));
        evolution.yardsticks.lookAhead(schedule.seeksSteadyState() ? 8 * sofar : schedule.end());
        double wanted = progress.proposal > 0 ? progress.proposal : 10 * schedule.tolerance() * times.cell();
        double shortest = 1e3 * Math.ulp(Math.max(progress.time, 1e-6 * schedule.tolerance() * times.cell()));
        int failures = 0;
        while (true) {
            wanted = Math.max(shortest, Math.min(wanted, schedule.end() / 10));
            Attempt attempt;
            try {
                double target = landing(wanted, schedule.nextOutput(progress.time));
                attempt = attempt(pulses.first(progress.time, target), 2);
                supplied(attempt);
            } catch (StepFailure failure) {
                // Ever shorter steps would only creep up on the moment when a species runs out.
                double near = failure instanceof Shortage ? Math.max(SETTLED, schedule.tolerance()) * progress.time : 0;
                if (++failures > MAX_FAILURES || wanted <= Math.max(shortest, near)) {
                    throw failure;
                }
                wanted = (attemptedTime - progress.time) / 8;
                progress.rejectedSteps++;
                continue;
            }
            double error = localError(attempt) / schedule.tolerance();
            boolean hasHistory = !evolution.trend.changes().isEmpty();
            double factor = SAFETY * StrictMath.pow(error, hasHistory ? -1.0 / (attempt.order + 1) : -1);
            if (error <= 1 || wanted <= shortest) {
                // BDF2 is stable while steps grow by less than 2.4; only a negligible error may go faster.
                double grown = attempt.dt * Math.min(factor, error < 1e-4 ? 10 : 2);
                progress.proposal = factor > 1 && failures == 0
                        ? Math.max(grown, Math.min(wanted, factor * attempt.dt))
                        : Math.min(grown, attempt.dt);
                return attempt;
            }
            wanted = attempt.dt * Math.max(0.01, factor);
            progress.rejectedSteps++;
        }
    }

    /** Milne's estimate: the method's and the forecast's errors are known multiples of the same derivative. */
    private double localError(Attempt attempt) {
        int degree = Math.min(attempt.order, evolution.trend.changes().size());
        double dt = attempt.dt;
        double span = dt;
        for (int age = 0; age < degree; age++) {
            span += evolution.trend.changes().get(age).dt;
        }
        double before = degree == 2 ? evolution.trend.changes().get(0).dt : 0;
        double implicit = degree == 2 ? dt * (dt + before) / (2 * dt + before) : dt;
        double[] units =
                evolution.yardsticks.forTimeError(attempt.change, attemptedTime, schedule.nextOutput(progress.time));
        return implicit / (implicit + span) * evolution.distanceFromForecast(degree, dt, units);
    }

    /** Ends a step on the stop if it reaches it, and halves the way there rather than leave a sliver. */
    private double landing(double wanted, double stop) {
        double remaining = stop - progress.time;
        return wanted >= remaining ? stop : progress.time + Math.min(wanted, remaining / 2);
    }

    private void grow() {
        if (progress.growingSteps >= MAX_GROWING_STEPS + schedule.outputTimes().size()) {
            throw new StepFailure(
                    "the fractions still change, so there may be no steady state; remove what varies in time, or give time.end as a number");
        }
        if (progress.growingSteps == 0
                && evolution.setup.domain().parts().feedsClosed()
                && !evolution.setup.forcing().variesInTime()) {
            attemptedTime = progress.time + steadiness.horizon();
            evolution.requireSupply(steadiness.horizon());
        }
        double wanted = progress.proposal > 0 ? progress.proposal : Math.sqrt(times.cell() * times.mesh());
        double listed = schedule.nextListed(progress.time);
        double tolerance = faintFlows.tolerance();
        Attempt leap = Double.isFinite(listed) ? null : leaps.attempt(wanted, tolerance);
        attemptedTime = leap == null ? attemptedTime : progress.time + leap.dt;
        Attempt attempt = leap != null ? leap : pastShortage(Math.min(progress.time + wanted, listed), tolerance);
        double[] units = scaled(Math.max(2 * tolerance, 1e-12), evolution.yardsticks.forSteadiness(attempt.change));
        boolean still = !(leap != null && leaps.isRough())
                && attempt.dt >= times.mesh()
                && evolution.distanceFromForecast(0, attempt.dt, units) <= 1;
        Optional<Shortage> shortage = still ? evolution.shortage(attempt, Double.POSITIVE_INFINITY) : Optional.empty();
        if (shortage.isPresent() && attempt.dt >= steadiness.horizon()) {
            throw shortage.get();
        }
        progress.growingSteps++;
        if (leap != null) {
            // Such changes foretell nothing, and each takes memory.
            evolution.trend.forget();
        }
        progress.proposal = leap == null
                ? STEADY_GROWTH * Math.max(wanted, attempt.dt)
                : Math.max(wanted, 2 * steadiness.diffusion());
        accept(attempt);
        progress.steady =
                still && shortage.isEmpty() && tolerance <= 2 * faintFlows.tolerance() && isNearSteady(attempt, units);
    }

    /** Takes a step to {@code time}, or as much further as it takes for supply to reach a flux that finds too little. */
    private Attempt pastShortage(double time, double tolerance) {
        for (double dt = time - progress.time; ; dt *= PAST_SHORTAGE) {
            attemptedTime = dt > time - progress.time ? progress.time + dt : time;
            try {
                return evolution.backwardEuler(
                        new Span(progress.time, attemptedTime, attemptedTime - progress.time, 0), tolerance);
            } catch (Shortage shortage) {
                if (dt >= PAST_SHORTAGE * steadiness.horizon()) {
                    throw shortage;
                }
                progress.rejectedSteps++;
            }
        }
    }

    private boolean isNearSteady(Attempt accepted, double[] units) {
        boolean near = steadiness.isWithin(units, accepted, progress.time);
        progress.newtonIterations += evolution.effort.newton;
        progress.linearIterations += evolution.effort.linear;
        evolution.effort.reset();
        return near;
    }

    private static double[] scaled(double factor, double[] values) {
        return Arrays.stream(values).map(value -> factor * value).toArray();
    }

    private void accept(Attempt attempt) {
        evolution.accept(attempt);
        progress.atOutputTime = attemptedTime >= schedule.withoutEnd().nextOutput(progress.time) * (1 - 1e-14);
        progress.step++;
        progress.time = attemptedTime;
        progress.dt = attempt.dt;
        progress.dissipation = attempt.dissipation();
        progress.newtonIterations = evolution.effort.newton;
        progress.linearIterations = evolution.effort.linear;
        evolution.effort.reset();
        progress.rescuedSteps += attempt.wasRescued() ? 1 : 0;
    }
}
