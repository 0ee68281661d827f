package org.crossdiff.internal.parallel;

/**
 * The processes that share a run, as one of them sees them. They share nothing but these messages, which all of them
 * send in the same order, from the thread that runs the simulation.
 */
public interface Ranks {
    /** Stands for a neighbour that a rank lacks. */
    int NOBODY = -1;

    /** A run that is not shared. */
    @SuppressWarnings("ClassInitializationDeadlock") // Nothing else loads its class.
    Ranks ONE = new SingleRank();

    int rank();

    int count();

    /** Returns the values of all ranks, joined in rank order. The ranks may give different numbers of them. */
    double[] allGather(double[] own);

    /** Sends to one rank while receiving from another. Either may be {@link #NOBODY}. */
    void exchange(int to, double[] sent, int from, double[] received);

    void exchange(int to, float[] sent, int from, float[] received);

    /** Ends the other ranks, which would wait for this one for ever. Whoever starts a rank calls it on a failure. */
    void abort(Throwable cause);

    /** Refuses something that needs the whole mesh in one place. All ranks must ask. */
    default void requireOne(String feature) {
        if (count() > 1) {
            throw new UnsupportedOperationException(feature + " does not work on several ranks; use one rank");
        }
    }
}
