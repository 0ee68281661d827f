package org.crossdiff.cli.image;

import java.util.Arrays;
import java.util.List;

/** An image whose headers have been read. Its parts may be decoded in any order, and on several threads. */
interface ImageSource {
    /** Returns one to three counts of voxels, x first. */
    int[] size();

    default long voxels() {
        return Arrays.stream(size()).asLongStream().reduce(1, (a, b) -> a * b);
    }

    int parts();

    /** Hands the writer those voxels of a part that lie in the crop. */
    void decode(int part, ImageCrop crop, LabelWriter writer);

    default List<String> notices() {
        return List.of();
    }
}
