package org.crossdiff.cli.study;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.run.Batch;
import org.crossdiff.cli.run.Console;

/** Runs a case at points of its unknowns' coordinates. */
final class Trials {
    final List<Unknown> unknowns;
    private final Function<List<String>, Case> reader;
    private final Batch batch;
    private final Console console;
    private int count;

    /** {@code reader} reads the case with more overrides. */
    Trials(List<Unknown> unknowns, Function<List<String>, Case> reader, Batch batch, Console console) {
        this.unknowns = unknowns;
        this.reader = reader;
        this.batch = batch;
        this.console = console;
    }

    int count() {
        return count;
    }

    List<String> sets(double[] point) {
        return IntStream.range(0, point.length)
                .mapToObj(k -> unknowns.get(k).set(point[k]))
                .toList();
    }

    CompletableFuture<Batch.Outcome<Prediction>> predict(double[] point, List<Measurements> tables) {
        return start(
                point,
                input -> batch.start(
                        input,
                        Prediction.builder(input, tables),
                        simulation -> new Prediction(input, simulation, tables)));
    }

    Batch.Outcome<double[]> lastRow(double... point) {
        return Batch.await(start(point, batch::lastRow));
    }

    private <T> CompletableFuture<Batch.Outcome<T>> start(
            double[] point, Function<Case, CompletableFuture<Batch.Outcome<T>>> run) {
        count++;
        if (console.showsProgress()) {
            console.progress("run " + count + "  " + Spelling.shorten(String.join(" ", sets(point))));
        }
        try {
            return run.apply(reader.apply(sets(point)));
        } catch (UserError e) {
            return CompletableFuture.completedFuture(Batch.Outcome.failed(e));
        }
    }
}
