package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.function.IntFunction;

/** Reads pixels of several channels as grey, and refuses those that are not. */
final class GreyPixels {
    private final Path file;
    private final int channels;
    private final int opaque;
    private final int[] other;

    GreyPixels(Path file, int channels, int opaque) {
        this.file = file;
        this.channels = channels;
        this.opaque = opaque;
        this.other = new int[channels > 1 ? LabelWriter.BATCH : 0];
    }

    SampleRun of(IntFunction<SampleRun> channel) {
        if (channels == 1) {
            return channel.apply(0);
        }
        return (from, count, grey) -> {
            channel.apply(0).read(from, count, grey);
            for (int c = 1; c < channels; c++) {
                channel.apply(c).read(from, count, other);
                boolean alpha = c == channels - 1 && (channels == 2 || channels == 4);
                for (int i = 0; i < count; i++) {
                    if (other[i] != grey[i] && !(alpha && other[i] == opaque)) {
                        throw ImageFaults.colour(file, alpha ? "has transparent pixels" : "is in colour");
                    }
                }
            }
        };
    }
}
