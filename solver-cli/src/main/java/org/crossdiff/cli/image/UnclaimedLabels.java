package org.crossdiff.cli.image;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;

/** The values met so far, on any thread, that no material claims. */
final class UnclaimedLabels {
    /** Nobody forgets more phases than this, and a page of grey levels has more values. */
    private static final int MOST = 32;

    private static final String CLAIM = "with `label = ...` in a [material.NAME] table";

    private final Path path;
    private final Set<Integer> labels = new TreeSet<>();

    UnclaimedLabels(Path path) {
        this.path = path;
    }

    synchronized void add(int label) {
        labels.add(label);
        if (labels.size() > MOST) {
            throw ImageFaults.of(
                    path,
                    "the image has more than " + MOST
                            + " values that no material claims, so it looks like grey levels; " + ImageFaults.SEGMENT
                            + ", or if they are labels, claim each " + CLAIM);
        }
    }

    synchronized void requireNone(Map<Integer, Long> counts, long voxels) {
        if (labels.isEmpty()) {
            return;
        }
        StringJoiner list = new StringJoiner(", ");
        for (int label : labels) {
            BigDecimal share = BigDecimal.valueOf(100.0 * counts.getOrDefault(label, 0L) / voxels);
            list.add(label + " ("
                    + share.round(new MathContext(3)).stripTrailingZeros().toPlainString() + "% of the voxels)");
        }
        throw ImageFaults.of(
                path,
                labels.size() == 1
                        ? "no material claims the label " + list + "; claim it " + CLAIM
                        : "no material claims the labels " + list + "; claim each " + CLAIM
                                + ", or if they are grey levels, segment the image first");
    }
}
