package org.crossdiff.internal.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Doubts;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a formula puts in through a boundary or a reaction arrives, whatever the cells and steps. */
class FormulaForcingTest {
    private static Simulation.Builder binary(Mesh mesh, double a) {
        return Simulation.builder(Mixture.of("A", "B").friction("A", "B", 1).build(), mesh)
                .initial("A", a)
                .threads(1);
    }

    private static Boundary inflow(String side, String formula) {
        Field a = Formula.parse("-(" + formula + ")");
        return Boundary.flux(side, Map.of("A", a)).withRest("B");
    }

    private static Boundary fixed(String side, String formula) {
        return Boundary.fractions(side, Map.of("A", Formula.parse(formula)));
    }

    private static Reaction making(String rate) {
        return new Reaction(Map.of("B", 1), Map.of("A", 1), Formula.parse(rate));
    }

    private static double value(String constant) {
        return Formula.parse(constant).at(0, 0, 0, 0);
    }

    private static double finalMass(Simulation.Builder builder) {
        try (Simulation simulation = builder.build()) {
            return simulation.run().mass(0);
        }
    }

    private static Mesh channel() throws IOException {
        return UnstructuredMesh.readGmsh(Path.of("../meshes/channel.msh"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t < 1 | 1
            t <= 1 | 1
            t > 0.31 and t < 0.3101 | 1e-4
            exp(-((t - 1.234)/1e-6)^2) | 1e-6*sqrt(pi)
            exp(-((t - 1.2)/0.2)^2) | 0.2*sqrt(pi)/2*(erf(6) + erf(4))
            max(0, 1 - 100*abs(t - 0.77)) | 0.01
            100*t - floor(100*t) < 0.01 | 0.02
            exp(-(sin(50*pi*t)/1e-4)^2) | 2e-4/sqrt(pi)*(1 + 1e-8/4)
            1 + sin(7*t) | 2 + (1 - cos(14))/7
            """)
    void aPulseArrivesWholeWithEveryKindOfStep(String pulse, String integral) {
        for (int order = 1; order <= 2; order++) {
            for (double step : new double[] {2, 0.25, 0.07, 0}) {
                Simulation.Builder builder = binary(Grid.uniform(8), 0)
                        .boundary(inflow("left", "0.1*(" + pulse + ")"))
                        .order(order)
                        .end(2);
                double mass = finalMass(step > 0 ? builder.step(step) : builder.timeTolerance(1e-2));
                assertEquals(1, mass / (0.1 * value(integral)), 1e-7, pulse + ", order " + order + ", step " + step);
            }
        }
    }

    /** # stands for a coordinate, and each formula is integrated over the unit square of that and t. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exp(-((# - 0.4)/0.001)^2) | 0.001*sqrt(pi)
            abs(# - 0.41) < 0.002 and t < 0.3 | 0.0012
            if(t < 0.3, #, # > 0.99) | 0.15 + 0.007
            0 + # > 0.99 or t > 0.99 | 0.0199
            exp(-((# - 0.4)/0.001)^2 - ((t - 0.6)/0.001)^2) | 1e-6*pi
            2 + sin(2*pi*(# - t)) + cos(# + t) | 1 + 2*cos(1) - cos(2)
            0 + # < t | 0.5
            abs(# - 0.2 - 0.5*t) < 0.001 | 0.002
            exp(-((# - 0.2 - 0.5*t)/0.002)^2) | 0.002*sqrt(pi)
            (t > 0.6 and t < 0.601)/(1 + #*t)^2 | log(1.601/1.6)
            """)
    void aFormulaInSpaceAndTimeArrivesThroughFacesAndInCells(String formula, String integral) throws IOException {
        String inX = formula.replace("#", "x");
        String inY = formula.replace("#", "y");
        double exact = value(integral);
        assertDelivers(exact, binary(Grid.uniform(7, 3), 0).boundary(inflow("bottom", "1e-3*(" + inX + ")")));
        assertDelivers(exact, binary(Grid.uniform(2, 7, 3), 0).boundary(inflow("front", "1e-3*(" + inY + ")")));
        assertDelivers(exact, binary(channel(), 0).boundary(inflow("inlet", "1e-3*(" + inY + ")")));
        assertIntegral(exact, Grid.uniform(7), inX);
        assertIntegral(exact, Grid.uniform(300), inX);
        assertIntegral(exact, Grid.uniform(30, 40), inY);
        assertIntegral(exact, Grid.uniform(5, 4, 6), formula.replace("#", "z"));
    }

    /** Sums a rate's means over the cells, and over steps from 0 to 1. */
    private static void assertIntegral(double exact, Mesh mesh, String formula) {
        double sum = 0;
        try (Workers workers = new Workers(1)) {
            StepMeans rate = new StepMeans(
                    new Course(Formula.parse(formula), Places.cells(Share.whole(mesh), workers)), new Doubts());
            for (int step = 0; step < 4; step++) {
                Means means = rate.over(new Interval(step / 4.0, (step + 1) / 4.0));
                for (int cell = 0; cell < mesh.cellCount(); cell++) {
                    sum += means.get(cell) * mesh.volume(cell) / 4;
                }
            }
        }
        assertEquals(1, sum / exact, 2e-6, formula + " on " + mesh.cellCount() + " cells");
    }

    private static void assertDelivers(double exact, Simulation.Builder builder) {
        for (int order = 1; order <= 2; order++) {
            assertEquals(1, finalMass(builder.order(order).step(0.125).end(1)) / (1e-3 * exact), 2e-6, "of " + exact);
        }
    }

    @Test
    void aSpeckInSpaceAndTimeIsFound() {
        assertIntegral(1e-4 * Math.PI, Grid.uniform(7), "(x - 0.43)^2 + (t - 0.6)^2 < 1e-4");
    }

    @Test
    void aMovingSpotReactsOnGridsAndMeshes() throws IOException {
        String spot = "exp(-((x - 0.1 - 0.2*t)^2 + (y - 0.5)^2)/1e-4)";
        assertIntegral(1e-4 * Math.PI, Grid.uniform(10, 10), spot);
        assertIntegral(1e-4 * Math.PI, channel(), spot);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aThinCatalystThatWorksBrieflyMakesItsAmount(int order) {
        Simulation.Builder builder = binary(Grid.uniform(10), 0).reaction(making("x > 0.98 and t > 0.3 and t < 0.305"));
        assertEquals(1e-4, finalMass(builder.order(order).step(0.1).end(1).tolerance(1e-13)), 1e-7);
    }

    @Test
    void facesOfRingsAreWeighedByTheirRadius() {
        Grid rings = Grid.uniform(4, 4).withCoordinates(Coordinates.CYLINDRICAL);
        assertDelivers(1e-4 * Math.PI, binary(rings, 0).boundary(inflow("top", "1e-3*(x < 0.01)")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flux", "rate", "fraction"})
    void smoothWavesThatTouchOrCrossZeroKeepSecondOrder(String kind) {
        double[] results = new double[3];
        for (int level = 0; level < 3; level++) {
            Simulation.Builder builder = binary(Grid.uniform(24, 2), 0.4);
            switch (kind) {
                case "flux" -> builder.boundary(inflow("bottom", "0.1*sin(7*x - 3*t)"));
                case "rate" -> builder.reaction(making("1 + sin(7*x - 3*t)"));
                default -> builder.boundary(fixed("bottom", "0.4 + 0.4*sin(7*x - 3*t)*sin(t)"));
            }
            try (Simulation simulation =
                    builder.order(2).step(0.02 / (1 << level)).end(1).build()) {
                results[level] = simulation.run().fraction(0, 5);
            }
        }
        assertEquals(4, (results[0] - results[1]) / (results[1] - results[2]), 0.5);
    }

    @Test
    void adaptiveStepsLandOnJumpsAndResolveWhatFollows() {
        List<Double> times = new ArrayList<>();
        double[] atEndOfPulse = new double[1];
        try (Simulation simulation = binary(Grid.uniform(1), 0)
                .boundary(fixed("left", "t > 3600 and t <= 3601"))
                .order(2)
                .timeTolerance(1e-6)
                .end(86400)
                .build()) {
            while (simulation.advance()) {
                State state = simulation.state();
                times.add(state.time());
                atEndOfPulse[0] = Math.max(atEndOfPulse[0], state.mass(0));
            }
        }
        assertTrue(times.contains(3600.0) && times.contains(3601.0));
        assertEquals(1 - Math.exp(-2), atEndOfPulse[0], 1e-4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(-((t - 3600)/0.1)^2)", "exp(-((t - 3600 - x*y)/0.1)^2)"})
    void adaptiveStepsEnterASmoothPulse(String pulse) {
        double peak = 0;
        try (Simulation simulation = binary(Grid.uniform(2, 2), 0)
                .boundary(fixed("right", pulse))
                .order(2)
                .timeTolerance(1e-4)
                .end(1e7)
                .build()) {
            while (simulation.advance()) {
                peak = Math.max(peak, simulation.state().mass(0));
            }
        }
        assertTrue(peak > 0.1, "peak " + peak);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t > 0.31 and t < 0.32 | 0.01
            t < 1 | 1
            t >= 1 and t < 1.5 | 0.5
            exp(-((t - 1.25)/0.001)^2) | 0.001*sqrt(pi)
            """)
    void aPulseInFixedFractionsIsNotLost(String pulse, String integral) {
        // In one cell between a pulse and 0, the pulse's integral leaves on the right. A change of order moves some of
        // it.
        for (int order = 1; order <= 2; order++) {
            try (Simulation simulation = binary(Grid.uniform(1), 0)
                    .boundary(fixed("left", pulse))
                    .boundary(fixed("right", "0"))
                    .order(order)
                    .step(0.5)
                    .end(40)
                    .build()) {
                assertEquals(1, simulation.run().outflow(1, 0) / value(integral), order == 1 ? 1e-8 : 0.2);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0})
    void aResumedRunGivesTheSameBits(double step) throws IOException {
        Mesh mesh = channel();
        Supplier<Simulation.Builder> recipe = () -> {
            Simulation.Builder builder = binary(mesh, 0.2)
                    .boundary(inflow("inlet", "0.1*(t < 0.1)/(1 + y*t)"))
                    .boundary(fixed("outlet", "0.2 + 0.1*(t > 0.04 and t < 0.05)"))
                    .reaction(making("y*(1 + t)"))
                    .order(2)
                    .end(0.15);
            return step > 0 ? builder.step(step) : builder.timeTolerance(0.02);
        };
        List<byte[]> saved = new ArrayList<>();
        try (Simulation simulation = recipe.get().build()) {
            while (simulation.advance()) {
                saved.add(bytes(simulation));
            }
        }
        for (int index = 0; index + 1 < saved.size(); index++) {
            try (Simulation resumed = recipe.get().restore(new ByteArrayInputStream(saved.get(index)))) {
                resumed.advance();
                assertArrayEquals(saved.get(index + 1), bytes(resumed), "after step " + (index + 1));
            }
        }
    }

    private static byte[] bytes(Simulation simulation) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        simulation.save(out);
        return out.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.3 - 0.1*3*t", "0.3 - 0.1*3*(1 - t)"})
    void aRateMayReachZero(String rate) {
        try (Simulation simulation = binary(Grid.uniform(3), 0)
                .reaction(making(rate))
                .order(2)
                .step(0.01)
                .end(1)
                .build()) {
            State state = simulation.run();
            state.copyFluxes(new double[2][1][3]);
            assertEquals(1 - Math.exp(-0.15), state.mass(0), 1e-5);
        }
    }

    @Test
    void whatIsWrongOnlyWithinAStepIsRefused() {
        String pulse = "(t > 0.3 and t < 0.4)";
        Simulation.Builder negative = binary(Grid.uniform(3), 0.5).reaction(making("-" + pulse));
        Simulation.Builder unbalanced =
                binary(Grid.uniform(3), 0.5).boundary(Boundary.flux("left", Map.of("A", Formula.parse(pulse))));
        for (Simulation.Builder builder : List.of(negative, unbalanced)) {
            String message = assertThrows(
                            InvalidInputException.class,
                            () -> finalMass(builder.step(1).end(1)))
                    .getMessage();
            assertTrue(message.contains("from t = 0.0 to 1.0"), message);
        }
    }

    @Test
    void anOrificeThinnerThanACellResists() {
        Grid duct = Grid.uniform(10)
                .withArea(Formula.parse("if(abs(x - 0.512) < 1e-4, 1e-6, 1)").asArea());
        try (Simulation simulation = binary(duct, 0.5)
                .boundary(fixed("left", "1"))
                .boundary(fixed("right", "0"))
                .untilSteady()
                .build()) {
            assertEquals(1 / (200 + 0.9998), simulation.run().flow(1, 0), 1e-10);
        }
    }
}
