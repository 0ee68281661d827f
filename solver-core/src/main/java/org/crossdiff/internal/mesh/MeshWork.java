package org.crossdiff.internal.mesh;

import java.util.function.Consumer;

/**
 * How a mesh is to be built. The result depends on neither.
 *
 * @param progress is told each stage in a few words, and nothing at the end
 */
public record MeshWork(int threads, Consumer<String> progress) {
    public static MeshWork silent() {
        return new MeshWork(Runtime.getRuntime().availableProcessors(), stage -> {});
    }
}
