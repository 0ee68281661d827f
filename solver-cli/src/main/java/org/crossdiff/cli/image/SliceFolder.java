package org.crossdiff.cli.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder with one 2D image for each z. */
record SliceFolder(List<Path> files, List<ImageSource> slices, List<String> notices) implements ImageSource {
    private static final Pattern IMAGE_NAME = Pattern.compile("(?i).*\\.(tiff?|png|npy)");
    private static final int LISTED = 3;

    static SliceFolder open(Path folder) {
        List<Path> files = new ArrayList<>();
        List<String> ignored = new ArrayList<>();
        for (Path entry : visibleEntries(folder)) {
            if (isSlice(entry)) {
                files.add(entry);
            } else {
                ignored.add(name(entry));
            }
        }
        if (files.isEmpty()) {
            throw ImageFaults.of(
                    folder,
                    "the folder holds no TIFF, PNG or .npy file"
                            + (ignored.isEmpty() ? "" : ", only " + firstFew(ignored))
                            + "; name the folder of the slices, or save them in one of those formats");
        }
        List<String> notices = new ArrayList<>();
        if (!ignored.isEmpty()) {
            notices.add(folder + ": ignored what is not a TIFF, PNG or .npy file: " + firstFew(ignored));
        }
        List<String> breaks =
                SliceNames.breaks(files.stream().map(SliceFolder::name).toList());
        if (!breaks.isEmpty()) {
            notices.add(folder + ": the numbering of the slices has a gap " + firstFew(breaks)
                    + "; they are stacked without one, so check that none is missing or stray");
        }
        return new SliceFolder(List.copyOf(files), openAll(files), List.copyOf(notices));
    }

    @Override
    public int[] size() {
        int[] slice = slices.get(0).size();
        return slices.size() == 1 ? slice : new int[] {slice[0], slice[1], slices.size()};
    }

    @Override
    public int parts() {
        return slices.size();
    }

    @Override
    public void decode(int z, ImageCrop crop, LabelWriter writer) {
        if (z >= crop.first(2) && z < crop.end(2)) {
            ImageSource slice = slices.get(z);
            for (int part = 0; part < slice.parts(); part++) {
                slice.decode(part, crop.slice(z), writer);
            }
        }
    }

    private static List<ImageSource> openAll(List<Path> files) {
        List<ImageSource> slices = new ArrayList<>();
        for (Path file : files) {
            ImageSource slice = ImageKind.open(file, true);
            slices.add(slice);
            String size = ImageFaults.describe(slice.size());
            if (slice.size().length != 2) {
                throw ImageFaults.of(
                        file,
                        "this holds " + size + " voxels, but a slice in a folder must be 2D; name the file itself, or"
                                + " move it out of the folder");
            }
            if (!Arrays.equals(slice.size(), slices.get(0).size())) {
                throw ImageFaults.of(
                        file,
                        "this slice has " + size + " pixels, but " + name(files.get(0)) + " has "
                                + ImageFaults.describe(slices.get(0).size())
                                + "; keep only slices of one size in the folder");
            }
        }
        return slices;
    }

    private static List<Path> visibleEntries(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !name(entry).startsWith("."))
                    .sorted(Comparator.comparing(SliceFolder::name, SliceNames::compare))
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw ImageFaults.of(folder, "the folder cannot be listed; check its permissions");
        }
    }

    /** A file that is named as an image counts whatever it holds, so that an emptied slice is refused and not skipped. */
    private static boolean isSlice(Path entry) {
        if (IMAGE_NAME.matcher(name(entry)).matches()) {
            return !Files.isDirectory(entry);
        }
        if (!Files.isRegularFile(entry) || !Files.isReadable(entry)) {
            return false;
        }
        try (ImageBytes bytes = new ImageBytes(entry)) {
            return ImageKind.of(bytes).readable();
        }
    }

    private static String name(Path entry) {
        return String.valueOf(entry.getFileName());
    }

    private static String firstFew(List<String> items) {
        return items.size() <= LISTED
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, LISTED)) + " and " + (items.size() - LISTED) + " more";
    }
}
