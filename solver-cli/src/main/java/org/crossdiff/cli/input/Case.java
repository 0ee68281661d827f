package org.crossdiff.cli.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;

/** A case file, read and checked. */
public interface Case {
    /** Returns the file as the user named it. */
    Path file();

    /** Returns the file's name without its extension. */
    String name();

    Mixture mixture();

    Mesh mesh();

    /** Returns the names of the boundary conditions, in the order that the builder gets them. */
    List<String> boundaryNames();

    /** Returns the names of the probes, in the order that the builder gets them. */
    List<String> probeNames();

    boolean hasReactions();

    Set<Format> formats();

    double checkpointSeconds();

    /** Returns the end time, or infinity for {@code end = "steady"}. */
    double endTime();

    /** Returns the fixed time step, if there is one. */
    OptionalDouble step();

    /** Returns what the user should be told once, such as repairs to the mesh. */
    List<String> notices();

    /** Returns the case as run: TOML with the overrides applied. */
    String text();

    /** Returns a digest, in hex, of all that changes results but the end time; referenced files are included. */
    String fingerprint();

    /** Returns a fresh builder with everything but the number of threads set. */
    Simulation.Builder builder();

    /** Adds the file, line and key to a refusal by the library. */
    UserError locate(InvalidInputException fault);

    /** Builds one of this case's builders, after checking that it fits the heap. Refusals are located. */
    Simulation build(Simulation.Builder builder);

    /** Like {@link #build}, but continues from what {@link Simulation#save} wrote. */
    Simulation restore(Simulation.Builder builder, InputStream saved) throws IOException;
}
