package org.crossdiff.internal.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.formula.Exponential;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Inverse;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.formula.Trace;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.UsualRoutines;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops of every form, against the plain evaluation of the same steps. */
class RoutineTest {
    private static final int ROWS = 5;
    private static final int COUNT = 3 * Aligned.STEP;
    private static final int AT = 3;
    private static final List<Kernels> FORMS = List.of(
            new Kernels(RoutineTest::onApi, new VectorShuffles(), true),
            new Kernels(RoutineTest::discardedAfterSomeTurns, new VectorShuffles(), true),
            new Kernels(RoutineTest::onIntrinsics, new VectorShuffles(), true),
            new Kernels(Interpreter::new, new VectorShuffles(), true),
            Kernels.vector(),
            Kernels.scalar());
    private static final List<Op> OPS =
            List.of(Op.NEGATE, Op.ABS, Op.SQRT, Op.SUBTRACT, Op.DIVIDE, Op.LESSER, Op.GREATER, Op.SIN, Op.MIN, Op.LESS);

    /** Long random calculations are dealt into many loops and three phases, with scratch rows used again and again. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void everyPhaseGivesTheBitsOfItsSteps(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Expr> inputs = new ArrayList<>();
        List<Expr> results = new ArrayList<>();
        Routine routine = Routine.inDoubles(List.of(RoutineTest.class, seed), sketch -> {
            inputs.addAll(List.of(sketch.doubles().first(ROWS)));
            inputs.addAll(List.of(sketch.numbers(2)));
            Port out = sketch.doubles();
            List<Expr> values = new ArrayList<>(inputs);
            for (int row = 0; row < 3 * ROWS; row++) {
                if (row > 0 && row % ROWS == 0) {
                    sketch.nextPhase();
                }
                for (int step = 0; step < 12; step++) {
                    values.add(randomStep(values, random, seed % 2 == 0));
                }
                results.add(values.get(values.size() - 1));
                out.set(row, results.get(row));
            }
        });
        double[][] in = Aligned.doubles(ROWS, AT + COUNT);
        for (double[] row : in) {
            Arrays.setAll(row, k -> random.nextDouble(-2, 2));
        }
        for (Kernels kernels : FORMS) {
            Call call = kernels.call(routine);
            for (double[] numbers : new double[][] {{0.3, -1.7}, {0.3, 0.9}}) {
                double[][] out = Aligned.doubles(results.size(), COUNT);
                call.with(in, AT).withEach(numbers, 2).with(out, 0).run(COUNT);
                for (int phase : new int[] {2, 1, 2}) {
                    call.run(phase, COUNT);
                }
                for (int lane = 0; lane < COUNT; lane++) {
                    int at = AT + lane;
                    double[] values = evaluate(
                            inputs.get(0).trace(), inputs, k -> k < ROWS ? Aligned.get(in[k], at) : numbers[k - ROWS]);
                    for (int row = 0; row < out.length; row++) {
                        assertEquals(values[results.get(row).number()], Aligned.get(out[row], lane));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 60})
    void manyRunsLeaveTheirGapsAlone(int terms) {
        Routine sum = Routine.inFloats(List.of(RoutineTest.class, "many", terms), sketch -> {
            sketch.takeManyRuns();
            Expr total = Expr.sum(sketch.floats().first(terms));
            sketch.floats().set(total);
        });
        int runs = 23;
        int pitch = 5 * Aligned.STEP;
        float[][] rows = Aligned.floats(terms, AT + runs * pitch);
        for (int at = 0; at < runs * pitch; at++) {
            for (float[] row : rows) {
                Aligned.set(row, AT + at, at);
            }
        }
        for (Kernels kernels : FORMS) {
            float[] out = Aligned.floats(runs * pitch);
            kernels.call(sum).with(rows, AT).with(out, 0).runMany(COUNT, runs, pitch);
            for (int at = 0; at < runs * pitch; at++) {
                assertEquals(at % pitch < COUNT ? terms * at : 0, Aligned.get(out, at));
            }
        }
    }

    @Test
    void doublesAreWidenedFromFloatsAndNarrowedToThem() {
        Routine third = Routine.inDoubles(List.of(RoutineTest.class, "third"), sketch -> {
            Port row = sketch.floats();
            Expr value = row.get().times(1. / 3);
            row.set(value);
            sketch.doubles().set(value);
        });
        for (Kernels kernels : FORMS) {
            float[] floats = Aligned.floats(AT + COUNT);
            double[] doubles = Aligned.doubles(COUNT);
            Aligned.set(floats, AT + 17, 0.1f);
            kernels.call(third).with(floats, AT).with(doubles, 0).run(COUNT);
            assertEquals((double) 0.1f * (1. / 3), Aligned.get(doubles, 17));
            assertEquals((float) Aligned.get(doubles, 17), Aligned.get(floats, AT + 17));
        }
    }

    @Test
    void theExponentialIsGoodToTwoUlpsAndHasTheSameBitsInEveryForm() {
        Routine exponential = Routine.inDoubles(List.of(RoutineTest.class, "exponential"), sketch -> {
            Expr value = Exponential.of(sketch.doubles().get());
            sketch.doubles().set(value);
        });
        SplittableRandom random = new SplittableRandom(1);
        double[] x = Aligned.doubles(100 * COUNT);
        Arrays.setAll(x, k -> random.nextDouble(-700, 700) * StrictMath.pow(10, -random.nextInt(8)));
        double[] scalar = Aligned.doubles(100 * COUNT);
        Kernels.scalar().call(exponential).with(x, 0).with(scalar, 0).run(100 * COUNT);
        for (int lane = 0; lane < 100 * COUNT; lane++) {
            double exact = StrictMath.exp(Aligned.get(x, lane));
            assertEquals(exact, Aligned.get(scalar, lane), 2 * Math.ulp(exact));
        }
        for (Kernels kernels : FORMS) {
            double[] found = Aligned.doubles(100 * COUNT);
            kernels.call(exponential).with(x, 0).with(found, 0).run(100 * COUNT);
            assertArrayEquals(scalar, found);
        }
    }

    @Test
    void theLargestMagnitudeShowsAnyValueThatIsNotFinite() {
        Routine largest = Routine.inFloats(List.of(RoutineTest.class, "largest"), sketch -> {
            for (Expr value : sketch.floats().first(100)) {
                sketch.reduce(value);
            }
        });
        for (Kernels kernels : FORMS) {
            for (int row : new int[] {0, 50, 99}) {
                for (float value : new float[] {-7, Float.NEGATIVE_INFINITY, Float.NaN}) {
                    float[][] rows = Aligned.floats(100, COUNT);
                    Aligned.set(rows[70], 1, 5);
                    Aligned.set(rows[row], 21, value);
                    assertEquals(
                            value == -7 ? 7 : Double.NaN,
                            kernels.call(largest).with(rows, 0).run(COUNT));
                }
            }
        }
    }

    @Test
    void likeStepsShareTheirCode() {
        Routine inverse = Routine.inFloats(List.of(RoutineTest.class, "inverse"), sketch -> {
            Expr[][] entries = Inverse.of(sketch.floats().block(20));
            Port out = sketch.floats();
            for (int entry = 0; entry < 400; entry++) {
                out.set(entry, entries[entry / 20][entry % 20]);
            }
        });
        Routine.Leg[] legs = inverse.phases[0];
        long shapes = Arrays.stream(legs).map(Routine.Leg::shape).distinct().count();
        assertTrue(legs.length > 400 && shapes < 20, shapes + " shapes for " + legs.length + " loops");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 8})
    void everyUsualLoopCompilesOnTheIntrinsics(int species) {
        UsualRoutines.of(
                        new Unknowns(species), Interior.of(Share.whole(Grid.uniform(2, 2, 2)), MaterialMap.NONE), false)
                .stream()
                .flatMap(routine -> Arrays.stream(routine.phases).flatMap(Arrays::stream))
                .map(Routine.Leg::shape)
                .distinct()
                .filter(Shape::fitsVectors)
                .forEach(RoutineTest::onIntrinsics);
    }

    @Test
    void aLoopBeyondItsArraysThrows() {
        Call sum = new Kernels(RoutineTest::onIntrinsics, new VectorShuffles(), true).call(RowSum.ofTerms(1, 0));
        float[] row = Aligned.floats(COUNT);
        assertThrows(
                IndexOutOfBoundsException.class,
                () -> sum.with(1).with(row, AT).with(row, 0).run(COUNT));
    }

    private static Loop onIntrinsics(Shape shape) {
        assumeTrue(Intrinsics.Access.IS_OPEN);
        Loop loop = new VectorWriter(shape, true).write();
        assertTrue(new Rehearsal(shape, loop).untilUninterrupted(), shape.name);
        return loop;
    }

    private static Loop onApi(Shape shape) {
        return new VectorWriter(shape, false).write();
    }

    /** Acts as a loop on the intrinsics does if the JVM discards its code after so many turns. */
    private static Loop discardedAfterSomeTurns(Shape shape) {
        Loop scalar = Kernels.scalarLoop(shape);
        Loop loop = new Loop() {
            @Override
            double run(Frame frame, int[] wiring, int from, int to) {
                int end = Math.min(to, from + 2 * Aligned.STEP);
                double result = scalar.run(frame, wiring, from, end);
                Aligned.set(frame.largest, 0, (float) result);
                Aligned.set(frame.sum, 0, result);
                frame.reached = end;
                throw new NullPointerException();
            }
        };
        loop.shape = shape;
        loop.stride = 1;
        loop.skipsGaps = shape.manyRuns;
        return loop;
    }

