package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.MeshWork;
import org.crossdiff.mesh.Block.Kind;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolidMeshTest {
    private static final Mixture PAIR =
            Mixture.of("A", "B").diffusivity("A", "B", 1).build();
    private static final Field PLANE = (x, y, z, t) -> 0.1 + 0.3 * x + 0.2 * y + 0.1 * z;

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(Kind.class)
    void anyElementsKeepTheirVolumeAndAPlane(Kind kind) throws IOException {
        for (int seed = 0; seed < 6; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            boolean hasHoles = seed % 2 == 1;
            boolean[] isKept = new boolean[64];
            IntStream.range(0, 64).forEach(cube -> isKept[cube] = !hasHoles || random.nextInt(4) > 0);
            Block block = new Block(4, kind, 0.1 * Math.floorDiv(seed, 2), seed, cube -> isKept[cube]);
            UnstructuredMesh mesh = block.read(folder);
            assertTrue(mesh.quality().worstOrthogonality() < 1e-6, mesh.notices()::toString);
            if (!hasHoles || seed == 1) {
                assertEquals(IntStream.range(0, 64).filter(cube -> isKept[cube]).count() / 64.0, volume(mesh), 1e-13);
            }
            requirePlane(mesh, PLANE);
        }
    }

    @Test
    void cubesGetTheSevenPointStencil() throws IOException {
        UnstructuredMesh mesh = new Block(4, Kind.HEXAHEDRA, 0).read(folder);
        assertEquals(125, mesh.cellCount());
        assertEquals(3 * 4 * 25, mesh.geometry().faces().from().length);
        assertEquals(1.0 / 64, mesh.volume(mesh.cellAt(0.55, 0.45, 0.6)), 1e-16);
    }

    /** In a convex domain, a cell is what is nearest to its centre. */
    @Test
    void aPointBelongsToTheNearestCentre() throws IOException {
        UnstructuredMesh mesh = new Block(4, Kind.TETRAHEDRA, 0.2).read(folder);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 500; trial++) {
            double[] point = random.doubles(3).toArray();
            assertEquals(
                    IntStream.range(0, mesh.cellCount())
                            .boxed()
                            .min(Comparator.comparingDouble(cell -> IntStream.range(0, 3)
                                    .mapToDouble(axis -> Math.pow(mesh.centre(cell, axis) - point[axis], 2))
                                    .sum()))
                            .orElseThrow(),
                    mesh.cellAt(point));
        }
        assertEquals(-1, mesh.cellAt(1.1, 0.5, 0.5));
    }

    @Test
    void thinLayersFarFromTheOriginKeepAPlane() throws IOException {
        Block block = new Block(6, Kind.PRISMS, 0);
        for (double[] node : block.nodes) {
            node[0] = 1000 + node[0] + 0.7 * node[1] + 0.05 * Math.sin(9 * node[1]);
            node[2] = Math.pow(node[2], 5);
        }
        UnstructuredMesh mesh = block.read(folder);
        assertEquals(1, volume(mesh), 1e-10);
        requirePlane(mesh, (x, y, z, t) -> PLANE.at(x - 1000, y, z, t));
    }

    @Test
    void aKinkAtAnInterfaceIsExactThoughNodesComeClose() throws IOException {
        Block block = new Block(4, Kind.TETRAHEDRA, 0.15);
        block.nodes.stream().filter(node -> Math.abs(node[0] - 0.25) < 0.05).forEach(node -> node[0] = 0.49);
        UnstructuredMesh mesh = block.read(folder, Material.porous("near", 0.5, 1), Material.porous("far", 0.1, 5));
        assertTrue(mesh.notices().toString().contains("on walls and interfaces"));
        try (Simulation simulation = across(mesh).build()) {
            State last = simulation.run();
            assertEquals(1 / (0.5 / 0.5 + 0.5 / 0.02), last.flow("right", "A"), 1e-10);
            assertEquals(0.3, last.mass("A") + last.mass("B"), 1e-13);
            assertEquals(1 / 26.0, simulation.effectiveTransport().orElseThrow().relativeDiffusivity(), 1e-9);
        }
    }

    @Test
    void aSolidLeavesItsSurfaceAsBoundary() throws IOException {
        UnstructuredMesh mesh = new Block(4, Kind.PYRAMIDS, 0.1).read(folder, Material.solid("far"));
        assertEquals(List.of("left"), mesh.boundaryNames());
        try (Simulation simulation = steady(mesh)
                .boundary(fixed("left", Field.constant(1)))
                .boundary(fixed("face", Field.constant(0)).on("far"))
                .build()) {
            assertEquals(2, simulation.run().flow("face", "A"), 1e-9);
        }
    }

    @Test
    void cubesThatShareOnlyAnEdgeExchangeNothing() throws IOException {
        UnstructuredMesh mesh = new Block(2, Kind.HEXAHEDRA, 0, 1, cube -> cube == 0 || cube == 3).read(folder);
        assertEquals(16, mesh.cellCount());
        try (Simulation simulation = across(mesh).build()) {
            assertEquals(0, simulation.run().flow("right", "A"), 1e-12);
        }
    }

    @Test
    void theErrorIsOfSecondOrder() throws IOException {
        assertEquals(2, Math.log(heatError(6) / heatError(18)) / Math.log(3), 0.4);
    }

    @Test
    void startsThatSumToOneStillDoAndKeepTheirAmounts() throws IOException {
        Mixture three = Mixture.of("A", "B", "C")
                .friction("A", "B", 1)
                .friction("A", "C", 1)
                .friction("B", "C", 1)
                .build();
        for (int side : new int[] {8, 28}) {
            try (Simulation simulation = Simulation.builder(three, new Block(side, Kind.HEXAHEDRA, 0.2).read(folder))
                    .initial("A", (x, y, z, t) -> y + z < 0.7 ? x * x : 0)
                    .initial("B", (x, y, z, t) -> y + z < 0.7 ? 0 : x * x)
                    .initial("C", (x, y, z, t) -> 1 - x * x)
                    .untilSteady()
                    .build()) {
                assertEquals(0.245 / 3, simulation.state().mass("A"), 3e-4);
            }
        }
    }

    @Test
    void neitherThreadsNorTheFilesOrderChangeABit() throws IOException {
        Block block = new Block(14, Kind.TETRAHEDRA, 0.2);
        UnstructuredMesh one = UnstructuredMesh.readGmsh(block.write(folder), List.of(), new MeshWork(1, stage -> {}));
        block.elements.addAll(List.copyOf(block.elements.subList(0, 50)));
        Collections.shuffle(block.elements, new Random(1));
        UnstructuredMesh other =
                UnstructuredMesh.readGmsh(block.write(folder), List.of(), new MeshWork(3, stage -> {}));
        assertArrayEquals(one.geometry().volumes(), other.geometry().volumes());
        assertArrayEquals(
                one.geometry().faces().area(), other.geometry().faces().area());
    }

    @Test
    void aMirroredMeshIsTurned() throws IOException {
        Block block = new Block(2, Kind.PRISMS, 0);
        block.nodes.forEach(node -> node[1] = -node[1]);
        assertEquals(1, volume(block.read(folder)), 1e-14);
    }

    @Test
    void whatCannotBeAMeshIsRefusedWithItsNumbers() {
        refused("element 2 is inverted", block -> {
            int[] element = block.elements.get(1);
            int first = element[2];
            element[2] = element[3];
            element[3] = first;
        });
        refused("inverted", block -> block.nodes.get(31)[0] = 0.7);
        refused("417 are not manifold", block -> {
            int[] extra = block.elements.get(0).clone();
            extra[3] = block.nodes.size();
            block.nodes.add(new double[] {0.2, 0.05, 0.02});
            block.elements.add(extra);
        });
        refused("417 are overlapping", block -> {
            int first = block.nodes.size();
            block.nodes.addAll(List.of(
                    new double[] {0.3, 0.3, 0.3},
                    new double[] {0.6, 0.3, 0.3},
                    new double[] {0.3, 0.6, 0.3},
                    new double[] {0.3, 0.3, 0.6}));
            block.elements.add(new int[] {4, 3, first, first + 1, first + 2, first + 3});
        });
    }

    @Test
    void volumesThatTouchWithoutSharingNodesGetANotice() throws IOException {
        Block block = new Block(2, Kind.HEXAHEDRA, 0);
        int count = block.nodes.size();
        block.nodes.addAll(List.copyOf(block.nodes));
        block.elements.stream()
                .filter(element -> element[1] % 2 == 0)
                .forEach(element -> IntStream.range(2, element.length).forEach(at -> element[at] += count));
        assertTrue(block.read(folder).notices().toString().contains("touch without sharing"));
    }

    private void refused(String phrase, Consumer<Block> damage) {
        Block block = new Block(4, Kind.TETRAHEDRA, 0);
        damage.accept(block);
        String message = assertThrows(InvalidInputException.class, () -> block.read(folder))
                .getMessage();
        assertTrue(message.contains(phrase), message);
    }

    private double heatError(int side) throws IOException {
        UnstructuredMesh mesh = new Block(side, Kind.TETRAHEDRA, 0.2).read(folder);
        Field mode = (x, y, z, t) -> 0.5
                + 0.4
                        * Math.cos(Math.PI * x)
                        * Math.cos(Math.PI * y)
                        * Math.cos(Math.PI * z)
                        / Math.pow(1 + 0.03 * Math.PI * Math.PI, t / 0.01);
        try (Simulation simulation = Simulation.builder(PAIR, mesh)
                .initial("A", mode)
                .step(0.01)
                .end(0.03)
                .build()) {
            double[] found = simulation.run().fractions("A");
            return IntStream.range(0, found.length)
                    .mapToDouble(cell -> mesh.volume(cell) * Math.abs(found[cell] - at(mode, mesh, cell, 0.03)))
                    .sum();
        }
    }

    private static void requirePlane(Mesh mesh, Field plane) {
        try (Simulation simulation = steady(mesh)
                .boundary(fixed("all", plane).where((x, y, z) -> true))
                .build()) {
            assertArrayEquals(
                    IntStream.range(0, mesh.cellCount())
                            .mapToDouble(cell -> at(plane, mesh, cell, 0))
                            .toArray(),
                    simulation.run().fractions("A"),
                    1e-9);
        }
    }

    private static double at(Field field, Mesh mesh, int cell, double time) {
        return field.at(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2), time);
    }

    private static Simulation.Builder steady(Mesh mesh) {
        return Simulation.builder(PAIR, mesh).initial("A", 0.5).untilSteady();
    }

    private static Simulation.Builder across(Mesh mesh) {
        return steady(mesh).boundary(fixed("left", Field.constant(1))).boundary(fixed("right", Field.constant(0)));
    }

    private static Boundary fixed(String name, Field a) {
        return Boundary.fractions(name, Map.of("A", a));
    }

    private static double volume(Mesh mesh) {
        return IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::volume).sum();
    }
}
