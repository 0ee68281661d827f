package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What ImageJ, tifffile and OME writers say of the whole stack, in the description of its first page. */
record TiffDescription(Path file, String text) {
    private static final Pattern SHAPE = Pattern.compile("^(?:\\{.*?\"shape\":\\s*\\[|shape=\\()([0-9, ]*)[\\])]");
    private static final Pattern COLOUR_AXIS = Pattern.compile("\"axes\":\\s*\"[A-Z]*S");

    /** Returns the shape of the array that tifffile was given. */
    Optional<ArrayShape> shape() {
        Matcher match = SHAPE.matcher(text);
        return match.find() ? Optional.of(ArrayShape.parse(file, match.group(1))) : Optional.empty();
    }

    boolean namesColourAxis() {
        return COLOUR_AXIS.matcher(text).find();
    }

    /** Tells whether all pages may follow the first without directories, as ImageJ's do in a file of over 4 GB. */
    boolean allowsOneDirectory() {
        return isImageJ() || text.contains("\"truncated\": true");
    }

    /** Returns how many pages like this one the file should have, or 1 if it does not say. */
    long pages(TiffPage page) {
        return isImageJ()
                ? number("\nimages=")
                : shape().map(shape -> shape.samples() / page.samples()).orElse(1L);
    }

    /**
     * Refuses a hyperstack, and returns a notice if the only axis across the pages is not called z. That much is
     * allowed, since tifffile calls the first axis of any 3D array channels unless it is told otherwise.
     */
    List<String> checkAxes(TiffPage page) {
        int channels = isImageJ() ? number("\nchannels=") : Math.max(1, number(" SizeC=\"") / page.channels);
        int slices = number(isImageJ() ? "\nslices=" : " SizeZ=\"");
        int frames = number(isImageJ() ? "\nframes=" : " SizeT=\"");
        if (channels <= 1 && frames <= 1) {
            return List.of();
        }
        if (slices > 1 || (channels > 1 && (frames > 1 || text.contains("\nmode=co")))) {
            throw ImageFaults.of(
                    file,
                    "this is a hyperstack (channels: " + channels + ", slices: " + slices + ", frames: " + frames
                            + "); save the slices of one channel and one frame (in ImageJ, Image > Duplicate)");
        }
        return List.of(file + ": the file calls its pages " + (channels > 1 ? "channels" : "frames")
                + "; they are read as slices along z");
    }

    private boolean isImageJ() {
        return text.startsWith("ImageJ=");
    }

    private int number(String key) {
        if (!text.contains(key)) {
            return 1;
        }
        Matcher match = Pattern.compile(key + "([0-9]{1,9})").matcher(text);
        return match.find() ? Integer.parseInt(match.group(1)) : 1;
    }
}
