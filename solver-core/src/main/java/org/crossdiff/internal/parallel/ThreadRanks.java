package org.crossdiff.internal.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.stream.Stream;

/** Ranks as threads, which share nothing but queues of copied messages. Tests and benchmarks can so have many without MPI. Unlike MPI, it notices ranks that gather in different places of the program. */
public final class ThreadRanks implements Transport {
    private static final int CALLERS = 4;

    private final int rank;
    private final int count;

    /** By receiver and sender: one queue for what all gather, and one for parcels. */
    private final List<BlockingQueue<Object>> queues;

    private record Message(byte[] bytes, List<String> callers) {}

    private ThreadRanks(int rank, int count, List<BlockingQueue<Object>> queues) {
        this.rank = rank;
        this.count = count;
        this.queues = queues;
    }

    /** Returns what a job gives on each rank. */
    public static <T> List<T> onRanks(int count, Function<Ranks, T> job) {
        List<CompletableFuture<T>> results = start(count, job);
        // The rank that failed first says more than those that it ended.
        CompletableFuture.allOf(results.toArray(new CompletableFuture<?>[0]))
                .exceptionally(failure -> null)
                .join();
        results.stream().filter(result -> !result.isCancelled()).forEach(CompletableFuture::join);
        return results.stream().map(CompletableFuture::join).toList();
    }

    /** Starts a job on each rank. One that another's failure ends is cancelled. */
    public static <T> List<CompletableFuture<T>> start(int count, Function<Ranks, T> job) {
        List<BlockingQueue<Object>> queues = Stream.<BlockingQueue<Object>>generate(LinkedBlockingQueue::new)
                .limit(2L * count * count)
                .toList();
        List<CompletableFuture<T>> results = new ArrayList<>();
        for (int rank = 0; rank < count; rank++) {
            Transport transport = new ThreadRanks(rank, count, queues);
            CompletableFuture<T> result = new CompletableFuture<>();
            results.add(result);
            Thread thread = new Thread(
                    () -> {
                        try {
                            result.complete(job.apply(Ranks.over(transport)));
                        } catch (RuntimeException | Error failure) {
                            transport.abort(failure);
                            result.completeExceptionally(failure);
                        }
                    },
                    "rank-" + rank);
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
        return count;
    }

    @Override
    public byte[][] allGather(byte[] own) {
        Message sent = new Message(own.clone(), callers());
        for (int to = 0; to < count; to++) {
            queue(to, rank, false).add(sent);
        }
        byte[][] all = new byte[count][];
        for (int from = 0; from < count; from++) {
            Message message = receive(from, false);
            if (!message.callers.isEmpty() && !sent.callers.isEmpty() && !message.callers.equals(sent.callers)) {
                throw new IllegalStateException("ranks are out of step: " + sent.callers + " meets " + message.callers);
            }
            all[from] = message.bytes.clone();
        }
        return all;
    }

    /** Returns nothing for a rank that tells of a fault, which it may do anywhere. */
    private static List<String> callers() {
        List<String> callers = StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getMethodName().equals("agreeOn")
                                || (frame.getClassName().startsWith("org.crossdiff")
                                        && !frame.getClassName().startsWith(ThreadRanks.class.getPackageName())))
                        .limit(CALLERS)
                        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                        .toList());
        return callers.stream().anyMatch(caller -> caller.startsWith("SharedFaults")) ? List.of() : callers;
    }

    @Override
    public void exchange(Post sent, Post received) {
        for (int parcel = 0, at = 0; parcel < sent.parcels().count(); at += sent.length(parcel++)) {
            byte[] bytes = new byte[sent.length(parcel)];
            sent.bytes().get(at, bytes);
            queue(sent.parcels().ranks()[parcel], rank, true).add(new Message(bytes, List.of()));
        }
        for (int parcel = 0, at = 0; parcel < received.parcels().count(); at += received.length(parcel++)) {
            byte[] bytes = receive(received.parcels().ranks()[parcel], true).bytes;
            if (bytes.length != received.length(parcel)) {
                throw new IllegalStateException(
                        "a parcel has " + bytes.length + " bytes, and not " + received.length(parcel));
            }
            received.bytes().put(at, bytes);
        }
    }

    @Override
    public void abort(Throwable cause) {
        queues.forEach(queue -> queue.add(cause));
    }

    private BlockingQueue<Object> queue(int to, int from, boolean ofParcels) {
        return queues.get(2 * (to * count + from) + (ofParcels ? 1 : 0));
    }

    private Message receive(int from, boolean isParcel) {
        try {
            Object message = queue(rank, from, isParcel).take();
            if (message instanceof Throwable cause) {
                abort(cause);
                throw new CancellationException("a rank has failed: " + cause);
            }
            return (Message) message;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(interrupted);
        }
    }
}
