package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** The benchmarks behind docs/performance.md. The arguments are the checkout, a scratch folder and the parts to run. */
public final class Benchmarks {
    private static final List<String> PARTS = List.of(
            "bandwidth",
            "kernels",
            "runs",
            "threads",
            "sizes",
            "variety",
            "meshes",
            "solids",
            "porous",
            "flow",
            "laws",
            "output",
            "traffic");

    /** It is run only by name, as it needs PETSc and takes minutes. */
    private static final String PETSC = "petsc";

    /** Likewise, as it needs mpirun. */
    private static final String RANKS = "ranks";

    private static final int REPEATS = Integer.getInteger("repeats", 3);
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final String SHORT = "time.end=2e-4";

    private final Path root;
    private final Path scratch;
    private final Path sharp;
    private final Path smooth;

    private Benchmarks(Path root, Path scratch) {
        this.root = root;
        this.scratch = scratch;
        sharp = root.resolve("solver-bench/cases/bench-sharp.toml");
        smooth = root.resolve("solver-bench/cases/bench-smooth.toml");
    }

    public static void main(String[] arguments) throws IOException, InterruptedException, RunnerException {
        List<String> parts = arguments.length > 2 ? List.of(arguments).subList(2, arguments.length) : PARTS;
        if (!parts.stream().allMatch(part -> PARTS.contains(part) || part.equals(PETSC) || part.equals(RANKS))) {
            System.err.println("error: the parts are " + String.join(", ", PARTS) + ", " + RANKS + " and " + PETSC
                    + "; or give sweep alone");
            System.exit(2);
        }
        System.out.println("Java " + Runtime.version() + ", " + CORES + " cores");
        for (String part : parts) {
            System.out.println("\n## " + part);
            new Benchmarks(Path.of(arguments[0]), Path.of(arguments[1])).run(part);
        }
    }

    private void run(String part) throws IOException, InterruptedException, RunnerException {
        switch (part) {
            case "bandwidth" ->
                System.out.printf(
                        Locale.ROOT,
                        "triad: %.1f GB/s on one core, %.1f on %d%n",
                        Bandwidth.gigabytesPerSecond(1),
                        Bandwidth.gigabytesPerSecond(CORES),
                        CORES);
            case "kernels" ->
                new Runner(new OptionsBuilder()
                                .include("Benchmark\\.")
                                .forks(1)
                                .warmupIterations(3)
                                .warmupTime(TimeValue.seconds(1))
                                .measurementIterations(3)
                                .measurementTime(TimeValue.milliseconds(600))
                                .build())
                        .run();
            case "traffic" -> RankTraffic.print();
            case PETSC -> {
                againstPetsc(sharp);
                againstPetsc(smooth, "-smooth");
            }
            default -> comparison(part).print(root.resolve("crossdiff"), scratch.resolve("out"), REPEATS);
        }
    }

    /** The baseline runs once between two runs of crossdiff. */
    private void againstPetsc(Path file, String... flags) throws IOException, InterruptedException {
        baseline(Stream.of("-n", "256", "-steps", "1"));
        List<String> words = List.of(file.toString());
        double before = WholeRun.of(root.resolve("crossdiff"), scratch.resolve("out"), words)
                .seconds();
        double theirs = baseline(Stream.of(flags));
        double ours = (before
                        + WholeRun.of(root.resolve("crossdiff"), scratch.resolve("out"), words)
                                .seconds())
                / 2;
        System.out.printf(
                Locale.ROOT,
                "%s: baseline %.1f s, crossdiff %.1f s, ratio %.1f%n",
                file.getFileName(),
                theirs,
                ours,
                theirs / ours);
    }

    /** Returns its seconds. The first run builds it. */
    private double baseline(Stream<String> flags) throws IOException, InterruptedException {
        Stream<String> program =
                Stream.of(root.resolve("solver-bench/baseline/run").toString());
        ProcessBuilder builder =
                new ProcessBuilder(Stream.concat(program, flags).toList());
        long start = System.nanoTime();
        if (builder.inheritIO()
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException("the baseline failed; it needs PETSc and MPI, which on Debian are in petsc-dev");
        }
        return (System.nanoTime() - start) * 1e-9;
    }

    private TimingTable comparison(String part) throws IOException {
        TimingTable table = new TimingTable();
        return switch (part) {
            case "runs" ->
                table.add("bench-sharp", sharp)
                        .add("bench-smooth", smooth)
                        .add("70 x 70 example", root.resolve("examples/paper-2d.toml"));
            case "threads" -> threads(table);
            case "sizes" -> sizes(table);
            case RANKS -> ranks(table);
            case "variety" -> variety(table);
            case "meshes" -> meshes(table);
            case "solids" -> SolidRuns.add(table, smooth, scratch);
            case "porous" ->
                PorousRuns.add(table.add("bench-sharp", sharp), root.resolve("solver-bench/cases"), scratch);
            case "flow" -> FlowRuns.add(table, root.resolve("solver-bench/cases"), scratch);
            case "laws" -> LawRuns.add(table, root.resolve("solver-bench/cases"), scratch);
            default ->
                table.add("no fields", sharp)
                        .add("ten VTK frames", sharp, "output.formats=[\"vtk\"]", "output.every=6e-5");
        };
    }

