package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorBarsTest {
    private static final double FLOW = -2 * Math.tanh(2);

    @TempDir
    Path folder;

    private Studies studies;

    @BeforeEach
    void open() {
        studies = new Studies(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10,20,40", "9,20,31", "5,10,20,40"})
    void theBarOfASteadyFlowHoldsTheTruth(String cells) throws IOException {
        studies.call("converge", Studies.SLAB, "--cells", cells).expect(0, "flow_right.A");
        requireBar("out", FLOW, 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void soDoesThatOfTheSteps(int order) throws IOException {
        studies.call("converge", Studies.DECAY, "--steps=0.01,0.02,0.005", "--set=time.order=" + order)
                .expect(0);
        requireBar("out", 0.8 * Math.exp(-1), order);
    }

    @Test
    void runsThatExistServeInAnyOrder() throws IOException {
        for (int cells : new int[] {10, 20, 40}) {
            studies.into("n" + cells, "run", Studies.SLAB, "--set=mesh.cells=[" + cells + ",3]")
                    .expect(0);
        }
        Invocation.of("converge", folder.resolve("n20"), folder.resolve("n40"), folder.resolve("n10"))
                .expect(0);
        requireBar("n40", FLOW, 2);
        studies.into("other", "run", Studies.SLAB, "--set=reaction.1.rate=5").expect(0);
        Invocation.of("converge", folder.resolve("n20"), folder.resolve("other"), folder.resolve("n10"))
                .expect(2, "differ in reaction");
        Invocation.of("converge", folder.resolve("n20"), folder.resolve("n10")).expect(2, "three");
    }

    @Test
    void valuesThatDoNotConvergeGetNoBar() throws IOException {
        studies.call("converge", Studies.SLAB + "probe = [{ name = \"p\", at = [0.33] }]", "--cells=10,20,40")
                .expect(0, "p.A, p.B do not converge");
        assertTrue(studies.read("out/estimate.csv").lines().anyMatch(line -> line.matches("p.A,0[.]\\d+,,,")));
    }

    @Test
    void anErrorInTimeBeyondTheBarIsTold() throws IOException {
        studies.call("converge", Studies.SLAB, "--cells=50,100,200", "--set=time={end=0.2,step=0.02}")
                .expect(0, "the time steps err by more");
    }

    @Test
    void whatWasNotRefinedIsTold() throws IOException {
        studies.call("converge", Studies.DECAY, "--steps=0.4,0.2,0.1", "--set=output.every=0.1")
                .expect(2, "the same steps");
        studies.into(
                        "a",
                        "converge",
                        Studies.SLAB,
                        "--cells=50,100,200",
                        "--set=time={end=0.2,step=0.02}",
                        "--set=output.every=0.005")
                .expect(0, "the time steps err by more");
        studies.into("b", "converge", Studies.SLAB, "--cells=5,10,20", "--set=mesh.cells=[100,3]")
                .expect(0, "y is not refined");
        studies.into(
                        "c",
                        "converge",
                        Studies.SLAB,
                        "--cells=10,20,40",
                        "--set=reaction=[]",
                        "--set=boundary.left.fractions={A=0,B=1}",
                        "--set=material.m={where=\"x<0.31\",porosity=0.1}")
                .expect(0, "no proof");
    }

    @Test
    void aSteadyCaseTakesAReferenceToo() throws IOException {
        studies.call("converge", Studies.SLAB, "--cells=10,20", "--reference-cells=1000")
                .expect(0);
        assertEquals(2, studies.column("out/convergence.csv", "order")[1], 0.05);
    }

    @Test
    void whatCannotGiveABarIsRefused() throws IOException {
        studies.call("converge", Studies.SLAB, "--cells=10,20").expect(2, "three");
        studies.call("converge", Studies.SLAB, "--steps=1,2,3").expect(2, "steady");
        studies.call("converge", Studies.DECAY, "--cells=1,2,4", "--set=probe=[]")
                .expect(2, "[[probe]]");
        assertFalse(Files.exists(folder.resolve("out")));
    }

    private void requireBar(String out, double truth, int order) {
        String table = out + "/estimate.csv";
        double miss = Math.abs(studies.column(table, "value")[0] - truth);
        assertEquals(order, studies.column(table, "order")[0], 0.15);
        assertEquals(truth, studies.column(table, "extrapolated")[0], 0.1 * miss);
        assertEquals(2, studies.column(table, "error")[0] / miss, 1);
    }
}
