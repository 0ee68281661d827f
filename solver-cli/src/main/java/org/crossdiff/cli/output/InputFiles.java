package org.crossdiff.cli.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.crossdiff.cli.input.Case;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** The mesh and the table that a case may name. */
public final class InputFiles {
    private InputFiles() {}

    /** Returns their real paths. */
    public static List<Path> of(Case input) throws IOException {
        List<Path> files = new ArrayList<>();
        String text = input.text();
        if (!text.contains("file")) {
            return files;
        }
        TomlTable toml = Toml.parse(text);
        for (String key : List.of("mesh.file", "initial.file")) {
            if (toml.get(key) instanceof String name) {
                Path beside = input.file().resolveSibling(name.replace('\\', '/'));
                Path file = Files.exists(beside) ? beside : Path.of(name);
                if (Files.isRegularFile(file)) {
                    files.add(file.toRealPath());
                }
            }
        }
        return files;
    }

    static String sha256(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
