package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;

/** Each example shows what its opening comment promises. */
class ExamplesTest {
    private static Case example(String name) {
        return CaseFile.read(Path.of("../examples", name + ".toml"), List.of());
    }

    /** Shows the watcher every state, and returns the last. */
    private static State run(Case input, Consumer<State> watcher) {
        try (Simulation simulation = input.build(input.builder().threads(1))) {
            do {
                assertTrue(simulation.state().minFraction() >= 0);
                watcher.accept(simulation.state());
            } while (simulation.advance());
            return simulation.state();
        }
    }

    @Test
    void inThePublishedCaseBAndCHardlyMix() {
        Case input = example("paper-2d");
        State end = run(input, state -> assertEquals(0.16, state.mass(0), 1e-12));
        double farFromA = end.fraction(2, input.mesh().cellAt(0.35, 0.02));
        double outsideTheSquare = end.fraction(0, input.mesh().cellAt(0.15, 0.5));
        assertTrue(farFromA < 1e-3 && outsideTheSquare > 0.05, farFromA + " and " + outsideTheSquare);
    }

    @Test
    void nitrogenDiffusesUphillBetweenTheBulbs() {
        List<Double> excess = new ArrayList<>();
        run(example("duncan-toor"), state -> excess.add(state.probe(0, 1) - state.probe(1, 1)));
        assertTrue(excess.get(0) < -0.05);
        int oneHour = 30;
        assertTrue(Math.abs(excess.get(oneHour)) < 0.01 && excess.get(5 * oneHour) > excess.get(oneHour) + 0.05);
    }

    @Test
    void argonOvershootsInTheLoschmidtTube() {
        List<Double> argon = new ArrayList<>();
        run(example("loschmidt"), state -> argon.add(state.probe(0, 1)));
        // The highest measured value.
        assertEquals(0.563, Collections.max(argon), 0.01);
    }

    @Test
    void thePelletHasThielesEffectiveness() {
        State end = run(example("catalyst-pellet"), state -> {});
        assertEquals((3 / Math.tanh(3) - 1) / 3, end.probe(0, 0) / 0.6, 1e-4);
        assertEquals(0.6 * 3 / Math.sinh(3), end.probe(1, 0), 1e-4);
        assertEquals(0.3, end.probe(1, 2), 1e-6);
    }

    /** Aris's rule: pellets of one volume per surface are about as effective as the slab of that depth. */
    @Test
    void theFourHolePelletIsAboutAsEffectiveAsItsSlab() {
        double modulus = 400.0 / (2 * 40 + 10 * 26) * 1e-3 * Math.sqrt(0.7 / 1e-6);
        assertEquals(
                Math.tanh(modulus) / modulus,
                run(example("pellet-3d"), state -> {}).probe(0, 0) / 0.2,
                0.05);
    }

    @Test
    void oxygenFirstFallsDeepInTheAirway() {
        List<Double> oxygen = new ArrayList<>();
        State end = run(example("heliox-airway"), state -> oxygen.add(state.probe(0, 1)));
        assertTrue(Collections.min(oxygen) < 0.14, "lowest " + Collections.min(oxygen));
        assertTrue(end.probe(0, 0) > 0.4, "helium " + end.probe(0, 0));
    }

    @Test
    void theDropInTheDiscKeepsItsMassWhileEntropyFalls() {
        List<Double> entropy = new ArrayList<>();
        run(example("disc"), state -> {
            assertEquals(0.16 * Math.PI, state.mass(0), 1e-9);
            entropy.add(state.relativeEntropy());
        });
        for (int step = 1; step < entropy.size(); step++) {
            assertTrue(entropy.get(step) < entropy.get(step - 1));
        }
    }

    @Test
    void theChannelCarriesCWithoutAGradient() {
        State end = run(example("channel"), state -> {});
        for (int species = 0; species < 3; species++) {
            assertEquals(-end.flow(0, species), end.flow(1, species), 1e-7);
        }
        assertTrue(end.flow(1, 0) > 0.1 && end.flow(1, 2) < -0.01, end.flow(1, 0) + " and " + end.flow(1, 2));
    }

