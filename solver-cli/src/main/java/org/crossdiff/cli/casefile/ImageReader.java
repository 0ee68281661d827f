package org.crossdiff.cli.casefile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.crossdiff.cli.image.ImageFile;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.mesh.Grid;

/** Reads the keys of {@code [mesh]} that concern an image. */
final class ImageReader {
    private ImageReader() {}

    static CroppedImage open(Setting mesh, Set<Integer> claimed, Context context) {
        Setting setting = mesh.require("image", "");
        Path path = context.fileOrFolder(setting);
        ImageFile file = located(setting, () -> ImageFile.open(path));
        int[] first = new int[file.size().length];
        int[] end = file.size();
        Setting crop = mesh.find("crop");
        if (crop != null) {
            readCrop(crop, first, end);
        }
        context.notices().addAll(file.notices());
        return new CroppedImage(file, first, end, claimed, setting);
    }

    static Grid grid(Setting mesh, int[] counts) {
        Setting voxel = mesh.find("voxel");
        List<Setting> sides = voxel == null ? List.of() : voxel.list();
        if (voxel != null && sides.size() != 1 && sides.size() != counts.length) {
            throw voxel.fault("the image has " + counts.length + " axes; give one length, or one for each");
        }
        double[] size = new double[counts.length];
        Arrays.setAll(
                size,
                axis -> counts[axis]
                        * (sides.isEmpty() ? 1 : sides.get(axis % sides.size()).positive()));
        Setting origin = mesh.find("origin");
        return Grid.uniform(counts, size, origin == null ? new double[counts.length] : origin.numbers());
    }

    /** Narrows the ranges, which begin as the whole image. */
    private static void readCrop(Setting crop, int[] first, int[] end) {
        String whole = Arrays.stream(end)
                .mapToObj(count -> "[0, " + count + "]")
                .toList()
                .toString();
        List<Setting> ranges = crop.list();
        if (ranges.size() != end.length
                || ranges.stream().anyMatch(range -> range.list().size() != 2)) {
            throw crop.fault(
                    "give the first voxel and one past the last for each axis, x first; the whole image is " + whole);
        }
        for (int axis = 0; axis < end.length; axis++) {
            List<Setting> range = ranges.get(axis).list();
            int from = range.get(0).whole(0, Integer.MAX_VALUE);
            int to = range.get(1).whole(0, Integer.MAX_VALUE);
            if (from >= to || to > end[axis]) {
                throw crop.fault("the range along " + Axes.NAMES.get(axis) + " is "
                        + (from >= to ? "empty" : "past the image's end") + "; keep within " + whole + ", x first");
            }
            first[axis] = from;
            end[axis] = to;
        }
    }

    static <T> T located(Setting setting, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (UserError e) {
            throw setting.fault(String.valueOf(e.getMessage()));
        }
    }
}
