package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.mesh.Mesh;

/** Decodes one crop of an image on several threads. */
final class CropReader {
    private static final int MAX_THREADS = 8;

    private final Path path;
    private final ImageSource source;
    private final ImageCrop crop;
    private final int[] claimed;
    private final AtomicInteger nextPart = new AtomicInteger();
    // By part, so that the fault reported does not depend on which thread is first.
    private final ConcurrentSkipListMap<Integer, RuntimeException> faults = new ConcurrentSkipListMap<>();

    CropReader(Path path, ImageSource source, ImageCrop crop, Set<Integer> claimed) {
        this.path = path;
        this.source = source;
        this.crop = crop;
        this.claimed = claimed.stream().mapToInt(Integer::intValue).sorted().toArray();
    }

    LabelImage read() {
        int voxels = voxels();
        LabelIndices indices = allocate(voxels);
        UnclaimedLabels unclaimed = new UnclaimedLabels(path);
        int threads = Math.min(
                Math.min(MAX_THREADS, source.parts()), Runtime.getRuntime().availableProcessors());
        List<LabelWriter> writers = new ArrayList<>();
        List<CompletableFuture<Void>> running = new ArrayList<>();
        for (int i = 0; i < threads; i++) {
            LabelWriter writer = new LabelWriter(claimed, indices, unclaimed);
            writers.add(writer);
            running.add(
                    CompletableFuture.runAsync(() -> decodeParts(writer), task -> new Thread(task, "image").start()));
        }
        running.forEach(CompletableFuture::join);
        if (!faults.isEmpty()) {
            throw faults.firstEntry().getValue();
        }
        SortedMap<Integer, Long> counts = new TreeMap<>();
        writers.forEach(writer -> writer.addCountsTo(counts));
        unclaimed.requireNone(counts, voxels);
        return new LabelImage(crop.size(), claimed, indices, counts);
    }

    private int voxels() {
        double voxels = (double) crop.length(0) * crop.length(1) * crop.length(2);
        if (voxels > Mesh.MAX_CELLS) {
            throw ImageFaults.of(
                    path,
                    ImageFaults.describe(crop.size()) + " voxels are over the limit of " + Mesh.MAX_CELLS
                            + " cells; read a part of the image with mesh.crop");
        }
        return (int) voxels;
    }

    private LabelIndices allocate(int voxels) {
        if (claimed.length > LabelIndices.MAX_LABELS) {
            throw ImageFaults.of(
                    path,
                    "the materials claim more than " + LabelIndices.MAX_LABELS + " labels; merge those of each phase");
        }
        long needed = (long) voxels * LabelIndices.bytesPerVoxel(claimed.length) + Memory.OVERHEAD;
        if (needed > Memory.heap()) {
            throw tooLarge(needed);
        }
        try {
            return LabelIndices.allocate(voxels, claimed.length);
        } catch (OutOfMemoryError e) {
            throw tooLarge(Math.max(needed, Memory.heap()));
        }
    }

    private UserError tooLarge(long bytes) {
        // One array must fit one generation, which may be only two thirds of the heap.
        long needed = bytes * 3 / 2;
        return ImageFaults.of(
                path,
                "the labels of " + ImageFaults.describe(crop.size()) + " voxels need " + Memory.shortage(needed)
                        + " (mesh.crop reads a part of the image)");
    }

    private void decodeParts(LabelWriter writer) {
        while (faults.isEmpty()) {
            int part = nextPart.getAndIncrement();
            if (part >= source.parts()) {
                return;
            }
            try {
                source.decode(part, crop, writer);
            } catch (RuntimeException e) {
                faults.put(part, e);
            } catch (OutOfMemoryError e) {
                faults.put(part, ImageFaults.heapFull(path));
            }
        }
    }
}