    /** With no flux of its own, nitrogen obeys d log u/dx = (c_1 - c_2) J tortuosity/porosity exactly. */
    @Test
    void steamDragsNitrogenOutOfTheAnode() {
        Case input = example("layered-electrode");
        State end = run(input, state -> {});
        double flux = 1e4 / (2 * 96_485.33) / (101_325 / (8.314462618 * 1073.15));
        assertEquals(-flux, end.flow(0, 0), 1e-8 * flux);
        double way = 500e-6 / (0.35 * 0.35) + 19e-6 * 4 / 0.2;
        double drag = input.mixture().friction(2, 0) - input.mixture().friction(2, 1);
        assertEquals(0.47 * Math.exp(drag * flux * way), end.probe(0, 2), 1e-7);
    }

    /** The reference is SciPy's direct solution of the same two-point system. */
    @Test
    void theGrainsHaveTheirTortuosity() {
        Case input = example("grains");
        try (Simulation simulation = input.build(input.builder())) {
            simulation.run();
            assertEquals(
                    0.055183148137,
                    simulation.effectiveTransport().orElseThrow().relativeDiffusivity(),
                    1e-9);
            assertTrue(simulation.connectedParts().stream()
                    .anyMatch(part -> part.boundaries().isEmpty()));
        }
    }

    @Test
    void theStefanTubeHasTheMeasuredFluxes() {
        State end = run(example("stefan-tube"), state -> {});
        assertEquals(1.779, 36_375 * end.flow(1, 0), 0.006);
        assertEquals(3.121, 36_375 * end.flow(1, 1), 0.006);
    }

    /** The reference is Cantera 3.2's dusty-gas transport at the last cell's centre, with a viscosity that varies. */
    @Test
    void thePressureRisesInTheAnode() {
        State end = run(example("fuel-cell-anode"), state -> {});
        double[] pressure = new double[200];
        end.copyPressure(pressure);
        assertEquals(107_521, pressure[199], 15);
        assertEquals(0.300505, end.probe(0, 0), 3e-5);
    }

    @Test
    void nitrogenGathersInTheHydrogenStream() {
        State end = run(example("mixing-channel"), state -> {});
        assertTrue(end.probe(0, 1) > 0.55, "nitrogen " + end.probe(0, 1));
        assertEquals(0.2 * 2e-3, end.flow(1, 0) + end.flow(1, 1) + end.flow(1, 2), 1e-12);
        assertTrue(end.largestPeclet() < 2);
    }

    @Test
    void theSoluteGathersInTheGoodSolvent() {
        List<Double> solute = new ArrayList<>();
        run(example("liquid-uphill"), state -> solute.add(state.probe(0, 0)));
        assertTrue(
                Collections.max(solute) > 0.22 && solute.get(solute.size() - 1) < 0.205,
                "at most " + Collections.max(solute));
    }

    @Test
    void theWallLightsOff() {
        State end = run(example("catalytic-wall"), state -> {});
        IntToDoubleFunction fall = cell -> end.fraction(0, cell) - end.fraction(0, cell + 1);
        assertTrue(IntStream.range(20, 140).mapToDouble(fall).max().orElseThrow() > 2 * fall.applyAsDouble(20));
    }

    /** Nitrogen stands still, and grows as an exponential towards the catalyst; oxygen's own law then integrates in closed form. */
    @Test
    void transportLimitsTheCurrent() {
        Case input = example("limiting-current");
        double flux = -run(input, state -> {}).flow(0, 0) * 300e-6 / 0.1;
        double oxygenSteam = input.mixture().friction(0, 1);
        double oxygenNitrogen = input.mixture().friction(0, 2);
        double growth = oxygenNitrogen - 2 * input.mixture().friction(1, 2);
        double share = 0.79 * (oxygenSteam - oxygenNitrogen) / (growth + oxygenSteam);
        assertEquals(0, (1.21 - share) * Math.exp(-oxygenSteam * flux) - 1 + share * Math.exp(growth * flux), 2e-5);
    }
}
