package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.cli.input.UserError;

/** The refusals that several formats share. */
final class ImageFaults {
    static final String SEGMENT =
            "segment it first, so that each phase has one value (in ImageJ, Image > Adjust > Threshold)";
    static final String SAVE_AGAIN = "save it again as a TIFF, uncompressed or with deflate, LZW or PackBits";

    private ImageFaults() {}

    static UserError of(Path path, String problem) {
        return new UserError(path + ": " + problem);
    }

    static UserError cut(Path file, String evidence) {
        return of(file, "the file is cut short (truncated) or damaged, as " + evidence + "; copy or save it again");
    }

    static UserError damaged(Path file, String evidence) {
        return of(file, "the file is damaged, as " + evidence + "; copy or save it again");
    }

    static UserError colour(Path file, String trait) {
        return of(
                file,
                "the image " + trait + ", so a voxel has no single label; save it with one grey level or palette index"
                        + " for each phase (in ImageJ, Image > Type > 8-bit)");
    }

    static UserError jpeg(Path file) {
        return of(
                file,
                "the image is compressed as JPEG, which is lossy and blurs labels into grey levels; go back to the"
                        + " segmented original and " + SAVE_AGAIN);
    }

    static UserError heapFull(Path path) {
        return of(
                path,
                "decoding the image needs more than the heap's " + Memory.describe(Memory.heap())
                        + "; read less with mesh.crop, save it as an uncompressed TIFF or, if the machine has more"
                        + " memory, raise -Xmx in CROSSDIFF_JAVA_OPTS");
    }

    static String describe(int... size) {
        return Arrays.stream(size).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
    }
}
