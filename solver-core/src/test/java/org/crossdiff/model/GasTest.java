package org.crossdiff.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    @ValueSource(strings = {"", "Co", "UF6", "C02", "fuel", "CH4 ", "CH44"})
    void refusesWhatItDoesNotKnow(String name) {
        assertThrows(InvalidInputException.class, () -> Gas.named(name));
    }

    @ParameterizedTest
    @CsvSource({
        "H20, H2O",
        "h20, H2O",
        "H\u20820, H2O",
        "C12, Cl2",
        "CI2, Cl2",
        "C02, CO2",
        "02, O2",
        "N20, N2O",
        "S02, SO2",
        "N0, NO",
        "N204, N2O4",
        "H202, H2O2",
        "CH20, CH2O",
        "CH30H, CH3OH",
        "C2H50H, C2H5OH",
        "C3H60, C3H6O",
        "HC1, HCl",
        "CH3C1, CH3Cl",
        "CC14, CCl4",
        "CHC13, CHCl3",
        "C3H6C12, C3H6Cl2",
        "C6H5C1, C6H5Cl"
    })
    void namesWhatASlipStandsFor(String typed, String meant) {
        String message = assertThrows(InvalidInputException.class, () -> Gas.named(typed))
                .getMessage();
        assertTrue(message.contains("slip for \"" + meant + "\""), message);
    }

    @ParameterizedTest
    @CsvSource({
        "C12H26, 170.3",
        "C10H20, 140.3",
        "C20H42, 282.6",
        "C10H8, 128.2",
        "C12H10O, 170.2",
        "C1H4, 16.0",
        "C5H10O, 86.1",
        "C5H10N, 84.1",
        "C12H4N4, 204.2",
        "C60, 720.7",
        "NH4, 18.0",
        "S8, 256.5",
        "C6H5C10H21, 218.4"
    })
    void takesRealFormulasWithThoseDigits(String formula, double grams) {
        assertEquals(grams, 1000 * Gas.named(formula).molarMass(), 0.06);
    }

    @Test
    void knownGasesTakeRings() {
        assertEquals(7.07, Gas.named("H2", 0).volume());
        assertEquals(Gas.named("He"), Gas.named("helium", 0));
        assertEquals(Gas.named("toluene"), Gas.named("toluene", 1));
        assertEquals(6 * 16.5 + 6 * 1.98, Gas.named("C6H6", 0).volume(), 1e-12);
        assertThrows(InvalidInputException.class, () -> Gas.named("CO2", 1));
    }

    @Test
    void refusesOtherUnits() {
        assertThrows(InvalidInputException.class, () -> new Gas(28, 17.9));
        assertThrows(InvalidInputException.class, () -> Gas.mixture(-10, 1e5, "He", "O2"));
    }
}
