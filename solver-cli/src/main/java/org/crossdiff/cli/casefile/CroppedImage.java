package org.crossdiff.cli.casefile;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.crossdiff.cli.image.ImageFile;
import org.crossdiff.cli.image.LabelImage;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.share.BoxedCells;

/** The crop of an image that a case names. It is read whole, or a few slabs at a time. */
final class CroppedImage {
    /** A rank's own slabs, and a ghost across each periodic seam. */
    private static final int KEPT_BOXES = 3;

    private final ImageFile file;
    private final int[] first;
    private final int[] end;
    private final Set<Integer> claimed;
    private final Setting setting;

    /** The boxes last read, as every material asks for the same. */
    private final Map<List<Integer>, LabelImage> boxes = new LinkedHashMap<>();

    CroppedImage(ImageFile file, int[] first, int[] end, Set<Integer> claimed, Setting setting) {
        this.file = file;
        this.first = first;
        this.end = end;
        this.claimed = claimed;
        this.setting = setting;
    }

    List<Path> files() {
        return file.files();
    }

    int[] size() {
        return IntStream.range(0, end.length)
                .map(axis -> end[axis] - first[axis])
                .toArray();
    }

    LabelImage whole() {
        return ImageReader.located(setting, () -> file.read(first, end, claimed));
    }

    /** Returns the voxels that have one of some labels. */
    BoxedCells having(Set<Integer> labels) {
        return new BoxedCells() {
            @Override
            public IntPredicate within(int axis, int from, int to) {
                return box(axis, from, to).having(labels);
            }

            @Override
            public boolean test(int voxel) {
                return labels.contains(box(0, 0, size()[0]).label(voxel));
            }
        };
    }

    private synchronized LabelImage box(int axis, int from, int to) {
        List<Integer> key = List.of(axis, from, to);
        if (!boxes.containsKey(key) && boxes.size() == KEPT_BOXES) {
            boxes.remove(boxes.keySet().iterator().next());
        }
        return boxes.computeIfAbsent(key, absent -> {
            int[] low = first.clone();
            int[] high = end.clone();
            low[axis] = first[axis] + from;
            high[axis] = first[axis] + to;
            return ImageReader.located(setting, () -> file.read(low, high, claimed));
        });
    }
}
