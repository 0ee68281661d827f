package org.crossdiff.cli.image;

/** Finds the voxels of a crop among an image's samples, which are numbered in the order of the file. */
final class CropWindow {
    // The file's axes, from the one that varies fastest.
    private final int[] length = new int[3];
    private final int[] first = new int[3];
    private final int[] end = new int[3];
    private final int[] stride = new int[3];
    private final int base;
    private final LabelWriter writer;

    CropWindow(int[] size, boolean fortranOrder, ImageCrop crop, LabelWriter writer) {
        for (int i = 0; i < 3; i++) {
            int axis = fortranOrder && i < size.length ? size.length - 1 - i : i;
            length[i] = axis < size.length ? size[axis] : 1;
            first[i] = crop.first(axis);
            end[i] = crop.end(axis);
            stride[i] = crop.stride(axis);
        }
        this.base = crop.base();
        this.writer = writer;
    }

    /** Tells whether any of {@code count} samples from number {@code start} lies in the crop. */
    boolean wants(long start, long count) {
        long firstLine = Math.max(start / length[0], (long) first[2] * length[1]);
        long endLine = Math.min((start + count - 1) / length[0] + 1, (long) end[2] * length[1]);
        for (long line = firstLine; line < endLine; line++) {
            long origin = line * length[0];
            if (crosses(line) && start < origin + end[0] && start + count > origin + first[0]) {
                return true;
            }
        }
        return false;
    }

    /** Stores those of {@code count} samples from number {@code start} that lie in the crop. */
    void put(long start, int count, SampleRun samples) {
        for (long line = start / length[0]; line * length[0] < start + count; line++) {
            long origin = line * length[0];
            long from = Math.max(start, origin + first[0]);
            long to = Math.min(start + count, origin + end[0]);
            if (from < to && crosses(line)) {
                long voxel = base
                        + (from - origin - first[0]) * stride[0]
                        + (line % length[1] - first[1]) * stride[1]
                        + (line / length[1] - first[2]) * stride[2];
                writer.write(samples, (int) (from - start), (int) (to - from), (int) voxel, stride[0]);
            }
        }
    }

    private boolean crosses(long line) {
        long row = line % length[1];
        long page = line / length[1];
        return row >= first[1] && row < end[1] && page >= first[2] && page < end[2];
    }
}
