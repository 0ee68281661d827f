package org.crossdiff.cli.mesh;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.crossdiff.cli.input.MeshProgress;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Describes a Gmsh file as the solver will see it. */
@Command(name = "info", description = "Print a Gmsh mesh's counts, boundaries and quality, and what was changed in it.")
final class InfoCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "A Gmsh file, version 2.2 or 4.1.")
    private Path file = Path.of("");

    @Mixin
    private Presentation presentation = new Presentation();

    @Override
    public Integer call() throws IOException {
        presentation.check();
        presentation.show(file, read(file));
        return 0;
    }

    private static UnstructuredMesh read(Path file) {
        try {
            return UnstructuredMesh.readGmsh(file, List.of(), MeshProgress.onAllThreads());
        } catch (InvalidInputException fault) {
            throw new UserError(String.valueOf(fault.getMessage()));
        } catch (NoSuchFileException missing) {
            throw new UserError("there is no file " + file + "; check the name and the folder");
        } catch (IOException unreadable) {
            throw new UserError("cannot read " + file + " (" + unreadable + "); check its permissions");
        }
    }
}
