package org.crossdiff.internal.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.formula.LaneFormula;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's formula is the same kind of expression as the physics: it runs in lanes, and has derivatives. */
class FormulaInLanesTest {
    private static final double STEP = 1e-5;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x*y - x/y + (x - 3*y)^2 - -x",
                "sin(x*y) + cos(x)*tan(y/3) + tanh(x - y)*erf(x*y)",
                "exp(-x*y)*log(x + y) + sqrt(x/y)",
                "2^x * y^1.5 + x^y",
                "3*2^x * 0.1^(x*y) / exp(y)^2 + (x - 2)^7 * y^-3",
                "abs(x - y)*min(x, y, 0.7) + max(x*x, y) + floor(3*x)*y",
                "if(x > y, sqrt(x - y) + log(x - y)*sqrt(x - y), y^3) + (x < 0.5 and y > 0.2)*x"
            })
    void hasItsPlainValueAndTheSlopeOfItsDifferences(String text) {
        Formula formula = Formula.parse(text);
        List<Step> steps = StateFormula.of(
                        Formula.parse(
                                text.replaceAll("\\bx\\b", "A").replaceAll("\\by\\b", "B"),
                                name -> null,
                                List.of("A", "B")),
                        "")
                .steps();
        Routine routine = Routine.inDoubles(List.of(formula), sketch -> {
            Expr[] place = sketch.doubles().first(2);
            Expr value = new LaneFormula(steps.toArray(new Step[0]), place[0].trace(), input -> place[input]).value();
            Port out = sketch.doubles();
            Gradient gradient = new Gradient(value);
            out.set(0, value);
            out.set(1, gradient.by(place[0]));
            out.set(2, gradient.by(place[1]));
        });
        SplittableRandom random = new SplittableRandom(5);
        double[][] place = Aligned.doubles(2, Aligned.STEP);
        for (double[] row : place) {
            Arrays.setAll(row, k -> random.nextDouble(0.1, 1));
        }
        double[][] out = Aligned.doubles(3, Aligned.STEP);
        Kernels.vector().call(routine).with(place, 0).with(out, 0).run(Aligned.STEP);
        for (int lane = 0; lane < Aligned.STEP; lane++) {
            double x = Aligned.get(place[0], lane);
            double y = Aligned.get(place[1], lane);
            assertEquals(
                    formula.at(x, y, 0, 0), Aligned.get(out[0], lane), 1e-14 * (1 + Math.abs(formula.at(x, y, 0, 0))));
            double byX = (formula.at(x + STEP, y, 0, 0) - formula.at(x - STEP, y, 0, 0)) / (2 * STEP);
            double byY = (formula.at(x, y + STEP, 0, 0) - formula.at(x, y - STEP, 0, 0)) / (2 * STEP);
            assertEquals(byX, Aligned.get(out[1], lane), 1e-6 * (1 + Math.abs(byX)));
            assertEquals(byY, Aligned.get(out[2], lane), 1e-6 * (1 + Math.abs(byY)));
        }
    }
}