    private static Expr randomStep(List<Expr> values, SplittableRandom random, boolean anyOperation) {
        Expr a = values.get(values.size() - 1);
        Expr b = values.get(random.nextInt(values.size()));
        Expr c = values.get(random.nextInt(ROWS + 2));
        Op op = OPS.get(random.nextInt(anyOperation ? OPS.size() : OPS.size() - 3));
        if (random.nextInt(8) == 0) {
            a.trace().cut();
        }
        return switch (random.nextInt(5)) {
            case 0 -> c.plus(a.times(b));
            case 1 -> a.times(0.7).minus(b.held());
            case 2 -> b.ifPositive(a, c);
            default -> (op == Op.SQRT ? a.apply(Op.ABS) : a).apply(op, c);
        };
    }

    private static double[] evaluate(Trace trace, List<Expr> inputs, IntToDoubleFunction input) {
        double[] values = new double[trace.size()];
        for (int k = 0; k < inputs.size(); k++) {
            values[inputs.get(k).number()] = input.applyAsDouble(k);
        }
        for (int number = 0; number < values.length; number++) {
            Step step = trace.step(number);
            if (step.op() == Op.CONSTANT) {
                values[number] = step.constant();
            } else if (step.op() != Op.INPUT) {
                values[number] = step.op().apply(values[step.a()], values[step.b()], values[step.c()]);
            }
        }
        return values;
    }
}
