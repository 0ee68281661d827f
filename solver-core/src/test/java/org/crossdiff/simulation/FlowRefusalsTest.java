package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FlowRefusalsTest {
    private static final Reaction SPLITTING = new Reaction(Map.of("A", 1), Map.of("B", 2), Field.constant(1));
    private static final Flow RIGHTWARDS = Flow.given(Field.constant(1));

    private static Simulation.Builder line(Flow flow) {
        return Flows.even(Cases.published(), Grid.uniform(8), flow);
    }

    static Stream<Arguments> cases() {
        return Stream.of(
                Arguments.of("closed", line(Flow.stefan()).reaction(SPLITTING)),
                Arguments.of(
                        "closed", line(Flow.stefan()).boundary(Boundary.flux("left", Map.of("A", Field.constant(1))))),
                Arguments.of("closed", line(Flow.stefan()).boundary(Flows.liquid("left", 0.3, 0.5))),
                Arguments.of(
                        "room",
                        line(Flow.stefan())
                                .boundary(Flows.liquid("left", 0.5, 0.5))
                                .boundary(Boundary.outflow("right"))),
                Arguments.of(
                        "none anywhere",
                        line(Flow.stefan())
                                .initial("A", 0.7)
                                .boundary(Flows.liquid("left", 0.3, 0.5))
                                .boundary(Flows.fixed("right", 0.5, 0.5))),
                Arguments.of("only the dusty gas", line(Flow.stefan()).initialPressure(Field.constant(1))),
                Arguments.of("given velocity cannot", line(RIGHTWARDS).reaction(SPLITTING)),
                Arguments.of("outflow", line(RIGHTWARDS).boundary(Flows.fixed("left", 0.3, 0.5))),
                Arguments.of(
                        "given everywhere",
                        line(RIGHTWARDS).boundary(Flows.fixed("left", 0.3, 0.5).withPressure(Field.constant(1)))),
                Arguments.of("one component for each", line(Flows.vortex(1))),
                Arguments.of("finite", line(Flow.given((Field) (x, y, z, t) -> Math.log(x - 0.5)))),
                Arguments.of("pore_diameter", line(Flows.DUSTY)),
                Arguments.of(
                        "absolute",
                        line(Flows.DUSTY)
                                .material(Flows.plug("plug", 1e-6, Samples.EVERYWHERE))
                                .initialPressure(Field.constant(0))),
                Arguments.of(
                        "nothing flows",
                        Cases.hills(Cases.published(), Grid.uniform(8), false).boundary(Boundary.outflow("right"))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void namesTheReason(String words, Simulation.Builder builder) {
        String message = assertThrows(
                        InvalidInputException.class, builder.step(1).end(1)::build)
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void aFluxThatCannotBeSuppliedStopsTheRun() {
        try (Simulation simulation = line(Flow.stefan())
                .boundary(Flows.fixed("left", 0.1, 0.3))
                .boundary(Boundary.flux("right", Map.of("A", Field.constant(50), "B", Field.constant(-40))))
                .untilSteady()
                .build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(message.contains("right") && message.contains("A"), message);
        }
    }

    @Test
    void aSealedPlugThatIsFilledHasNoSteadyState() {
        Simulation.Builder builder = line(Flows.DUSTY)
                .material(Flows.plug("plug", 1e-6, Samples.EVERYWHERE))
                .boundary(Flows.fixed("left", 0.1, 0.3).withInflowVelocity(Field.constant(1)))
                .untilSteady();
        assertTrue(assertThrows(InvalidInputException.class, builder::build)
                .getMessage()
                .contains("no steady state"));
    }
}
