package org.crossdiff.cli.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A TIFF with one directory for each page. Only their offsets are kept, as a large stack has millions of strips. */
record TiffStack(
        Path file,
        TiffDirectory.Dialect dialect,
        List<Long> directories,
        int[] size,
        boolean channelsAreVoxels,
        List<String> notices)
        implements ImageSource {

    static ImageSource open(ImageBytes bytes, boolean slice) {
        Path file = bytes.file();
        TiffDirectory.Dialect dialect = TiffDirectory.Dialect.of(bytes);
        List<Long> directories = fullPages(bytes, dialect);
        TiffDirectory fields = new TiffDirectory(bytes, dialect, directories.get(0));
        TiffPage first = new TiffPage(fields, bytes);
        TiffDescription description = new TiffDescription(file, fields.text(TiffTag.DESCRIPTION));
        boolean raw = directories.size() == 1 && description.allowsOneDirectory() && first.isRaw();
        boolean roomForTwoPages = bytes.size() - first.offsets[0] >= 2 * first.samples() * first.type.bits() / 8;
        if (slice && !(raw && roomForTwoPages)) {
            // A slice that was split off a stack often keeps the description of the whole.
            description = new TiffDescription(file, "");
        }
        List<String> notices = new ArrayList<>(description.checkAxes(first));
        long pages = Math.max(directories.size(), description.pages(first));
        if (pages > (raw ? Integer.MAX_VALUE : directories.size())) {
            throw ImageFaults.cut(
                    file, "it has " + directories.size() + " of the " + pages + " pages that it describes");
        }
        Optional<int[]> shaped = shapedSize(description, first, pages);
        int[] size = shaped.orElse(
                pages == 1
                        ? new int[] {first.width, first.height}
                        : new int[] {first.width, first.height, (int) pages});
        if (shaped.isPresent() && first.channels > 1 && first.planes == 1) {
            notices.add(file + ": tifffile stored the last axis as colour channels; it is read as x, which gives "
                    + ImageFaults.describe(size) + " voxels");
        }
        if (pages == directories.size()) {
            return new TiffStack(file, dialect, directories, size, shaped.isPresent(), List.copyOf(notices));
        }
        if (shaped.isEmpty() && first.planes > 1) {
            throw ImageFaults.colour(file, "has planes of colour");
        }
        int channels = shaped.isPresent() ? 1 : first.channels;
        return new RawArray(file, first.offsets[0], first.type, size, false, channels, List.copyOf(notices))
                .within(bytes);
    }

    @Override
    public int parts() {
        return directories.size();
    }

    @Override
    public void decode(int part, ImageCrop crop, LabelWriter writer) {
        CropWindow window = new CropWindow(size, false, crop, writer);
        long voxels = voxels() / parts();
        if (!window.wants(part * voxels, voxels)) {
            return;
        }
        try (ImageBytes bytes = new ImageBytes(file)) {
            TiffPage page = new TiffPage(new TiffDirectory(bytes, dialect, directories.get(part)), bytes);
            new TiffPageDecoder(bytes, page, channelsAreVoxels, window, part * voxels).decode();
        } catch (IOException e) {
            throw ImageFaults.damaged(file, "page " + (part + 1) + " cannot be decompressed");
        }
    }

    /** Returns the size of tifffile's array, unless the pages are not just that array or one of its axes is colour. */
    private static Optional<int[]> shapedSize(TiffDescription description, TiffPage page, long pages) {
        return description
                .shape()
                .filter(shape -> shape.samples() == pages * page.samples() && !description.namesColourAxis())
                .filter(shape -> page.channelsPerPlane() == 1 || shape.lengths().size() == 3)
                .map(ArrayShape::squeezed)
                .filter(shape -> shape.lengths().size() == 3 || shape.lengths().size() > (page.channels > 1 ? 4 : 3))
                .map(shape -> shape.size(description.file()));
    }

    /** Follows the chain of directories to its end, and returns those that are not thumbnails. */
    private static List<Long> fullPages(ImageBytes bytes, TiffDirectory.Dialect dialect) {
        List<Long> pages = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        TiffPage first = null;
        long offset = dialect.firstDirectory(bytes);
        while (offset != 0) {
            if (!seen.add(offset)) {
                throw ImageFaults.damaged(bytes.file(), "its pages form a loop");
            }
            TiffDirectory fields = new TiffDirectory(bytes, dialect, offset);
            if (!fields.isThumbnail()) {
                TiffPage page = new TiffPage(fields, bytes);
                first = first == null ? page : first;
                pages.add(offset);
                if (page.width != first.width || page.height != first.height || page.channels != first.channels) {
                    throw ImageFaults.of(
                            bytes.file(),
                            "page " + pages.size() + " has " + describe(page) + ", but the first has " + describe(first)
                                    + "; save a stack whose pages are all of one size");
                }
            }
            offset = fields.next();
        }
        if (pages.isEmpty()) {
            throw ImageFaults.cut(bytes.file(), "it has no page of full resolution");
        }
        return pages;
    }

    private static String describe(TiffPage page) {
        return ImageFaults.describe(page.width, page.height) + " pixels"
                + (page.channels > 1 ? " of " + page.channels + " channels" : "");
    }
}
