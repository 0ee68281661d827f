package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Samples of whole bytes that follow each other in a file, uncompressed. */
record RawArray(
        Path file, long offset, SampleType type, int[] size, boolean fortranOrder, int channels, List<String> notices)
        implements ImageSource {
    private static final int PART = 1 << 20;

    /** Returns this array if the file holds all of it. */
    RawArray within(ImageBytes bytes) {
        double needed = offset + Arrays.stream(size).asDoubleStream().reduce(voxelBytes(), (a, b) -> a * b);
        if (needed > bytes.size()) {
            throw ImageFaults.cut(
                    file, "its " + bytes.size() + " bytes are too few for " + ImageFaults.describe(size) + " voxels");
        }
        return this;
    }

    @Override
    public int parts() {
        return (int) ((voxels() + PART - 1) / PART);
    }

    @Override
    public void decode(int part, ImageCrop crop, LabelWriter writer) {
        CropWindow window = new CropWindow(size, fortranOrder, crop, writer);
        long start = (long) part * PART;
        long end = Math.min(voxels(), start + PART);
        if (!window.wants(start, end - start)) {
            return;
        }
        int batch = Math.max(1, ImageBytes.BUFFER / voxelBytes());
        byte[] data = new byte[batch * voxelBytes()];
        SampleRun samples =
                new GreyPixels(file, channels, type.opaque()).of(channel -> type.run(file, data, 0, channel, channels));
        try (ImageBytes bytes = new ImageBytes(file)) {
            for (long voxel = start; voxel < end; voxel += batch) {
                int count = (int) Math.min(batch, end - voxel);
                if (window.wants(voxel, count)) {
                    bytes.read(offset + voxel * voxelBytes(), data, 0, count * voxelBytes());
                    window.put(voxel, count, samples);
                }
            }
        }
    }

    private int voxelBytes() {
        return channels * type.bits() / 8;
    }
}
