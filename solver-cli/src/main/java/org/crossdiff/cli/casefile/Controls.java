package org.crossdiff.cli.casefile;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.simulation.Kernel;
import org.crossdiff.simulation.LinearSolver;
import org.crossdiff.simulation.Projection;
import org.crossdiff.simulation.Simulation;

/** {@code [time]}, {@code [solver]} and {@code [output]}. What is left out keeps the library's default. */
final class Controls {
    private static final double DEFAULT_CHECKPOINT_SECONDS = 300;

    private final Setting time;
    private final Setting solver;
    private final Setting output;
    private final double end;
    private final Set<Format> formats;
    private final boolean fluxes;
    private final FrameCount frames;
    private final double checkpointSeconds;

    Controls(Setting root) {
        time = root.section("time").allow("end", "step", "tolerance", "order");
        solver = root.section("solver").allow("tolerance", "linear", "kernel", "projection");
        output = root.section("output").allow("times", "every", "formats", "fluxes", "checkpoint_seconds");
        time.exclusive("step", "tolerance");
        end = readEnd(time.require("end", "give the end time, or \"steady\""));
        if (Double.isFinite(end) && !time.has("tolerance")) {
            time.require("step", "give a fixed step, or a tolerance for adaptive steps");
        }
        formats = readFormats(output);
        frames = new FrameCount(output, end);
        frames.requireWithinLimit(
                Double.isFinite(end) ? end : step().orElse(0),
                formats.stream().anyMatch(format -> format != Format.REPORT));
        Setting givenFluxes = output.find("fluxes");
        fluxes = givenFluxes == null || givenFluxes.flag();
        Setting seconds = output.find("checkpoint_seconds");
        checkpointSeconds = seconds == null ? DEFAULT_CHECKPOINT_SECONDS : seconds.positive();
    }

    double end() {
        return end;
    }

    OptionalDouble step() {
        Setting step = time.find("step");
        return step == null ? OptionalDouble.empty() : OptionalDouble.of(step.positive());
    }

    Set<Format> formats() {
        return formats;
    }

    boolean fluxes() {
        return fluxes;
    }

    String frames() {
        return frames.describe();
    }

    double checkpointSeconds() {
        return checkpointSeconds;
    }

    void applyTo(Simulation.Builder builder) {
        if (Double.isFinite(end)) {
            builder.end(end);
        } else {
            builder.untilSteady();
        }
        for (Setting section : List.of(time, solver, output)) {
            for (Setting setting : section.members().values()) {
                apply(setting, builder);
            }
        }
    }

    /** Tells of settings that are valid but may not do what was meant. */
    void addNotices(Context context) {
        Setting times = output.find("times");
        for (double wanted : times == null ? new double[0] : times.numbers()) {
            if (wanted > end * (1 + 1e-9)) {
                context.notices().add(times + ": " + wanted + " lies after time.end, so it gets no frame");
                break;
            }
        }
        Setting varying = context.firstVaryingInTime();
        if (varying != null && Double.isInfinite(end)) {
            context.notices()
                    .add(varying + ": this varies in time, so a run to the steady state may never end, or may"
                            + " end before a later change; if so, give time.end as a number");
        }
    }

    private static void apply(Setting setting, Simulation.Builder builder) {
        switch (setting.key()) {
            case "time.step" -> builder.step(setting.positive());
            case "time.tolerance" -> builder.timeTolerance(setting.positive());
            case "time.order" -> builder.order(setting.whole(1, 2));
            case "solver.tolerance" -> builder.tolerance(setting.positive());
            case "solver.linear" -> builder.linearSolver(setting.choice(LinearSolver.values()));
            case "solver.kernel" -> builder.kernel(setting.choice(Kernel.values()));
            case "solver.projection" -> builder.projection(setting.choice(Projection.values()));
            case "output.times" -> builder.outputTimes(setting.numbers());
            case "output.every" -> builder.outputEvery(setting.positive());
            default -> {}
        }
    }

    private static double readEnd(Setting end) {
        if (end.is("steady")) {
            return Double.POSITIVE_INFINITY;
        }
        if (end.scalar() instanceof String && end.isUnknownWord()) {
            throw end.mistyped("a number, or \"steady\"");
        }
        return end.positive();
    }

    private static Set<Format> readFormats(Setting output) {
        Setting given = output.find("formats");
        Set<Format> formats = given == null ? EnumSet.of(Format.VTK, Format.REPORT) : EnumSet.noneOf(Format.class);
        for (Setting format : given == null ? List.<Setting>of() : given.list()) {
            formats.add(format.choice(Format.values()));
        }
        return Collections.unmodifiableSet(formats);
    }
}
