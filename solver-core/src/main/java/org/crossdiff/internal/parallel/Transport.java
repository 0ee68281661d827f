package org.crossdiff.internal.parallel;

import java.nio.ByteBuffer;

/** Carries bytes between the processes of a run. All of them make the same calls in the same order, each from one thread. */
public interface Transport {
    int rank();

    int count();

    /** Returns what each rank gives, in rank order. The lengths may differ. */
    byte[][] allGather(byte[] own);

    /** Sends and receives at once. Between two ranks, parcels arrive in the order in which they are listed. */
    void exchange(Post sent, Post received);

    /** Ends all ranks, which would wait for this one for ever. Any thread may call it. */
    void abort(Throwable cause);

    /** Parcels that follow one another in a direct buffer. */
    record Post(ByteBuffer bytes, Parcels parcels, int itemBytes) {
        public int length(int parcel) {
            return parcels.items()[parcel] * itemBytes;
        }
    }
}
