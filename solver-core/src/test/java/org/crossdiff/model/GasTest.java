package org.crossdiff.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GasTest {
    @Test
    void agreesWithTheDiffusivitiesThatDuncanAndToorUsed() {
        Mixture mixture = Gas.mixture(308.35, 101_325, "H2", "N2", "CO2").build();
        assertEquals(1, mixture.friction(0, 1) * 83.3e-6, 0.05);
        assertEquals(1, mixture.friction(0, 2) * 68.0e-6, 0.05);
        assertEquals(1, mixture.friction(1, 2) * 16.8e-6, 0.05);
    }

    @Test
    void scalesWithTemperatureAndPressure() {
        Gas helium = Gas.named("Helium");
        Gas air = Gas.named("air");
        assertEquals(
                Math.pow(2, 1.75) / 3, air.diffusivity(helium, 600, 3e5) / helium.diffusivity(air, 300, 1e5), 1e-14);
    }

    @Test
    void sumsAtomsAndRings() {
        assertEquals(2 * 16.5 + 6 * 1.98 + 5.48, Gas.named("CH3CH2OH").volume(), 1e-12);
        assertEquals(0.050485, Gas.named("CH3Cl").molarMass(), 1e-9);
        assertEquals(6 * 16.5 + 6 * 1.98 - 20.2, Gas.named("benzene").volume(), 1e-12);
        assertEquals(Gas.named("C6H6"), Gas.ofFormula("C6H6", 1));
        assertEquals(26.9, Gas.named("carbon_dioxide").volume());
        assertEquals(26.9, Gas.named("CO\u2082").volume());
        assertEquals(26.9, Gas.named("co2").volume());
        assertEquals(16.1, Gas.named("AR").volume());
    }

    @Test
    void aPairCanBeOverridden() {
        assertEquals(
                4,
                Gas.mixture(300, 1e5, "He", "O2")
                        .diffusivity("O2", "He", 0.25)
                        .build()
                        .friction(0, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Co", "UF6", "C02", "fuel", "CH4 "})
    void refusesWhatItDoesNotKnow(String name) {
        assertThrows(InvalidInputException.class, () -> Gas.named(name));
    }

    @Test
    void refusesOtherUnits() {
        assertThrows(InvalidInputException.class, () -> new Gas(28, 17.9));
        assertThrows(InvalidInputException.class, () -> Gas.mixture(-10, 1e5, "He", "O2"));
    }
}
