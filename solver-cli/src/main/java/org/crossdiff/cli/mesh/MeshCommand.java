package org.crossdiff.cli.mesh;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Groups the commands on meshes. */
@Command(
        name = "mesh",
        description = "Inspect, draw or generate a mesh.",
        subcommands = {InfoCommand.class, VoronoiCommand.class})
public final class MeshCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() {
        throw new ParameterException(spec.commandLine(), "say what to do: mesh info FILE, or mesh voronoi");
    }
}
