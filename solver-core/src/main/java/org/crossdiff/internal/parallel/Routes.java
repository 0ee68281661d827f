package org.crossdiff.internal.parallel;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A standing order for values: each of some targets on this rank takes the value of a source on some rank. Only the ranks
 * at the two ends of a route wait for each other. Fields are {@code [row][index]}.
 */
public final class Routes {
    public static final Routes NONE = new Routes(Ranks.ONE, End.NONE, End.NONE);

    private final Ranks ranks;
    private final End sources;
    private final End targets;

    /** This rank's indices, parcel after parcel. */
    private record End(Parcels parcels, int[] indices) {
        static final End NONE = new End(Parcels.NONE, new int[0]);

        End placed(IntUnaryOperator place) {
            return new End(parcels, Arrays.stream(indices).map(place).toArray());
        }
    }

    /** Finds the source that a rank asks for by a key. */
    @FunctionalInterface
    public interface Directory {
        int sourceOf(int asker, long key);
    }

    private Routes(Ranks ranks, End sources, End targets) {
        this.ranks = ranks;
        this.sources = sources;
        this.targets = targets;
    }

    /** Has each target, numbered from 0, ask its owner for the source with its key. All ranks must call. */
    public static Routes ask(Ranks ranks, int[] owners, IntToLongFunction keys, Directory directory) {
        if (!ranks.areSeveral()) {
            return NONE;
        }
        int[] targets = IntStream.range(0, owners.length)
                .mapToLong(target -> ((long) owners[target] << Integer.SIZE) | target)
                .sorted()
                .mapToInt(order -> (int) order)
                .toArray();
        Parcels from =
                Parcels.of(Arrays.stream(targets).map(target -> owners[target]).toArray());
        SortedMap<Integer, byte[]> questions = new TreeMap<>();
        for (int parcel = 0, next = 0; parcel < from.count(); parcel++) {
            ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * from.items()[parcel]);
            while (bytes.hasRemaining()) {
                bytes.putLong(keys.applyAsLong(targets[next++]));
            }
            questions.put(from.ranks()[parcel], bytes.array());
        }
        IntStream.Builder askers = IntStream.builder();
        IntStream.Builder sources = IntStream.builder();
        ranks.deliver(questions).forEach((asker, question) -> {
            for (ByteBuffer bytes = ByteBuffer.wrap(question); bytes.hasRemaining(); ) {
                askers.add(asker);
                sources.add(directory.sourceOf(asker, bytes.getLong()));
            }
        });
        return new Routes(
                ranks,
                new End(Parcels.of(askers.build().toArray()), sources.build().toArray()),
                new End(from, targets));
    }

    /** Returns the same routes between other indices. */
    public Routes placed(IntUnaryOperator source, IntUnaryOperator target) {
        return new Routes(ranks, sources.placed(source), targets.placed(target));
    }

    public Routes reversed() {
        return new Routes(ranks, targets, sources);
    }

    public boolean isEmpty() {
        return sources.indices.length == 0 && targets.indices.length == 0;
    }

    /** Lists the ranks that this one sends to or receives from. */
    public IntStream partners() {
        return IntStream.concat(Arrays.stream(sources.parcels.ranks()), Arrays.stream(targets.parcels.ranks()))
                .distinct();
    }

    /** Copies fields whose index 0 lies {@code head} into each row. */
    public void copy(float[][] from, float[][] to, int head) {
        if (isEmpty() || from.length == 0) {
            return;
        }
        ByteBuffer in = ranks.exchange(sources.parcels, targets.parcels, from.length * Float.BYTES, out -> {
            for (int index : sources.indices) {
                for (float[] row : from) {
                    out.putFloat(row[head + index]);
                }
            }
        });
        for (int index : targets.indices) {
            for (float[] row : to) {
                row[head + index] = in.getFloat();
            }
        }
    }

    /** See {@link #copy(float[][], float[][], int)}. */
    public void copy(double[][] from, double[][] to, int head) {
        merge(from, to, head, (old, arrived) -> arrived);
    }

    /** Combines each target with the values that reach it, in the order of their ranks. */
    public void merge(double[][] from, double[][] to, int head, DoubleBinaryOperator combination) {
        if (isEmpty() || from.length == 0) {
            return;
        }
        ByteBuffer in = ranks.exchange(sources.parcels, targets.parcels, from.length * Double.BYTES, out -> {
            for (int index : sources.indices) {
                for (double[] row : from) {
                    out.putDouble(row[head + index]);
                }
            }
        });
        for (int index : targets.indices) {
            for (double[] row : to) {
                row[head + index] = combination.applyAsDouble(row[head + index], in.getDouble());
            }
        }
    }

    /** Takes one value at a target. */
    @FunctionalInterface
    public interface Arrival {
        void put(int target, double value);
    }

    /** Carries one number along each route. */
    public void carry(IntToDoubleFunction source, Arrival arrival) {
        if (isEmpty()) {
            return;
        }
        ByteBuffer in = ranks.exchange(sources.parcels, targets.parcels, Double.BYTES, out -> {
            for (int index : sources.indices) {
                out.putDouble(source.applyAsDouble(index));
            }
        });
        for (int index : targets.indices) {
            arrival.put(index, in.getDouble());
        }
    }
}
