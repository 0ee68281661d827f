package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
    private static final String K = "parameters.k";
    private static final String A = "parameters.a";

    @TempDir
    Path folder;

    private Studies studies;

    @BeforeEach
    void open() {
        studies = new Studies(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-4", "1", "60"})
    void exactDataGiveTheirParametersFromAfar(String start) throws IOException {
        studies.call("fit", Studies.DECAY, "--data", decay(0), "--vary", K + "=" + start, "--vary", A)
                .expect(0, "converged");
        assertEquals(2, found(K, "value"), 1e-6);
        assertEquals(0.6, found(A, "value"), 1e-7);
        assertArrayEquals(studies.column("out/fit.csv", "measured"), studies.column("out/fit.csv", "fitted"), 1e-7);
    }

    /** The model is linear in a, so the textbook's formulas hold exactly. */
    @Test
    void aWeightedFitHasTheValueAndErrorOfLinearRegression() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder table = new StringBuilder("t,A,A_sd\n");
        double[] sums = new double[3];
        for (int step = 1; step <= 20; step++) {
            double deviation = 0.001 * step;
            double shape = Math.pow(1.05, -step) / deviation;
            double value = 0.6 * shape + random.nextGaussian();
            table.append(0.05 * step + "," + value * deviation + "," + deviation + "\n");
            sums[0] += shape * shape;
            sums[1] += shape * value;
            sums[2] += value * value;
        }
        studies.call("fit", Studies.DECAY, "--data", studies.write("data.csv", table.toString()), "--vary", A)
                .expect(0);
        assertEquals(sums[1] / sums[0], found(A, "value"), 1e-7);
        assertEquals(
                1,
                Math.sqrt((sums[2] - sums[1] * sums[1] / sums[0]) / 19 / sums[0]) / found(A, "standard_error"),
                1e-4);
    }

    @Test
    void aBoundHoldsAndIsNamed() throws IOException {
        studies.call("fit", Studies.DECAY, "--data", decay(1e-3), "--vary", K, "--vary", A, "--bounds", K + "=:1.5")
                .expect(0, "stopped at its bound");
        assertEquals(1.5, found(K, "value"));
        assertTrue(found(A, "standard_error") > 0);
    }

    @Test
    void aProductOfTwoParametersCannotTellThemApart() throws IOException {
        studies.call("fit", Studies.DECAY, "--data", decay(1e-3), "--vary", K, "--vary", "parameters.m", "--vary", A)
                .expect(3, "cannot tell parameters.k and parameters.m apart");
        assertEquals(2, found(K, "value") * found("parameters.m", "value"), 0.02);
        assertEquals(0.6, found(A, "value"), 4 * found(A, "standard_error"));
        studies.call("fit", Studies.DECAY, "--data", decay(1e-3), "--vary", "diffusivity.B.A", "--overwrite")
                .expect(3, "no effect");
    }

    @Test
    void aSteadyProfileGivesItsRate() throws IOException {
        Path profile = studies.write(
                "profile.csv",
                IntStream.rangeClosed(0, 10)
                        .mapToObj(k -> k / 10.0 + "," + Math.cosh(0.3 * k) / Math.cosh(3))
                        .collect(Collectors.joining("\n", "x,A\n", "\n")));
        studies.call("fit", Studies.SLAB, "--data", profile, "--vary=reaction.1.rate", "--set=mesh.cells=[400]")
                .expect(0);
        assertEquals(9, found("reaction.1.rate", "value"), 1e-3);
    }

    @Test
    void aProfileAtATimeJoinsASeries() throws IOException {
        Path profile = studies.write("profile.csv", "time,x,A\n0.5,0.3," + 0.6 * Math.pow(1.1, -10) + "\n");
        Path series =
                studies.write("series.csv", "time,mass_A,weather\n1," + 0.6 * Math.pow(1.1, -20) + ",3\n0.2,,4\n");
        studies.call("fit", Studies.DECAY, "--data", profile, "--data", series, "--vary", K, "--vary", A)
                .expect(0, "no weather", "no standard errors");
        assertEquals(2, found(K, "value"), 1e-6);
    }

    @Test
    void flowsAreMatchedToSecondOrderInAdaptiveSteps() throws IOException {
        Path flows = studies.write(
                "flows.csv",
                IntStream.rangeClosed(2, 10)
                        .mapToObj(k -> k / 5.0 + "," + -2 * 0.8 * Math.exp(-2 * 0.8 * k / 5))
                        .collect(Collectors.joining("\n", "time,flow_right.A\n", "\n")));
        studies.call(
                        "fit",
                        Studies.SLAB,
                        "--data",
                        flows,
                        "--vary=diffusivity.A.B",
                        "--set=reaction=[]",
                        "--set=mesh.cells=[1]",
                        "--set=initial.A=0",
                        "--set=time={end=2,order=2,tolerance=1e-6}")
                .expect(0);
        assertEquals(0.8, found("diffusivity.A.B", "value"), 1e-3);
    }

    @Test
    void theTwoBulbExampleRecoversItsDiffusivities() throws IOException {
        Map<String, Double> truth =
                Map.of("diffusivity.H2.N2", 83.3e-6, "diffusivity.H2.CO2", 68e-6, "diffusivity.N2.CO2", 16.8e-6);
        studies.call(
                        "fit",
                        Files.readString(Path.of("../examples/two-bulb-fit.toml")),
                        Stream.concat(
                                        Stream.of("--data=../examples/two-bulb.csv"),
                                        truth.keySet().stream().sorted().map(key -> "--vary=" + key))
                                .toArray())
                .expect(0);
        for (Map.Entry<String, Double> pair : truth.entrySet()) {
            assertEquals(
                    pair.getValue(),
                    found(pair.getKey(), "value"),
                    Math.min(0.1 * pair.getValue(), 2 * found(pair.getKey(), "standard_error")));
        }
    }

    @Test
    void aTargetIsMetOrFoundOutOfReach() throws IOException {
        studies.call("fit", Studies.DECAY, "--target=p.A=" + 0.8 * Math.pow(1.5, -20), "--vary", K)
                .expect(0);
        assertEquals(10, found(K, "value"), 1e-5);
        // The case fails beyond a = 1, which the walk oversteps.
        studies.call("fit", Studies.DECAY, "--target=p.A=" + 0.99 * Math.pow(1.05, -20), "--vary", A, "--overwrite")
                .expect(0);
        assertEquals(0.99, found(A, "value"), 1e-8);
        studies.call("fit", Studies.DECAY, "--target=p.A=0.9", "--vary", K, "--overwrite")
                .expect(3, "no value of parameters.k");
    }

    @Test
    void badInputWritesNothing() throws IOException {
        Path data = decay(0);
        studies.call("fit", Studies.DECAY, "--vary", K).expect(2, "--data");
        studies.call("fit", Studies.DECAY, "--data", data, "--vary=diffusivity.A.B", "--vary=friction.B.A=1")
                .expect(2, "the same value");
        studies.call("fit", Studies.DECAY, "--data", data, "--vary=parameters.kk")
                .expect(2, "no number at this key");
        studies.call("fit", Studies.DECAY, "--data", data, "--vary", K, "--bounds", K + "=2:3")
                .expect(2, "do not hold its start");
        studies.call("fit", Studies.DECAY, "--data", data, "--vary", K, "--set=time.end=0.5")
                .expect(2, "time.end");
        studies.call("fit", Studies.DECAY, "--data", studies.write("far.csv", "x,A\n7,0.1\n"), "--vary", K)
                .expect(2, "outside the domain");
        studies.call("fit", Studies.DECAY, "--target=p.C=1", "--vary", K).expect(2, "no such column");
        assertFalse(Files.exists(folder.resolve("out")));
    }

    /** Returns the table of a = 0.6 and k = 2. */
    private Path decay(double noise) throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        return studies.write(
                "data.csv",
                IntStream.rangeClosed(1, 20)
                        .mapToObj(step ->
                                step / 20.0 + "," + (0.6 * Math.pow(1.1, -step) + noise * random.nextGaussian()))
                        .collect(Collectors.joining("\n", "time,p.A\n", "\n")));
    }

    private double found(String key, String entry) throws IOException {
        Matcher match = Pattern.compile(Pattern.quote(key) + "[^}]*?\"" + entry + "\" : ([^,\\s]+)")
                .matcher(studies.read("out/fit.json"));
        assertTrue(match.find());
        return Double.parseDouble(match.group(1));
    }
}
