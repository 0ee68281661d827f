package org.crossdiff.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class MixtureTest {
    @Test
    void refusesASpanThatCanOnlyBeASlip() {
        Mixture.Builder builder =
                Mixture.of("A", "B", "C").diffusivity("A", "B", 1e-5).diffusivity("A", "C", 2e-5);
        assertEquals(1e20, builder.diffusivity("B", "C", 1e-20).build().friction(2, 1), 1e5);
        InvalidInputException refusal =
                assertThrows(InvalidInputException.class, builder.diffusivity("B", "C", 1e-300)::build);
        assertTrue(String.valueOf(refusal.getMessage()).contains("span"));
    }
}
