package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The shape of a NumPy array: its lengths, with x last. */
record ArrayShape(List<Integer> lengths) {
    private static final int MAX_AXES = 64;

    /** Reads lengths that are separated by commas. */
    static ArrayShape parse(Path file, String text) {
        List<Integer> lengths = new ArrayList<>();
        // Python 2 wrote an L after a long integer.
        for (String length : text.replace("L", "").split(",", MAX_AXES)) {
            try {
                if (!length.isBlank()) {
                    lengths.add(Integer.valueOf(length.strip()));
                }
            } catch (NumberFormatException e) {
                throw ImageFaults.damaged(file, "its shape is not a list of lengths below 2^31");
            }
        }
        return new ArrayShape(lengths);
    }

    /** Returns the number of samples, or the largest long if that is less. */
    long samples() {
        double estimate = 1;
        long exact = 1;
        for (int length : lengths) {
            estimate *= length;
            exact *= length;
        }
        return estimate < 0x1p62 ? exact : Long.MAX_VALUE;
    }

    /** Drops axes of length 1, from the front, while there are more than three. */
    ArrayShape squeezed() {
        List<Integer> kept = new ArrayList<>(lengths);
        while (kept.size() > 3 && kept.contains(1)) {
            kept.remove(kept.indexOf(1));
        }
        return new ArrayShape(kept);
    }

    /** Returns the lengths with x first. A single page is 2D. */
    int[] size(Path file) {
        List<Integer> kept = squeezed().lengths;
        if (kept.isEmpty() || kept.size() > 3 || Collections.min(kept) < 1) {
            throw ImageFaults.of(
                    file,
                    "the array has the shape " + lengths + ", but an image has one to three axes and none is empty;"
                            + " save one channel at one time, indexed [z, y, x]");
        }
        int axes = kept.size() == 3 && kept.get(0) == 1 ? 2 : kept.size();
        return IntStream.range(0, axes)
                .map(axis -> kept.get(kept.size() - 1 - axis))
                .toArray();
    }
}
