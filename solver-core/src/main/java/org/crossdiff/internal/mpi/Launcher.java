package org.crossdiff.internal.mpi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What mpirun or srun has told this process.
 *
 * @param variable that which gives the number of ranks
 * @param libraries the names of the libraries that may go with it
 */
public record Launcher(int rank, int count, String variable, List<String> libraries) {
    /** Names the library, or is "off" for a process that is to ignore its launcher. */
    static final String LIBRARY_VARIABLE = "CROSSDIFF_MPI";

    private static final List<String> OPEN_MPI = List.of("libmpi.so.40", "libmpi.40.dylib");
    private static final List<String> MPICH = List.of("libmpi.so.12", "libmpich.so.12", "libmpi.12.dylib");

    /** Returns nothing for a process that is on its own. */
    public static Optional<Launcher> of(Map<String, String> environment) {
        if ("off".equals(environment.get(LIBRARY_VARIABLE))) {
            return Optional.empty();
        }
        // Inside a Slurm job mpirun inherits Slurm's variables, so its own come first.
        return read(environment, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", OPEN_MPI)
                .or(() -> read(environment, "PMI_RANK", "PMI_SIZE", joined(MPICH, OPEN_MPI)))
                .or(() -> read(environment, "SLURM_PROCID", "SLURM_STEP_NUM_TASKS", joined(OPEN_MPI, MPICH)))
                .filter(launcher -> launcher.count > 1);
    }

    private static List<String> joined(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static Optional<Launcher> read(
            Map<String, String> environment, String rank, String count, List<String> libraries) {
        try {
            return environment.containsKey(count)
                    ? Optional.of(new Launcher(
                            Integer.parseInt(environment.getOrDefault(rank, "0")),
                            Integer.parseInt(environment.get(count)),
                            count,
                            libraries))
                    : Optional.empty();
        } catch (NumberFormatException foreign) {
            return Optional.empty();
        }
    }

    /** Returns whether no lower rank is known to run on the same machine. */
    public static boolean isFirstOnMachine(Map<String, String> environment) {
        return Stream.of("OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID")
                .filter(environment::containsKey)
                .findFirst()
                .map(name -> "0".equals(environment.get(name)))
                .orElse(true);
    }
}
