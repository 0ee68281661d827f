package org.crossdiff.internal.mpi;

/**
 * The C functions. A handle is a pointer in Open MPI and an int in MPICH; both are passed in a 64-bit register or stack slot,
 * so one signature serves. Errors are fatal, as MPI has them by default.
 */
final class MpiCalls {
    private MpiCalls() {}

    static native int MPI_Init_thread(long argc, long argv, int required, int[] provided);

    static native int MPI_Comm_rank(long world, int[] rank);

    static native int MPI_Comm_size(long world, int[] size);

    static native int MPI_Allgather(long own, int ownCount, long ownType, long all, int count, long type, long world);

    static native int MPI_Allgatherv(
            long own, int ownCount, long ownType, long all, int[] counts, int[] starts, long type, long world);

    static native int MPI_Isend(long bytes, int count, long type, int to, int tag, long world, long request);

    static native int MPI_Irecv(long bytes, int count, long type, int from, int tag, long world, long request);

    static native int MPI_Waitall(int count, long requests, long statuses);

    static native int MPI_Abort(long world, int status);

    static native int MPI_Finalize();
}
