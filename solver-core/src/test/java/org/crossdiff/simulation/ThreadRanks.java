package org.crossdiff.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.crossdiff.internal.parallel.Ranks;

/** Ranks as threads, which share nothing but queues of copied messages. */
public final class ThreadRanks implements Ranks {
    /** Each divided level of multigrid has its own. */
    final Set<Integer> floatMessageLengths = new HashSet<>();

    private final int rank;

    /** By sender and receiver. */
    private final List<List<BlockingQueue<Object>>> queues;

    private ThreadRanks(int rank, List<List<BlockingQueue<Object>>> queues) {
        this.rank = rank;
        this.queues = queues;
    }

    /** Returns what a job gives on each rank. */
    public static <T> List<T> onRanks(int count, Function<Ranks, T> job) {
        return start(count, job).stream().map(CompletableFuture::join).toList();
    }

    /** Starts a job on each rank. One that another's failure ends is cancelled. */
    static <T> List<CompletableFuture<T>> start(int count, Function<Ranks, T> job) {
        List<List<BlockingQueue<Object>>> queues = Stream.generate(
                        () -> Stream.<BlockingQueue<Object>>generate(LinkedBlockingQueue::new)
                                .limit(count)
                                .toList())
                .limit(count)
                .toList();
        List<CompletableFuture<T>> results = new ArrayList<>();
        for (int rank = 0; rank < count; rank++) {
            Ranks ranks = new ThreadRanks(rank, queues);
            CompletableFuture<T> result = new CompletableFuture<>();
            results.add(result);
            Thread thread = new Thread(() -> {
                try {
                    result.complete(job.apply(ranks));
                } catch (RuntimeException | Error failure) {
                    ranks.abort(failure);
                    result.completeExceptionally(failure);
                }
            });
            thread.setDaemon(true);
            thread.start();
        }
        return results;
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int count() {
        return queues.size();
    }

    @Override
    public double[] allGather(double[] own) {
        DoubleStream.Builder all = DoubleStream.builder();
        for (int to = 0; to < count(); to++) {
            send(to, own.clone());
        }
        for (int from = 0; from < count(); from++) {
            Arrays.stream((double[]) receive(from)).forEach(all);
        }
        return all.build().toArray();
    }

    @Override
    public void exchange(int to, double[] sent, int from, double[] received) {
        send(to, sent.clone());
        if (from != NOBODY) {
            System.arraycopy(receive(from), 0, received, 0, received.length);
        }
    }

    @Override
    public void exchange(int to, float[] sent, int from, float[] received) {
        floatMessageLengths.add(sent.length);
        send(to, sent.clone());
        if (from != NOBODY) {
            System.arraycopy(receive(from), 0, received, 0, received.length);
        }
    }

    @Override
    public void abort(Throwable cause) {
        for (int to = 0; to < count(); to++) {
            send(to, cause);
        }
    }

    private void send(int to, Object message) {
        if (to != NOBODY) {
            queues.get(rank).get(to).add(message);
        }
    }

    private Object receive(int from) {
        try {
            Object message = queues.get(from).get(rank).take();
            if (message instanceof Throwable cause) {
                throw new CancellationException("rank " + from + " failed: " + cause);
            }
            return message;
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }
}
