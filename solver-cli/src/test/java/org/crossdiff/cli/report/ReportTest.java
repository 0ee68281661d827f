package org.crossdiff.cli.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final List<String> PAIR = List.of("A", "B");
    private static final Grid SMALL = Grid.uniform(5, 4);

    @TempDir
    Path folder;

    @Test
    void namesStayText() throws IOException {
        String name = "</script><b>&\"é\n/*DATA*/,";
        List<String> species = List.of(name, "B");
        FakeRun.writeHistory(folder, species, 1);
        Report.start(new OutputFolder(folder), Share.whole(SMALL), MaterialCells.NONE, species, FlowFields.NONE)
                .write(ramp(1), FakeRun.outcome(name));
        String page = Files.readString(folder.resolve("report.html"));
        assertFalse(page.contains("<b>"));
        assertTrue(page.contains("\\u003c/script\\u003e\\u003cb\\u003e\\u0026\\u0022\\u00e9\\u000a/*DATA*/,"));
    }

    @Test
    void resumingGivesTheSamePageWhereverTheFramesWereCut() throws IOException {
        FakeRun.writeHistory(folder, PAIR, 4);
        String unbroken = finish(
                Report.start(new OutputFolder(folder), Share.whole(SMALL), MaterialCells.NONE, PAIR, FlowFields.NONE),
                0);
        Path frames = folder.resolve("report.frames");
        byte[] stored = Files.readAllBytes(frames);
        for (int length = 0; length <= stored.length; length += 13) {
            Files.write(frames, Arrays.copyOf(stored, length));
            assertEquals(
                    unbroken,
                    finish(
                            Report.resume(
                                    new OutputFolder(folder),
                                    Share.whole(SMALL),
                                    MaterialCells.NONE,
                                    PAIR,
                                    FlowFields.NONE,
                                    4),
                            0));
        }
        assertEquals(
                unbroken,
                finish(
                        Report.resume(
                                new OutputFolder(folder),
                                Share.whole(SMALL),
                                MaterialCells.NONE,
                                PAIR,
                                FlowFields.NONE,
                                2),
                        3));
        stored[stored.length / 2] ^= 1;
        Files.write(frames, stored);
        assertEquals(
                unbroken,
                finish(
                        Report.resume(
                                new OutputFolder(folder),
                                Share.whole(SMALL),
                                MaterialCells.NONE,
                                PAIR,
                                FlowFields.NONE,
                                4),
                        0));
    }

    @Test
    void thePageStaysSmallWithManyFramesOfNoise() throws IOException {
        List<String> species = IntStream.range(0, 12).mapToObj(i -> "S" + i).toList();
        SplittableRandom random = new SplittableRandom(1);
        FakeRun.writeHistory(folder, species, 20_000);
        Report report = Report.start(
                new OutputFolder(folder),
                Share.whole(Grid.uniform(20, 20)),
                MaterialCells.NONE,
                species,
                FlowFields.NONE);
        for (int step = 0; step < 20_000; step += 40) {
            report.frame(FakeRun.state(step, (s, cell) -> random.nextDouble()));
        }
        report.write(ramp(20_000), FakeRun.outcome(""));
        assertTrue(Files.size(folder.resolve("report.frames")) > 4_000_000);
        assertTrue(Files.size(folder.resolve("report.html")) < 3_200_000);
        assertTrue(Files.readString(folder.resolve("report.html")).contains("\"framesLeftOut\":true"));
    }

    @Test
    void framesOfAnyMeshAreBounded() {
        for (Grid grid : List.of(Grid.uniform(4096, 4096), Grid.uniform(300, 300, 300), Grid.uniform(100_000, 3))) {
            for (int species : new int[] {2, 12, 64}) {
                assertTrue(View.of(Share.whole(grid), species).size() * species <= View.VALUES_PER_FRAME);
            }
        }
    }

    @Test
    void aFrameUnpacksToItsValues() throws IOException {
        double[] values = new SplittableRandom(2).doubles(SMALL.cellCount()).toArray();
        ByteBuffer frame = ByteBuffer.wrap(PackedFrame.encode(
                FakeRun.state(3, (s, cell) -> values[cell]),
                View.of(Share.whole(SMALL), 1),
                new ShownFields(SMALL, List.of("A"), FlowFields.NONE)));
        assertEquals(3, frame.getDouble());
        assertEquals(0.375, frame.getDouble());
        double low = frame.getDouble();
        double high = frame.getDouble();
        byte[] levels = inflate(Arrays.copyOfRange(frame.array(), frame.position(), frame.limit()));
        int upper = 0;
        int lower = 0;
        for (int cell = 0; cell < values.length; cell++) {
            upper = (upper + levels[cell]) & 255;
            lower = (lower + levels[values.length + cell]) & 255;
            assertEquals(values[cell], low + (high - low) * (256 * upper + lower) / 65535, 1e-5);
        }
    }

    @Test
    void blocksAreVolumeAverages() {
        Grid rings = Grid.graded(new double[] {0, 1, 2, 9, 10}, new double[] {0, 1, 4})
                .withCoordinates(Coordinates.CYLINDRICAL);
        double[] blocks = sample(new BlockView(Share.whole(rings), 4), ramp(0));
        assertArrayEquals(new double[] {0.75, (2 * 77 + 3 * 19) / 96.0, 4.75, (6 * 77 + 7 * 19) / 96.0}, blocks, 1e-14);
    }

    @Test
    void aLongProfileKeepsItsPositions() throws IOException {
        Grid line = Grid.graded(
                IntStream.rangeClosed(0, 5000).mapToDouble(i -> 1e-6 * i * i).toArray());
        View view = new ProfileView(line);
        assertTrue(view.size() <= 1000);
        double[] sampled = sample(view, FakeRun.state(0, (s, cell) -> line.centre(cell, 0)));
        assertArrayEquals(sampled, numbers(view.describe(), "positions"), 1e-12);
    }

    @Test
    void pixelsFollowConcaveCellsAndLeaveTheRestEmpty() throws IOException {
        double[][] points = {{0, 2, 2, 1, 1, 0, 2}, {0, 0, 1, 1, 2, 2, 2}};
        Shapes ellAndTriangle = new Shapes(points, new int[] {0, 6, 9}, new int[] {0, 1, 2, 3, 4, 5, 3, 2, 6});
        double[] runs = numbers(new RasterView(ellAndTriangle, cell -> true, 100).describe(), "runs");
        double[] areas = new double[3];
        for (int i = 0, owner = 0; i < runs.length; i += 2) {
            owner += (int) runs[i];
            areas[owner + 1] += 4 * runs[i + 1] / (720 * 720);
        }
        assertArrayEquals(new double[] {0.5, 3, 0.5}, areas, 0.005);
    }

    @Test
    void aGroupOfStepsShowsItsWorstBalanceAndMostIterations() throws IOException {
        StringBuilder table = new StringBuilder("time,newton_iterations,linear_iterations,relative_entropy,"
                + "mass_A,mass_B,flow_in.A,flow_in.B,outflow_in.A,outflow_in.B,reacted_A,reacted_B\n");
        for (int step = 0; step <= 9000; step++) {
            int leak = step == 4321 ? 4 : 0;
            table.append(step + "," + (1 + leak) + ",3,1," + (10 - leak + 2 * step) + "," + (30 - 2 * step) + ",7,7,"
                    + step + "," + -step + "," + 3 * step + "," + -3 * step + "\n");
        }
        Path file = Files.writeString(folder.resolve("history.csv"), table + "9001,1,3");
        double[] points = numbers(Series.history(file, 2, new long[] {9000}), "values");
        assertTrue(points.length / 6 < 1100);
        assertEquals(9000, points[points.length - 6]);
        assertEquals(
                5,
                IntStream.range(0, points.length / 6)
                        .mapToDouble(i -> points[6 * i + 2])
                        .max()
                        .orElse(0));
        assertEquals(
                -0.1,
                IntStream.range(0, points.length / 6)
                        .mapToDouble(i -> points[6 * i + 4])
                        .sum());
        assertTrue(IntStream.range(0, points.length / 6).allMatch(i -> points[6 * i + 5] == 0));
    }

    @Test
    void thinnedProbesKeepTheStepsOfTheFrames() throws IOException {
        Path file = Files.write(
                folder.resolve("probes.csv"),
                IntStream.rangeClosed(-1, 9000)
                        .mapToObj(step -> step < 0 ? "time,p.A,p.B" : step + ",0,1")
                        .toList());
        double[] points = numbers(Series.probes(file, PAIR, new long[] {0, 4321, 4322, 9000}), "values");
        assertTrue(points.length / 3 < 1100);
        assertEquals(
                3,
                Arrays.stream(points)
                        .filter(t -> t == 4321 || t == 4322 || t == 9000)
                        .count());
    }

    @Test
    void theFacesOfABlockShareAMark() throws IOException {
        Grid grid = Grid.uniform(768, 768);
        Boundary lowerLeft = Boundary.outflow("exit").where((x, y, z) -> x == 0 && y < 0.5);
        PageData marks =
                BoundaryMarks.describe(Share.whole(grid), 3, List.of("exit"), Contacts.find(grid, List.of(lowerLeft)));
        assertArrayEquals(
                IntStream.range(0, 192).mapToDouble(row -> row == 0 ? 0 : 384).toArray(), numbers(marks, "marks"));
    }

    private String finish(Report report, int firstStep) throws IOException {
        for (int step = firstStep; step <= 4; step++) {
            report.frame(ramp(step));
        }
        report.write(ramp(4), FakeRun.outcome(""));
        return Files.readString(folder.resolve("report.html"));
    }

    private static State ramp(int step) {
        return FakeRun.state(step, (species, cell) -> cell + step * species);
    }

    private static double[] sample(View view, State state) {
        double[] values = new double[view.size()];
        view.sample(cell -> state.fraction(0, cell), values);
        return values;
    }

    private static double[] numbers(PageData data, String key) throws IOException {
        String json = data.toString();
        int start = json.indexOf('"' + key + "\":\"") + key.length() + 4;
        byte[] bytes = inflate(Base64.getDecoder().decode(json.substring(start, json.indexOf('"', start))));
        double[] numbers = new double[bytes.length / Double.BYTES];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(numbers);
        return numbers;
    }

    private static byte[] inflate(byte[] packed) throws IOException {
        try (InflaterInputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            return in.readAllBytes();
        }
    }
}
