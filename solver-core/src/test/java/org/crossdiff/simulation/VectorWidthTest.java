package org.crossdiff.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import jdk.incubator.vector.DoubleVector;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.lanes.WarmUp;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.UsualRoutines;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each width of vector that this processor has, in a JVM of its own, gives the bits of the scalar kernels, before and after its loops are compiled. */
class VectorWidthTest {
    @ParameterizedTest
    @CsvSource({"128, true, true", "256, true, true", "512, true, true", "128, true, false", "256, false, false"})
    void givesTheScalarBits(int bits, boolean eager, boolean onIntrinsics) throws IOException, InterruptedException {
        assumeTrue(bits <= DoubleVector.SPECIES_PREFERRED.vectorBitSize());
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> (eager && flag.startsWith("-XX:"))
                        || flag.startsWith(onIntrinsics ? "--add-" : "--add-modules"))
                .toList());
        command.add("-Dcrossdiff.eagerCompiler=" + eager);
        command.add("-XX:MaxVectorSize=" + bits / Byte.SIZE);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), VectorWidthTest.class.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        List<Integer> scalar = digest(Kernel.SCALAR);
        assertTrue(output.contains(bits + " bits: " + scalar + ", compiled: " + scalar), output);
    }

    public static void main(String[] arguments) throws IOException {
        List<Integer> atFirst = digest(Kernel.VECTOR);
        WarmUp.add(() -> UsualRoutines.of(
                new Unknowns(3), Interior.of(Share.whole(Grid.uniform(2, 2)), MaterialMap.NONE), false));
        WarmUp.add(() -> UsualRoutines.of(
                new Unknowns(3), Interior.of(Share.whole(Cases.honeycomb(2, 1)), MaterialMap.NONE), false));
        WarmUp.await();
        System.out.println(DoubleVector.SPECIES_PREFERRED.vectorBitSize() + " bits: " + atFirst + ", compiled: "
                + digest(Kernel.VECTOR));
    }

    private static List<Integer> digest(Kernel kernel) throws IOException {
        List<Simulation.Builder> runs = List.of(
                Cases.hills(Cases.published(), Grid.uniform(67, 21), true),
                Cases.hills(Cases.published(), Cases.honeycomb(14, 1), false)
                        .boundary(Boundary.fractions("right", Map.of("A", Field.constant(0.5), "B", Field.constant(0))))
                        .reaction(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(3))));
        List<Integer> digests = new ArrayList<>();
        for (Simulation.Builder run : runs) {
            try (Simulation simulation =
                    run.step(2e-3).end(6e-3).order(2).kernel(kernel).build()) {
                ByteArrayOutputStream saved = new ByteArrayOutputStream();
                simulation.run();
                simulation.save(saved);
                digests.add(Arrays.hashCode(saved.toByteArray()));
            }
        }
        return digests;
    }
}
