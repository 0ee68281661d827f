package org.crossdiff.cli.toml;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import org.crossdiff.cli.input.Mutations;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.FormulaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -x^2 | -4
            2^3^2 | 512
            2^-x | 0.25
            -2^-1 | -0.5
            1 - x - y | -4
            24/x/y | 4
            1 + x*y^2 | 19
            x*-y | -6
            z*10 + t | 57
            1.5e1 + .5 + 2. | 17.5
            x + 1 < y + 1 | 1
            (x <= 2) + (x >= 2) + (x == 2) + (x != 2) + (x > 2) + (x < 2) | 3
            1 or 1 and 0 | 1
            not x > 3 and y > 3 | 0
            not not y | 1
            if(x > 5, log(x - 5), 7) | 7
            x > 5 and sqrt(x - 5) < 1 | 0
            min(x, y, 1) + max(x, y) + abs(-z) + floor(-0.5) | 8
            sin(pi/2) + cos(0) + tan(0) + exp(0) + log(1) + sqrt(4) + tanh(0) | 5
            log(-x) < 1 | NaN
            if(sqrt(-x), 1, 1) | NaN
            """)
    void evaluates(String text, double expected) {
        assertEquals(expected, Formula.parse(text).at(2, 3, 5, 7));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "1e-10, 1.1283791670955126e-10",
        "0.5, 0.5204998778130465",
        "-1, -0.8427007929497149",
        "1.99, 0.9951114131996171",
        "2, 0.9953222650189527",
        "3, 0.9999779095030014",
        "5, 0.9999999999984626",
        "30, 1"
    })
    void erfIsAccurate(double x, double expected) {
        assertEquals(expected, Formula.parse("erf(x)").at(x, 0, 0, 0), 6 * Math.ulp(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2x | 2 | write *
            x2 | 1 | unknown name 'x2'
            1 + | 4 | ends
            (1 + x | 7 | add )
            1 + x) | 6 | closes nothing
            0,5 | 2 | point
            x**2 | 2 | ^
            0 < x < 1 | 7 | chain
            x = 1 | 3 | ==
            if(x, 1) | 1 | 3 arguments
            sin x | 5 | brackets
            1.2.3 | 1 | number
            1e999 | 1 | finite
            """)
    void refusalsGiveThePositionAndTheRemedy(String text, int position, String remedy) {
        String message =
                assertThrows(FormulaException.class, () -> Formula.parse(text)).getMessage();
        assertTrue(message.startsWith("at character " + position + " ") && message.contains(remedy), message);
    }

    @Test
    void nestingIsLimitedButChainsAreNot() {
        int depth = Formula.MAX_DEPTH;
        assertEquals(
                2, Formula.parse("(".repeat(depth) + "x" + ")".repeat(depth)).at(2, 0, 0, 0));
        for (String deep :
                new String[] {"(".repeat(40_000), "x^".repeat(40_000), "abs(".repeat(20_000), "1+".repeat(60_000)}) {
            assertTrue(assertThrows(FormulaException.class, () -> Formula.parse(deep + "1"))
                    .getMessage()
                    .contains("limit"));
        }
        assertEquals(80_002, Formula.parse("x+".repeat(40_000) + "x").at(2, 0, 0, 0));
        assertEquals(2, Formula.parse("-".repeat(90_000) + "x").at(2, 0, 0, 0));
        assertEquals(1, Formula.parse("not ".repeat(20_000) + "x").at(2, 0, 0, 0));
    }

    @Test
    void knowsWhetherItVariesInTime() {
        assertTrue(Formula.parse("if(x < 1, 0, sin(t))").variesInTime());
        assertFalse(Formula.parse("tan(x) + sqrt(tanh(y))").variesInTime());
    }

    @Test
    void boundsHoldEveryValueAndSlopeAndPruningChangesNothing() {
        SplittableRandom random = new SplittableRandom(1);
        Interval[] alongX = {Interval.ONE, Interval.ZERO, Interval.ZERO};
        for (int trial = 0; trial < 5000; trial++) {
            String text = randomFormula(random, 4);
            Formula formula = Formula.parse(text);
            double x = random.nextDouble(-2, 2);
            double y = random.nextDouble(-2, 2);
            double width = Math.pow(10, random.nextDouble(-2, 0.5));
            Interval[] box = {new Interval(x, x + width), new Interval(y, y + width), Interval.ZERO};
            double inside = y + width * random.nextDouble();
            double first = formula.at(x + 0.1 * width, inside, 0, 0);
            double second = formula.at(x + 0.8 * width, inside, 0, 0);
            if (Math.abs(first) + Math.abs(second) < 1e4) {
                assertWithin(formula.bound(box), first, 1e-10, text);
                assertWithin(formula.slope(box, alongX), (second - first) / (0.7 * width), 1e-7, text);
                assertEquals(first, formula.within(box).at(x + 0.1 * width, inside, 0, 0), 1e-10, text);
            }
        }
    }

    @Test
    void damagedFormulasAreReadOrRefusedCleanly() {
        SplittableRandom random = new SplittableRandom(2);
        int refused = 0;
        for (int trial = 0; trial < 5000; trial++) {
            try {
                Formula.parse(new String(Mutations.of(randomFormula(random, 3), random), StandardCharsets.UTF_8))
                        .at(1, 2, 3, 4);
            } catch (FormulaException e) {
                assertTrue(e.getMessage().startsWith("at character"));
                refused++;
            }
        }
        assertTrue(refused > 1000 && refused < 5000);
    }

    private static void assertWithin(Interval bound, double value, double slack, String text) {
        assertFalse(
                value < bound.low() - slack || value > bound.high() + slack,
                text + " = " + value + " outside " + bound);
    }

    private static String randomFormula(SplittableRandom random, int depth) {
        String[] leaves = {"x", "x", "y", "0.5", "2", "3", "(-1)"};
        String[] shapes = {
            "(A+B)",
            "(A-B)",
            "(A*B)",
            "(A/B)",
            "(A^B)",
            "(A<B)",
            "(A>=B)",
            "(A==B)",
            "(A and B)",
            "(A or B)",
            "(not A)",
            "(-A)",
            "if(A,B,x)",
            "min(A,B)",
            "max(A,B)",
            "sin(A)",
            "cos(A)",
            "tan(A)",
            "exp(A)",
            "log(A)",
            "sqrt(A)",
            "abs(A)",
            "tanh(A)",
            "erf(A)",
            "floor(A)"
        };
        return depth == 0 || random.nextInt(6) == 0
                ? leaves[random.nextInt(leaves.length)]
                : shapes[random.nextInt(shapes.length)]
                        .replace("A", randomFormula(random, depth - 1))
                        .replace("B", randomFormula(random, depth - 1));
    }
}
