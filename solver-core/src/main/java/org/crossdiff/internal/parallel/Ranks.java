package org.crossdiff.internal.parallel;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The processes that share a run, as one of them sees them. They share nothing but these calls, which all of them make in
 * the same order, from the thread that runs the simulation. Every answer is the same on all.
 */
public final class Ranks {
    /** A run that is not shared. */
    public static final Ranks ONE = new Ranks(0, 1, null);

    private final int rank;
    private final int count;
    private final @Nullable Mailbox mailbox;
    private final @Nullable SharedFaults faults;

    /** Work that may fail on some ranks alone. */
    @FunctionalInterface
    public interface Section<T, E extends Exception> {
        T get() throws E;
    }

    /** The same without a result. */
    @FunctionalInterface
    public interface Deed<E extends Exception> {
        void run() throws E;
    }

    private Ranks(int rank, int count, @Nullable Mailbox mailbox) {
        this.rank = rank;
        this.count = count;
        this.mailbox = mailbox;
        faults = mailbox == null ? null : new SharedFaults(mailbox);
    }

    public static Ranks over(Transport transport) {
        return transport.count() == 1 ? ONE : new Ranks(transport.rank(), transport.count(), new Mailbox(transport));
    }

    /** Returns one of several ranks that exist only in a plan. The others say whatever it says, and there are no parcels. */
    public static Ranks planned(int rank, int count) {
        return new Ranks(rank, count, null);
    }

    public int rank() {
        return rank;
    }

    public int count() {
        return count;
    }

    public boolean areSeveral() {
        return count > 1;
    }

    public boolean arePlanned() {
        return areSeveral() && mailbox == null;
    }

    /** Returns whether this is rank 0, which speaks for all. */
    public boolean isLead() {
        return rank == 0;
    }

    /**
     * Runs a section on every rank. If any refuses or fails, all throw what the first of those did; any other exception ends all ranks. Between a throw and the end of the
     * section, the other ranks must gather something before they exchange parcels.
     */
    public <T, E extends Exception> T together(Section<T, E> section) throws E {
        if (faults == null) {
            return section.get();
        }
        faults.begin();
        try {
            T result = section.get();
            faults.allGather(new byte[0]);
            return result;
        } catch (Exception | Error fault) {
            faults.agreeOn(fault);
            throw fault;
        }
    }

    /** See {@link #together}. */
    public <E extends Exception> void doTogether(Deed<E> deed) throws E {
        together(() -> {
            deed.run();
            return true;
        });
    }

    /** Has the lead alone do something, whose failure is that of all. */
    public <E extends Exception> void onLead(Deed<E> deed) throws E {
        doTogether(() -> {
            if (isLead()) {
                deed.run();
            }
        });
    }

    /** Has the lead alone decide, as on anything that depends on a clock or a file. */
    public <E extends Exception> boolean leadFinds(Section<Boolean, E> question) throws E {
        return together(() -> any(isLead() && question.get()));
    }

    /** Returns what each rank gives, in rank order. The lengths may differ. */
    public byte[][] allGather(byte[] own) {
        return faults != null
                ? faults.allGather(own)
                : Collections.nCopies(count, own).toArray(new byte[0][]);
    }

    public double[][] allGather(double[] own) {
        if (!areSeveral()) {
            return new double[][] {own};
        }
        ByteBuffer bytes = ByteBuffer.allocate(own.length * Double.BYTES);
        bytes.asDoubleBuffer().put(own);
        byte[][] gathered = allGather(bytes.array());
        double[][] all = new double[count][];
        for (int other = 0; other < count; other++) {
            all[other] = new double[gathered[other].length / Double.BYTES];
            ByteBuffer.wrap(gathered[other]).asDoubleBuffer().get(all[other]);
        }
        return all;
    }

    public List<String> allGather(String own) {
        return Arrays.stream(allGather(own.getBytes(StandardCharsets.UTF_8)))
                .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
                .toList();
    }

    /** Returns the values of all ranks, joined in rank order. */
    public double[] join(double... own) {
        return areSeveral()
                ? Arrays.stream(allGather(own)).flatMapToDouble(Arrays::stream).toArray()
                : own;
    }

    /** Returns the text of the first rank that has one. */
    public Optional<String> first(Optional<String> own) {
        return areSeveral()
                ? allGather(own.orElse("")).stream()
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                : own;
    }

    /** Returns the largest of the ranks' values, or NaN if there is one. */
    public double max(double value) {
        return areSeveral() ? maxima(value)[0] : value;
    }

    public double min(double value) {
        return -max(-value);
    }

    /** The same for each of several. */
    public double[] maxima(double... values) {
        double[] most = values.clone();
        for (double[] other : allGather(values)) {
            for (int k = 0; k < most.length; k++) {
                most[k] = Math.max(most[k], other[k]);
            }
        }
        return most;
    }

    public boolean any(boolean holds) {
        return max(holds ? 1 : 0) > 0;
    }

    public boolean all(boolean holds) {
        return !any(!holds);
    }

    /** Adds up counts, which are under 2⁵³. Other sums need a {@link Tally} or a {@link Reduction}. */
    public long sum(long own) {
        return sums(own)[0];
    }

    /** The same for each of several. */
    public long[] sums(long... own) {
        double[] values = new double[own.length];
        for (int k = 0; k < own.length; k++) {
            values[k] = (double) own[k];
        }
        long[] sums = new long[own.length];
        for (double[] other : allGather(values)) {
            for (int k = 0; k < sums.length; k++) {
                sums[k] += (long) other[k];
            }
        }
        return sums;
    }

    /** Returns the sum of the counts of the ranks before this one. */
    public long before(long own) {
        return (long) Arrays.stream(join((double) own), 0, rank).sum();
    }

    /** Sends the parcels that {@code packer} writes, and returns those received, which serve until the next call. */
    public ByteBuffer exchange(Parcels to, Parcels from, int itemBytes, Consumer<ByteBuffer> packer) {
        return requireNonNull(mailbox).exchange(to, from, itemBytes, packer);
    }

    /** Sends bytes to ranks that do not expect them. Returns what has come, by sender. */
    public SortedMap<Integer, byte[]> deliver(SortedMap<Integer, byte[]> byReceiver) {
        if (!areSeveral()) {
            return byReceiver;
        }
        double[][] labels = allGather(byReceiver.entrySet().stream()
                .flatMapToDouble(parcel -> DoubleStream.of(parcel.getKey(), parcel.getValue().length))
                .toArray());
        SortedMap<Integer, byte[]> bySender = new TreeMap<>();
        for (int sender = 0; sender < count; sender++) {
            for (int at = 0; at < labels[sender].length; at += 2) {
                if (labels[sender][at] == rank) {
                    bySender.put(sender, new byte[(int) labels[sender][at + 1]]);
                }
            }
        }
        ByteBuffer received = exchange(
                parcels(byReceiver),
                parcels(bySender),
                1,
                out -> byReceiver.values().forEach(out::put));
        bySender.values().forEach(received::get);
        return bySender;
    }

    /** Returns this rank's, so far. */
    public Traffic traffic() {
        return mailbox == null ? new Traffic(0, 0, 0, 0) : mailbox.traffic();
    }

    private static Parcels parcels(SortedMap<Integer, byte[]> byRank) {
        return new Parcels(
                byRank.keySet().stream().mapToInt(Integer::intValue).toArray(),
                byRank.values().stream().mapToInt(bytes -> bytes.length).toArray());
    }
}
