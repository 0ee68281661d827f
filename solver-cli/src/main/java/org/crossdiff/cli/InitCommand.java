package org.crossdiff.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.crossdiff.cli.input.UserError;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The init command. */
@Command(name = "init", description = "Write a commented case to start from.")
@SuppressWarnings("NullAway.Init")
public final class InitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            defaultValue = "case.toml",
            paramLabel = "CASE.toml",
            description = "The file to write (default: case.toml).")
    private Path file;

    @Override
    public Integer call() throws IOException {
        try (InputStream template = Objects.requireNonNull(InitCommand.class.getResourceAsStream("template.toml"))) {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && Files.notExists(folder)) {
                Files.createDirectories(folder);
            }
            Files.copy(template, file);
        } catch (FileAlreadyExistsException e) {
            throw new UserError(file + " exists already and is left as it is; name a new file");
        } catch (IOException e) {
            throw new IOException(
                    file + " cannot be written (" + e + "); name a file in a folder that you can write to", e);
        }
        spec.commandLine().getOut().println("wrote " + file + "; edit it, then solve it with: crossdiff run " + file);
        return 0;
    }
}
