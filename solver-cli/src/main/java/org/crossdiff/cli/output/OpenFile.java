package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A file that this process holds open, so that no other file can get its identity. */
public record OpenFile(Path path, Object identity) {
    /** Identifies the file that now has this name. */
    public static OpenFile at(Path path) throws IOException {
        Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
        return new OpenFile(path, Objects.requireNonNullElse(key, path));
    }

    /** Returns whether the name still leads to this file. */
    public boolean isInPlace() {
        try {
            return identity.equals(at(path).identity());
        } catch (IOException e) {
            return false;
        }
    }
}
