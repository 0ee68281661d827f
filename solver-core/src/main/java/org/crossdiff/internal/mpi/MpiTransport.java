package org.crossdiff.internal.mpi;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.crossdiff.internal.parallel.Transport;

/** All ranks of MPI's world. Only direct buffers are handed to it: it would keep writing to a Java array's copy. */
public final class MpiTransport implements Transport {
    private static final int FAILED = 3;
    private static final int THREAD_FUNNELED = 1;

    /** What all ranks gather at first, with each one's length. That is enough for most sums. */
    private static final int FIRST_BYTES = 1 << 12;

    private static final int LEAST_SLOT = 128;

    private final MpiLibrary library;
    private final int rank;
    private final int count;
    private final Consumer<Throwable> lastWords;
    private final int slot;
    private Pinned own = new Pinned(0);
    private Pinned all = new Pinned(0);
    private Pinned requests = new Pinned(0);

    /** A direct buffer, and where it lies. */
    private static final class Pinned {
        final ByteBuffer bytes;
        final long address;

        Pinned(int length) {
            bytes = ByteBuffer.allocateDirect(Math.max(1, length));
            address = addressOf(bytes);
        }

        Pinned withRoom(int length) {
            return length <= bytes.capacity() ? this : new Pinned(length);
        }
    }

    private MpiTransport(MpiLibrary library, Consumer<Throwable> lastWords) {
        this.library = library;
        this.lastWords = lastWords;
        int[] answer = new int[1];
        MpiCalls.MPI_Init_thread(0, 0, THREAD_FUNNELED, answer);
        MpiCalls.MPI_Comm_rank(library.world(), answer);
        rank = answer[0];
        MpiCalls.MPI_Comm_size(library.world(), answer);
        count = answer[0];
        slot = Math.max(LEAST_SLOT, FIRST_BYTES / count);
    }

    /**
     * Joins the ranks that a launcher has started, once in a process. Only the calling thread may use the result.
     *
     * @param lastWords tells the user why this rank ends the job
     */
    public static MpiTransport join(Launcher launcher, Consumer<Throwable> lastWords) throws IOException {
        MpiTransport world = new MpiTransport(MpiLibrary.load(launcher), lastWords);
        if (world.count != launcher.count()) {
            world.leave();
            throw new IOException(launcher.count() + " ranks were started (" + launcher.variable() + "), but "
                    + world.library.name() + " sees " + world.count
                    + ", so it does not match the launcher; name the launcher's own library in "
                    + Launcher.LIBRARY_VARIABLE + ", or give srun the right --mpi");
        }
        return world;
    }

    /** Waits for the other ranks to do the same. */
    public void leave() {
        MpiCalls.MPI_Finalize();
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
    public byte[][] allGather(byte[] given) {
        own = own.withRoom(Math.max(slot, given.length));
        all = all.withRoom(slot * count);
        own.bytes.putInt(0, given.length).put(Integer.BYTES, given, 0, Math.min(given.length, slot - Integer.BYTES));
        MpiCalls.MPI_Allgather(
                own.address, slot, library.byteType(), all.address, slot, library.byteType(), library.world());
        int[] lengths = new int[count];
        int[] starts = new int[count];
        Arrays.setAll(lengths, other -> all.bytes.getInt(other * slot));
        Arrays.setAll(starts, other -> other * slot + Integer.BYTES);
        if (Arrays.stream(lengths).anyMatch(length -> length > slot - Integer.BYTES)) {
            Arrays.setAll(starts, other -> other == 0 ? 0 : Math.addExact(starts[other - 1], lengths[other - 1]));
            all = all.withRoom(Math.addExact(starts[count - 1], lengths[count - 1]));
            own.bytes.put(0, given);
            MpiCalls.MPI_Allgatherv(
                    own.address,
                    given.length,
                    library.byteType(),
                    all.address,
                    lengths,
                    starts,
                    library.byteType(),
                    library.world());
        }
        byte[][] gathered = new byte[count][];
        for (int other = 0; other < count; other++) {
            gathered[other] = new byte[lengths[other]];
            all.bytes.get(starts[other], gathered[other]);
        }
        return gathered;
    }

    @Override
    public void exchange(Post sent, Post received) {
        try {
            post(sent, received);
        } finally {
            Reference.reachabilityFence(sent);
            Reference.reachabilityFence(received);
        }
    }

    private void post(Post sent, Post received) {
        int parcels = sent.parcels().count() + received.parcels().count();
        requests = requests.withRoom(parcels * library.requestBytes());
        long request = requests.address;
        long at = addressOf(received.bytes());
        for (int parcel = 0; parcel < received.parcels().count(); at += received.length(parcel++)) {
            MpiCalls.MPI_Irecv(
                    at,
                    received.length(parcel),
                    library.byteType(),
                    received.parcels().ranks()[parcel],
                    0,
                    library.world(),
                    request);
            request += library.requestBytes();
        }
        at = addressOf(sent.bytes());
        for (int parcel = 0; parcel < sent.parcels().count(); at += sent.length(parcel++)) {
            MpiCalls.MPI_Isend(
                    at,
                    sent.length(parcel),
                    library.byteType(),
                    sent.parcels().ranks()[parcel],
                    0,
                    library.world(),
                    request);
            request += library.requestBytes();
        }
        MpiCalls.MPI_Waitall(parcels, requests.address, library.ignoredStatuses());
    }

    @Override
    public void abort(Throwable cause) {
        try {
            lastWords.accept(cause);
            MpiCalls.MPI_Abort(library.world(), FAILED);
        } finally {
            Runtime.getRuntime().halt(FAILED);
        }
    }

    private static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }
}