    private TimingTable threads(TimingTable table) {
        for (int threads = CORES; threads >= 1; threads /= 2) {
            table.add(threads + " threads", sharp, "--threads=" + threads);
        }
        return table;
    }

    private TimingTable ranks(TimingTable table) throws IOException {
        String onRanks = WholeRun.RANKS + CORES;
        String image = "mesh.image='" + new Grains(256, 256, 8, 0.4).writeNpy(scratch.resolve("256.npy")) + "'";
        Path porous = root.resolve("solver-bench/cases/porous.toml");
        return table.add("3000², threads", sharp, SHORT, "mesh.cells=[3000,3000]")
                .add("3000², ranks", sharp, SHORT, "mesh.cells=[3000,3000]", onRanks)
                .add("208³, threads", sharp, SHORT, "mesh.cells=[208,208,208]")
                .add("208³, ranks", sharp, SHORT, "mesh.cells=[208,208,208]", onRanks)
                .add("grains, 256³, threads", porous, image)
                .add("grains, 256³, ranks", porous, image, onRanks);
    }

    /** Stops at the size that the heap, which is sized as the command's is, can hold. */
    private TimingTable sizes(TimingTable table) {
        for (long side : new long[] {1024, 512, 2048, 3240, 4096}) {
            if (400 * side * side < Runtime.getRuntime().maxMemory()) {
                table.add(side + "²", sharp, SHORT, "mesh.cells=[" + side + "," + side + "]");
            }
        }
        return table;
    }

    private TimingTable variety(TimingTable table) throws IOException {
        String nodes = IntStream.rangeClosed(0, 1024)
                .mapToObj(i -> Double.toString((Math.pow(10, i / 1024.0) - 1) / 9))
                .collect(Collectors.joining(",", "[", "]"));
        Path graded = Files.writeString(
                scratch.resolve("graded.toml"),
                Files.readString(sharp).replace("cells = [1024, 1024]", "x = " + nodes + "\ny = " + nodes));
        table.add("1024²", sharp, SHORT)
                .add("1021 x 1031", sharp, SHORT, "mesh.cells=[1021,1031]")
                .add("4096 x 256", sharp, SHORT, "mesh.cells=[4096,256]")
                .add("graded tenfold", graded, SHORT)
                .add("periodic", sharp, SHORT, "mesh.periodic=[\"x\",\"y\"]")
                .add("friction 0.2, 1, 0.1", sharp, SHORT, "friction.A.B=0.2", "friction.A.C=1", "friction.B.C=0.1")
                .add("102³", sharp, "mesh.cells=[102,102,102]", "time.step=1e-4", "time.end=2e-3")
                .add(
                        "hard steps, 300²",
                        root.resolve("examples/paper-2d.toml"),
                        "mesh.cells=[300,300]",
                        "friction.A.B=0.01",
                        "friction.B.C=10",
                        "time.end=1e-4",
                        "output.formats=[]")
                .add("BiCGstab", sharp, SHORT, "solver.linear=bicgstab");
        for (int species : new int[] {4, 5, 8}) {
            table.add(species + " species", manySpecies(species));
        }
        return table.add(
                "line of 10,000, 50,000 steps",
                root.resolve("examples/paper-1d-sharp.toml"),
                "mesh.cells=[10000]",
                "output.formats=[]");
    }

    /** Writes a case in which each species but the last has a square of its own. */
    private Path manySpecies(int species) throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add(IntStream.range(0, species)
                .mapToObj(i -> "\"S" + i + "\"")
                .collect(Collectors.joining(",", "species = [", "]")));
        for (int i = 0; i < species; i++) {
            for (int j = 0; j < i; j++) {
                lines.add("friction.S" + i + ".S" + j + " = " + 0.1 * (1 + (7 * (i - 1) + 3 * j) % 19));
            }
            lines.add("initial.S" + i
                    + (i == species - 1
                            ? " = \"rest\""
                            : " = \"0.01 + 0.9*(abs(x - " + (i + 0.5) / (species - 1) + ") < " + 0.4 / (species - 1)
                                    + ")*(abs(y - 0.5) < 0.25)\""));
        }
        lines.addAll(List.of(
                "mesh.cells = [1024, 1024]",
                SHORT,
                "time.step = 1e-5",
                "solver.tolerance = 1e-9",
                "output.formats = []"));
        return Files.write(scratch.resolve(species + "-species.toml"), lines);
    }

    private TimingTable meshes(TimingTable table) throws IOException {
        TriangleMeshes.write(scratch.resolve("square.msh"), 1024 * 1024, 1);
        for (Path file : List.of(sharp, smooth)) {
            String name = String.valueOf(file.getFileName());
            Path onMesh = Files.writeString(
                    scratch.resolve(name),
                    Files.readString(file).replace("cells = [1024, 1024]", "file = \"square.msh\""));
            table.add(name + ", grid", file).add(name + ", Voronoi cells", onMesh);
        }
        return table;
    }
}
