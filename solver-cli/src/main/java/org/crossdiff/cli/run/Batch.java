package org.crossdiff.cli.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.SolveException;
import org.jspecify.annotations.Nullable;

/** Runs cases that write no files. Small ones go side by side, a thread each, and a large one has all threads to itself. */
public final class Batch implements AutoCloseable {
    /** From here on, threads pay within a run. */
    private static final long LARGE = 100_000;

    private final int threads;
    private final Semaphore idle;
    private final ExecutorService pool;

    /**
     * What a run gave, or why it did not.
     *
     * @param failure a {@link UserError} or a {@link SolveException}
     */
    public record Outcome<T>(@Nullable T value, @Nullable RuntimeException failure, List<String> notices) {
        public static <T> Outcome<T> failed(RuntimeException failure) {
            return new Outcome<>(null, failure, List.of());
        }

        public T orThrow() {
            if (value == null) {
                throw requireNonNull(failure);
            }
            return value;
        }
    }

    public Batch(int threads) {
        this.threads = threads;
        idle = new Semaphore(threads);
        pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "crossdiff-batch");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Waits until there is room for the case, and starts a job on one of its builders. */
    public <T> CompletableFuture<Outcome<T>> start(
            Case input, Simulation.Builder builder, Function<Simulation, T> job) {
        int taken = input.mesh().totalCells() >= LARGE ? threads : 1;
        idle.acquireUninterruptibly(taken);
        return CompletableFuture.supplyAsync(
                () -> {
                    try (Simulation simulation = input.build(builder.threads(taken))) {
                        T value = job.apply(simulation);
                        return new Outcome<>(
                                value,
                                null,
                                Stream.concat(input.notices().stream(), simulation.notices().stream())
                                        .toList());
                    } catch (InvalidInputException e) {
                        return Outcome.<T>failed(input.locate(e));
                    } catch (UserError | SolveException e) {
                        return Outcome.<T>failed(e);
                    } finally {
                        idle.release(taken);
                    }
                },
                pool);
    }

    /** Starts a run to the end, which gives the last row of its tables. */
    public CompletableFuture<Outcome<double[]>> lastRow(Case input) {
        return start(input, input.builder(), simulation -> new StepColumns(input).read(simulation.run()));
    }

    /** Waits, and throws what the job did if that was no failure of its case. */
    public static <T> T await(CompletableFuture<T> job) {
        try {
            return job.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
