package org.crossdiff.internal.linear.grid;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.FLOAT_HEAD;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Parcels;
import org.crossdiff.internal.parallel.Ranks;

/** Brings each rank some slabs of a level's fields from the ranks that have them. Every rank works out the whole plan alone. */
final class SlabMove {
    private final GridShape shape;
    private final Ranks ranks;
    private final int length;
    private final Parcels to;
    private final Parcels from;

    /** Where each slab that is sent starts. */
    private final int[] sent;

    /** The same for those received. One that has crossed a periodic seam may have two places. */
    private final int[][] received;

    /** Those that this rank has itself, at the other end of a periodic axis: from where, and where to. */
    private final List<int[]> wrapped = new ArrayList<>();

    /**
     * @param wanted lists a rank's slabs, which may lie one past either end
     * @param ofFaces whether the slab past the upper end is one of its own, as it holds the last faces
     */
    private SlabMove(GridShape shape, Division holders, IntFunction<IntStream> wanted, boolean ofFaces) {
        this.shape = shape;
        ranks = holders.ranks;
        length = shape.slabLength();
        IntStream.Builder receivers = IntStream.builder();
        IntStream.Builder starts = IntStream.builder();
        SortedMap<Integer, List<int[]>> bySender = new TreeMap<>();
        for (int rank = 0; rank < ranks.count(); rank++) {
            for (int slab : wanted.apply(rank).toArray()) {
                int source = source(slab, ofFaces);
                int holder = source < 0 ? -1 : holders.ownerOf(source);
                if (holder == ranks.rank() && rank != holder) {
                    receivers.add(rank);
                    starts.add(shape.slabStart(source));
                } else if (holder == ranks.rank() && source != slab) {
                    wrapped.add(new int[] {shape.slabStart(source), shape.slabStart(slab)});
                } else if (rank == ranks.rank() && holder >= 0 && holder != rank) {
                    bySender.computeIfAbsent(holder, key -> new ArrayList<>())
                            .add(IntStream.of(slab, source)
                                    .distinct()
                                    .map(shape::slabStart)
                                    .filter(at -> at >= 0)
                                    .toArray());
                }
            }
        }
        to = Parcels.of(receivers.build().toArray());
        sent = starts.build().toArray();
        from = new Parcels(
                bySender.keySet().stream().mapToInt(Integer::intValue).toArray(),
                bySender.values().stream().mapToInt(List::size).toArray());
        received = bySender.values().stream().flatMap(List::stream).toArray(int[][]::new);
    }

    /** Fills the ghost slabs. */
    static SlabMove toGhosts(GridShape shape) {
        Division own = shape.division;
        return new SlabMove(
                shape,
                own,
                rank -> own.isEmpty(rank) ? IntStream.empty() : IntStream.of(own.first(rank) - 1, own.end(rank)),
                false);
    }

    /** Takes what the ranks have summed from their fine slabs to the owners; if asked, with the faces above the last. */
    static SlabMove toOwners(GridShape shape, boolean withFaces) {
        return new SlabMove(
                shape, shape.shares, rank -> around(shape, shape.division, rank, 0, withFaces ? 1 : 0), withFaces);
    }

    /** Takes the owners' values to the ranks that interpolate them. */
    static SlabMove toShares(GridShape shape) {
        return new SlabMove(shape, shape.division, rank -> around(shape, shape.shares, rank, 1, 1), false);
    }

    /** Where the owners have the shares, the halo has brought all that is needed. */
    private static IntStream around(GridShape shape, Division division, int rank, int below, int above) {
        return division.isEmpty(rank) || shape.division.hasSameCuts(shape.shares)
                ? IntStream.empty()
                : IntStream.range(division.first(rank) - below, division.end(rank) + above);
    }

    /** Returns the slab that one stands for, or -1. */
    private int source(int slab, boolean ofFaces) {
        if (slab >= 0 && slab < shape.slabs() + (ofFaces ? 1 : 0)) {
            return slab;
        }
        return shape.isPeriodic(shape.slabAxis()) ? Math.floorMod(slab, shape.slabs()) : -1;
    }

    void apply(float[][] fields) {
        if (isIdle()) {
            return;
        }
        apply(
                fields,
                Float.BYTES,
                FLOAT_HEAD,
                (bytes, index, field, at) -> bytes.asFloatBuffer().put(index, field, at, length),
                (bytes, index, field, at) -> bytes.asFloatBuffer().get(index, field, at, length));
    }

    void apply(double[][] fields) {
        if (isIdle()) {
            return;
        }
        apply(
                fields,
                Double.BYTES,
                DOUBLE_HEAD,
                (bytes, index, field, at) -> bytes.asDoubleBuffer().put(index, field, at, length),
                (bytes, index, field, at) -> bytes.asDoubleBuffer().get(index, field, at, length));
    }

    private boolean isIdle() {
        return wrapped.isEmpty() && sent.length + received.length == 0;
    }

    /** Copies a slab between an index of a buffer and one of an array. */
    @FunctionalInterface
    private interface Copy<A> {
        void slab(ByteBuffer bytes, int index, A field, int at);
    }

    private <A> void apply(A[] fields, int width, int head, Copy<A> pack, Copy<A> unpack) {
        for (int[] ends : wrapped) {
            for (A field : fields) {
                System.arraycopy(field, head + ends[0], field, head + ends[1], length);
            }
        }
        if (fields.length == 0 || sent.length + received.length == 0) {
            return;
        }
        ByteBuffer in = ranks.exchange(to, from, Math.multiplyExact(fields.length * width, length), out -> {
            for (int k = 0; k < sent.length * fields.length; k++) {
                pack.slab(out, k * length, fields[k % fields.length], head + sent[k / fields.length]);
            }
        });
        for (int k = 0; k < received.length * fields.length; k++) {
            for (int start : received[k / fields.length]) {
                unpack.slab(in, k * length, fields[k % fields.length], head + start);
            }
        }
    }
}
