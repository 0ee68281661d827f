package org.crossdiff.cli.image;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.crossdiff.cli.input.UserError;

/** A segmented image on disk: a TIFF, a PNG, a NumPy array or a folder of slices. Every fault is a {@link UserError}. */
public final class ImageFile {
    private final Path path;
    private final ImageSource source;
    private final List<Path> files;

    private ImageFile(Path path, ImageSource source, List<Path> files) {
        this.path = path;
        this.source = source;
        this.files = files;
    }

    /** Reads the headers alone. */
    public static ImageFile open(Path fileOrFolder) {
        if (Files.isDirectory(fileOrFolder)) {
            SliceFolder folder = SliceFolder.open(fileOrFolder);
            return new ImageFile(fileOrFolder, folder, folder.files());
        }
        return new ImageFile(fileOrFolder, ImageKind.open(fileOrFolder, false), List.of(fileOrFolder));
    }

    /** Returns the numbers of voxels along x, y and z, for as many axes as the image has. */
    public int[] size() {
        return source.size().clone();
    }

    /** Returns the files that make up the image, in order. */
    public List<Path> files() {
        return files;
    }

    /** Returns what the user should be told once. */
    public List<String> notices() {
        return source.notices();
    }

    /**
     * Decodes the voxels from {@code first} to just before {@code end} on each axis, and refuses any whose label is not
     * in {@code claimed}.
     */
    public LabelImage read(int[] first, int[] end, Set<Integer> claimed) {
        return new CropReader(path, source, ImageCrop.of(first, end), claimed).read();
    }
}
