package org.crossdiff.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.crossdiff.cli.casefile.BoundaryCover;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.cli.input.MeshProgress;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.MeshQuality;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The check command. It builds the simulation as a run would, so it refuses all that a run refuses before it starts. */
@Command(name = "check", description = "Validate a case and describe it, without solving.")
@SuppressWarnings("NullAway.Init")
public final class CheckCommand implements Callable<Integer> {
    private static final int MAX_RANKS = 65_536;

    /** Up to here, a case that is planned for ranks is built on one as well, if it fits. */
    private static final long MOST_CELLS_BUILT = 1_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CASE.toml", description = "The case file.")
    private Path file;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the case. Repeatable.")
    private List<String> sets = new ArrayList<>();

    @Option(names = "--ranks", paramLabel = "N", description = "Plan a run on N ranks, without allocating it.")
    private int ranks = 1;

    @Override
    public Integer call() {
        if (ranks < 1 || ranks > MAX_RANKS) {
            throw new UserError("--ranks is " + ranks + "; give a number from 1 to " + MAX_RANKS);
        }
        if (ranks == 1) {
            check(CaseFile.read(file, sets, Ranks.ONE, MeshProgress.onAllThreads()));
            return 0;
        }
        Case input = CaseFile.read(file, sets, Ranks.planned(0, ranks), MeshProgress.onAllThreads());
        RankPlan plan = new RankPlan(input, ranks);
        Case whole = input.mesh().totalCells() <= MOST_CELLS_BUILT ? CaseFile.read(file, sets) : null;
        if (whole != null && whole.bytesNeeded(whole.builder()) <= Memory.heap()) {
            check(whole);
            spec.commandLine().getOut().println();
        } else {
            input.notices().forEach(notice -> spec.commandLine().getErr().println("note: " + notice));
            spec.commandLine()
                    .getOut()
                    .println(file + " fits; its values in the cells and on the faces are checked when it runs");
            describe(input.mesh());
            print("time", "%s", time(input));
            print("frames", "%s", input.frames());
        }
        print("ranks", plan.describe());
        return 0;
    }

    private void describe(Mesh mesh) {
        if (mesh instanceof Grid grid) {
            describe(grid);
        } else if (mesh instanceof UnstructuredMesh cells) {
            describe(cells);
        }
    }

    private void check(Case input) {
        Simulation.Builder builder = input.builder();
        try (Simulation simulation = input.build(builder)) {
            for (List<String> notices : List.of(input.notices(), simulation.notices())) {
                notices.forEach(notice -> spec.commandLine().getErr().println("note: " + notice));
            }
            spec.commandLine().getOut().println(file + " is valid");
            describe(input.mesh());
            print("labels", MediumSummary.labels(input.space()));
            print("materials", MediumSummary.materials(input.space(), simulation.state()));
            print("parts", MediumSummary.parts(input.space(), simulation.connectedParts()));
            print("boundaries", "%s", boundaries(input));
            for (BoundaryCover cover : input.boundaryCovers()) {
                print("", "%s: %s, area %.6g", cover.name(), BoundaryCover.count(cover.faces()), cover.area());
            }
            input.flow().ifPresent(flow -> print("flow", "%s", flow(flow, simulation.state())));
            print("time", "%s", time(input));
            print("frames", "%s", input.frames());
            print(
                    "memory",
                    "%s needed, of a heap of %s",
                    Memory.describe(input.bytesNeeded(builder)),
                    Memory.describe(Memory.heap()));
            print(
                    "kernel",
                    "%s; threads: %d",
                    simulation.kernel().name().toLowerCase(Locale.ROOT),
                    simulation.threads());
            input.mixture().concentration().ifPresent(total -> print("moles", "%.6g in a unit of volume", total));
            describe(input.mixture());
        }
    }

    private void describe(Grid grid) {
        StringJoiner counts = new StringJoiner(" x ");
        double narrowest = Double.POSITIVE_INFINITY;
        double widest = 0;
        double growth = 1;
        for (int axis = 0; axis < grid.dimension(); axis++) {
            counts.add(String.valueOf(grid.cells(axis)));
            double previous = grid.node(axis, 1) - grid.node(axis, 0);
            for (int index = 0; index < grid.cells(axis); index++) {
                double width = grid.node(axis, index + 1) - grid.node(axis, index);
                narrowest = Math.min(narrowest, width);
                widest = Math.max(widest, width);
                growth = Math.max(growth, Math.max(width / previous, previous / width));
                previous = width;
            }
        }
        print(
                "cells",
                "%d: a %s grid of %s",
                grid.totalCells(),
                grid.coordinates().name().toLowerCase(Locale.ROOT),
                counts);
        print(
                "mesh quality",
                "orthogonal; widths %.3g to %.3g; largest ratio of neighbours %.3g",
                narrowest,
                widest,
                growth);
    }

    private void describe(UnstructuredMesh mesh) {
        MeshQuality quality = mesh.quality();
        print("cells", "%d: an unstructured mesh in %dD", mesh.cellCount(), mesh.dimension());
        print(
                "mesh quality",
                "diameters %.3g to %.3g; regularity %.3g; worst orthogonality %.2g degrees",
                quality.smallestCell(),
                quality.size(),
                quality.regularity(),
                quality.worstOrthogonality());
    }

    private void describe(Mixture mixture) {
        List<String> species = mixture.species();
        int width =
                Math.max(12, 2 * species.stream().mapToInt(String::length).max().orElse(0) + 1);
        PrintWriter out = spec.commandLine().getOut();
        List<List<Integer>> varying = mixture.pairLaws().stream()
                .map(law -> List.of(law.second(), law.first()))
                .toList();
        out.printf(Locale.ROOT, "%n%-" + width + "s  %-12s  %s%n", "pair", "diffusivity", "friction");
        for (int i = 0; i < species.size(); i++) {
            for (int j = i + 1; j < species.size(); j++) {
                double friction = mixture.friction(i, j);
                String pair = species.get(i) + "." + species.get(j);
                out.printf(
                        Locale.ROOT,
                        "%-" + width + "s  %-12.5e  %.5e%s%n",
                        pair,
                        1 / friction,
                        friction,
                        varying.contains(List.of(i, j)) ? "  at even fractions; it varies" : "");
            }
        }
    }

    private static String boundaries(Case input) {
        return input.boundaryNames().isEmpty()
                ? "closed"
                : String.join(", ", input.boundaryNames()) + "; walls elsewhere";
    }

    private static String flow(Flow flow, State state) {
        return switch (flow.model()) {
            case GIVEN -> String.format(Locale.ROOT, "given; largest cell Peclet number %.3g", state.largestPeclet());
            case STEFAN ->
                "Stefan flow, along the fall of a " + (flow.viscosity().isPresent() ? "pressure" : "potential");
            case DUSTY_GAS -> "dusty gas; amounts are volumes at " + flow.pressure() + " Pa";
        };
    }

    private static String time(Case input) {
        return (Double.isFinite(input.endTime()) ? "to " + input.endTime() : "until steady")
                + (input.step().isPresent() ? ", in steps of " + input.step().getAsDouble() : ", in adaptive steps");
    }

    private void print(String label, List<String> lines) {
        for (int line = 0; line < lines.size(); line++) {
            print(line == 0 ? label : "", "%s", lines.get(line));
        }
    }

    private void print(String label, String format, Object... values) {
        spec.commandLine()
                .getOut()
                .printf(Locale.ROOT, "%-12s  %s%n", label, String.format(Locale.ROOT, format, values));
    }
}
