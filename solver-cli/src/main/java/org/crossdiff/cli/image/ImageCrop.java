package org.crossdiff.cli.image;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A box of voxels, of which the first is stored as number {@code base}. Axes that it lacks are one voxel long. */
record ImageCrop(int[] firsts, int[] ends, int base) {
    static ImageCrop of(int[] first, int[] end) {
        return new ImageCrop(first.clone(), end.clone(), 0);
    }

    int first(int axis) {
        return axis < firsts.length ? firsts[axis] : 0;
    }

    int end(int axis) {
        return axis < ends.length ? ends[axis] : 1;
    }

    int length(int axis) {
        return end(axis) - first(axis);
    }

    int[] size() {
        return IntStream.range(0, ends.length).map(this::length).toArray();
    }

    /** Returns the distance in storage between neighbours along an axis. */
    int stride(int axis) {
        return axis == 0 ? 1 : stride(axis - 1) * length(axis - 1);
    }

    /** Returns one layer, as a crop of the 2D image that holds it. */
    ImageCrop slice(int z) {
        return new ImageCrop(Arrays.copyOf(firsts, 2), Arrays.copyOf(ends, 2), base + (z - first(2)) * stride(2));
    }
}
