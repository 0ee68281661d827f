package org.crossdiff.internal.mpi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LaunchersTest {
    @Test
    void eachLauncherGivesTheRankAndTheCount() {
        assertEquals(List.of(2, 4), read(Map.of("OMPI_COMM_WORLD_RANK", "2", "OMPI_COMM_WORLD_SIZE", "4")));
        assertEquals(List.of(1, 3), read(Map.of("PMI_RANK", "1", "PMI_SIZE", "3")));
        assertEquals(List.of(7, 8), read(Map.of("SLURM_PROCID", "7", "SLURM_STEP_NUM_TASKS", "8")));
    }

    @Test
    void mpirunComesBeforeTheSlurmJobAroundIt() {
        assertEquals(
                List.of(5, 6),
                read(Map.of("SLURM_PROCID", "1", "SLURM_STEP_NUM_TASKS", "2", "PMI_RANK", "5", "PMI_SIZE", "6")));
    }

    @Test
    void aBatchScriptOrASingleRankNeedsNoLibrary() {
        assertEquals(List.of(), read(Map.of("SLURM_PROCID", "0", "SLURM_NTASKS", "16")));
        assertEquals(List.of(), read(Map.of("OMPI_COMM_WORLD_RANK", "0", "OMPI_COMM_WORLD_SIZE", "1")));
        assertEquals(List.of(), read(Map.of("PMI_RANK", "1", "PMI_SIZE", "3", "CROSSDIFF_MPI", "off")));
    }

    private static List<Integer> read(Map<String, String> environment) {
        return Launcher.of(environment)
                .map(launcher -> List.of(launcher.rank(), launcher.count()))
                .orElse(List.of());
    }
}
