package org.crossdiff.internal.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x == 0.3 | 0.30000000000000004 | 0.5 | true
            x != 0.3 | 0.30000000000000004 | 0.5 | false
            x <= 0.3 and y < 1 | 0.30000000000000004 | 0.5 | true
            x > 0.3 | 0.30000000000000004 | 0.5 | false
            x >= 0.3 | 0.29999999999999993 | 0.5 | true
            abs(x - 0.3) == 0 | 0.30000000000000004 | 0.5 | true
            y == 0 | 0.3 | 1e-17 | true
            x^3 + y == 0.073 | -0.30000000000000004 | 0.1 | true
            x == 3e-9 | 3.0000000000000004e-9 | 0 | true
            x == 3e-9 | 3.000001e-9 | 0 | false
            x == 0.3 | 0.30000000001 | 0.5 | false
            x < 1e-12 | 0 | 0.5 | true
            sqrt(x) < 1 | -1 | 0 | false
            """)
    void roundingDoesNotDecideAComparison(String formula, double x, double y, boolean inside) {
        assertEquals(inside, Formula.parse(formula).asRegion().contains(x, y, 0));
    }
}
