package org.crossdiff.internal.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Detail beyond the cap on work is estimated without bias, and never in silence. */
class FineDetailTest {
    private static final String DOTS = "((50*x-floor(50*x)-0.5)^2+(50*y-floor(50*y)-0.5)^2<0.01)";

    private static Mesh mesh(String cells) throws IOException {
        return cells.equals("channel")
                ? UnstructuredMesh.readGmsh(Path.of("../meshes/channel.msh"))
                : Grid.uniform(Arrays.stream(cells.split("x", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray());
    }

    /** Returns each cell's amount over the step from 0 to 0.25. */
    private static double[] amounts(Mesh mesh, String formula, int threads, Caveats caveats) {
        try (Workers workers = new Workers(threads)) {
            Course course = new Course(Formula.parse(formula), Places.cells(Share.whole(mesh), workers));
            Means means = new StepMeans(course, caveats.about("rate")).over(new Interval(0, 0.25));
            double[] amounts = new double[mesh.cellCount()];
            Arrays.setAll(amounts, cell -> means.get(cell) * mesh.volume(cell));
            return amounts;
        }
    }

    private static Simulation.Builder binary(Mesh mesh) {
        return Simulation.builder(Mixture.of("A", "B").friction("A", "B", 1).build(), mesh)
                .threads(1)
                .step(0.25)
                .end(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10x10x10 | (x-y)^2/2+(z-0.43)^2<1e-6                                | pi*1e-6*sqrt(2)
            4x4x4    | (x-0.3-0.4*y)^2+(z-0.43)^2<0.01^2                        | pi*1e-4
            8x8x8    | (sqrt((x-0.5)^2+(y-0.5)^2)-0.3)^2+(z-0.43)^2<0.002^2     | 2*pi^2*0.3*0.002^2
            4x4x4    | (x-0.1-0.8*t)^2+(y-0.4)^2+(z-0.6)^2<1e-4                 | 4/3*pi*1e-6
            4x4x4    | exp(-((x-0.1-0.8*t)^2+(y-0.4)^2+(z-0.6)^2)/1e-4)         | pi^1.5*1e-6
            10x10    | (50*x-floor(50*x)-0.5)^2+(50*y-floor(50*y)-0.5)^2<0.01   | pi*0.01
            10x10    | sin(200*pi*(x+y))>0.99                                   | 0.0450534
            4        | 1e6*t-floor(1e6*t)<0.01                                  | 0.01
            8x8x8    | exp(-((x-0.3)^2+(y-0.4)^2+(z-0.6)^2)/1e-4)                | pi^1.5*1e-6
            2x2      | exp(-((x-0.3)^2+(y-0.2)^2)/1e-6)*(x+y<0.8)               | pi*1e-6
            """)
    void fineDetailKeepsItsAmountOrGetsANote(String cells, String formula, String exact) throws IOException {
        Caveats caveats = new Caveats();
        double amount = Arrays.stream(amounts(mesh(cells), formula, 2, caveats)).sum();
        assertEquals(
                1,
                amount / Formula.parse(exact).at(0, 0, 0, 0),
                caveats.notices().isEmpty() ? 1e-3 : 0.01);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            4x4x4    | (x-0.5)^2+(y-0.4)^2+(z-0.6)^2<0.09
            32x32x32 | (x-0.5)^2+(y-0.4)^2+(z-0.6)^2<0.09
            8x8x8    | abs(sqrt((x-0.5)^2+(y-0.5)^2+(z-0.5)^2)-0.3)<0.01
            8x8x8    | abs(x-y)<0.2 and abs(x+y-z)<0.3
            8x8x8    | (x-y)^2+(z-0.43)^2<0.04
            8x8x8    | exp(-((x-0.3-0.4*t)^2+(y-0.4)^2+(z-0.6)^2)/0.01)
            8x8x8    | sqrt((x-0.5)^2+(y-0.4)^2)
            10x10    | 1+tanh((x+y-0.9)/1e-3)
            10x10    | abs(x-y-0.01)<1e-4
            10x10    | sqrt(max(0, 0.1-(x-0.5)^2-(y-0.5)^2))
            10x10    | (x-0.1-0.8*t)^2+(y-0.4)^2<1e-4
            64x64    | (x-0.3-0.4*t)^2+(y-0.4)^2<0.01
            64x64    | sin(8*pi*x)*sin(8*pi*y)>0
            50x50    | sin(20*x*y)>0.5
            10       | abs(x-t)<0.01
            10       | sin(200*t)>0.5
            channel  | x+y<t
            channel  | (x-0.3)^2+(y-0.1)^2<1e-4
            """)
    void ordinaryFormulasGetNoNote(String cells, String formula) throws IOException {
        Caveats caveats = new Caveats();
        amounts(mesh(cells), formula, 2, caveats);
        assertEquals(List.of(), caveats.notices());
    }

    @Test
    void estimatesAndNotesDoNotDependOnTheThreads() throws IOException {
        Caveats one = new Caveats();
        Caveats three = new Caveats();
        Mesh mesh = mesh("channel");
        String stripes = "sin(20000*(x+y))>0.9";
        double[] amounts = amounts(mesh, stripes, 1, one);
        assertArrayEquals(amounts, amounts(mesh, stripes, 3, three));
        assertEquals(1, one.notices().size());
        assertEquals(one.notices(), three.notices());
        double area = Arrays.stream(amounts(mesh, "1", 1, one)).sum();
        assertEquals(Math.acos(0.9) / Math.PI, Arrays.stream(amounts).sum() / area, 1e-3);
    }

    @Test
    void anEstimatedStartStillSumsToOne() {
        try (Simulation simulation = binary(Grid.uniform(4, 4))
                .initial("A", Formula.parse(DOTS))
                .initial("B", Formula.parse("1-" + DOTS))
                .build()) {
            assertEquals(Math.PI / 100, simulation.state().mass(0), 3e-4);
            assertTrue(simulation.notices().stream().anyMatch(notice -> notice.startsWith("initial.A: ")));
        }
    }

    @Test
    void aNoteCanComeInTheMiddleOfARun() {
        Formula rate = Formula.parse("sqrt(abs(t - 0.6) - 0.05)");
        try (Simulation simulation = binary(Grid.uniform(3))
                .initial("A", 0)
                .reaction(new Reaction(Map.of("B", 1), Map.of("A", 1), rate))
                .build()) {
            simulation.advance();
            int before = simulation.notices().size();
            simulation.run();
            assertEquals(before + 1, simulation.notices().size());
            assertTrue(simulation.notices().get(before).startsWith("reaction.1.rate: it is undefined"));
        }
    }
}
