package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.List;

/** The kinds of file that are told apart, by their first bytes. */
enum ImageKind {
    TIFF("II*\0", "MM\0*", "II+\0", "MM\0+"),
    PNG("\211PNG\r\n\032\n"),
    NPY("\223NUMPY"),
    JPEG("\377\330\377"),
    ARCHIVE("PK\3\4", "\037\213"),
    OTHER;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> signatures;

    ImageKind(String... signatures) {
        this.signatures = List.of(signatures);
    }

    static ImageKind of(ImageBytes bytes) {
        String head = bytes.text(0, Math.min(8, bytes.size()));
        for (ImageKind kind : values()) {
            if (kind.signatures.stream().anyMatch(head::startsWith)) {
                return kind;
            }
        }
        return OTHER;
    }

    /** Reads a file's headers. A slice is one of a folder, and so is known to be meant as 2D. */
    static ImageSource open(Path file, boolean slice) {
        try (ImageBytes bytes = new ImageBytes(file)) {
            return switch (of(bytes)) {
                case TIFF -> TiffStack.open(bytes, slice);
                case PNG -> PngImage.open(bytes);
                case NPY -> NpyHeader.read(bytes);
                case JPEG -> throw ImageFaults.jpeg(file);
                case ARCHIVE ->
                    throw ImageFaults.of(
                            file,
                            "this is an archive (.zip, .npz or .gz); unpack it and name the image inside, or save the array"
                                    + " with numpy.save");
                case OTHER ->
                    throw bytes.size() < 8
                            ? ImageFaults.cut(file, "it holds only " + bytes.size() + " bytes")
                            : ImageFaults.of(
                                    file, "this is not a TIFF, PNG or .npy file; save the image as one of those");
            };
        }
    }

    boolean readable() {
        return this == TIFF || this == PNG || this == NPY;
    }
}
