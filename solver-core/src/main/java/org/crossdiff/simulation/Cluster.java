package org.crossdiff.simulation;

import java.io.IOException;
import org.crossdiff.internal.mpi.Launcher;
import org.crossdiff.internal.mpi.MpiTransport;
import org.crossdiff.internal.mpi.Processors;
import org.crossdiff.internal.parallel.Ranks;

/**
 * The processes, or ranks, that {@code mpirun} or {@code srun} has started; without a launcher, this process alone. All ranks run
 * the same program, and must make the same calls on a simulation and its {@link State}, in the same order and on the thread that
 * runs the job. All get the same answers, and the same exceptions.
 */
public final class Cluster {
    private final Ranks ranks;
    private final int threads;

    /** What each rank does. */
    @FunctionalInterface
    public interface Job {
        /** Is called once on each rank. */
        void run(Cluster cluster) throws IOException;
    }

    Cluster(Ranks ranks) {
        this.ranks = ranks;
        threads = Processors.of(ranks).threads();
    }

    /**
     * Joins the other ranks, runs a job, and leaves them. Under a launcher a process can do that only once. A refusal, a failed step or
     * an IOException is thrown on all ranks; anything else that is thrown on one ends all processes.
     *
     * @throws IOException also if there is a launcher but no MPI library that matches it
     */
    public static void run(Job job) throws IOException {
        Launcher launcher = Launcher.of(System.getenv()).orElse(null);
        if (launcher == null) {
            job.run(new Cluster(Ranks.ONE));
            return;
        }
        MpiTransport world = MpiTransport.join(
                launcher,
                fault -> Thread.currentThread().getThreadGroup().uncaughtException(Thread.currentThread(), fault));
        Ranks ranks = Ranks.over(world);
        try {
            ranks.doTogether(() -> job.run(new Cluster(ranks)));
        } finally {
            world.leave();
        }
    }

    /** Returns this process's number, from 0. */
    public int rank() {
        return ranks.rank();
    }

    /** Returns the number of ranks. */
    public int size() {
        return ranks.count();
    }

    void applyTo(Settings settings) {
        settings.divideAmong(ranks);
        settings.usualThreads = threads;
    }
}
