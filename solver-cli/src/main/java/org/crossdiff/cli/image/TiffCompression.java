package org.crossdiff.cli.image;

import java.nio.file.Path;

/** The lossless compressions that are read. */
enum TiffCompression {
    NONE(1, 1),
    FAX_RUNS(2, Integer.MAX_VALUE),
    FAX_GROUP_3(3, Integer.MAX_VALUE),
    FAX_GROUP_4(4, Integer.MAX_VALUE),
    LZW(5, 4096),
    DEFLATE(8, 1032),
    PACK_BITS(32773, 64);

    private static final int OLD_DEFLATE = 32946;

    final int code;
    /** The most bytes that one can stand for, which exposes a damaged size before memory is spent on it. */
    final int mostExpansion;

    TiffCompression(int code, int mostExpansion) {
        this.code = code;
        this.mostExpansion = mostExpansion;
    }

    static TiffCompression of(Path file, int code) {
        for (TiffCompression compression : values()) {
            if (compression.code == (code == OLD_DEFLATE ? DEFLATE.code : code)) {
                return compression;
            }
        }
        String name = switch (code) {
            case 6, 7, 34892 -> throw ImageFaults.jpeg(file);
            case 33003, 33004, 33005, 34712 -> "JPEG 2000";
            case 34887 -> "LERC";
            case 34925 -> "LZMA";
            case 34926, 50000 -> "zstd";
            case 34927, 50001 -> "WebP";
            case 50002, 52546 -> "JPEG XL";
            default -> "method " + code;
        };
        throw ImageFaults.of(
                file,
                "the image is compressed with " + name + ", which cannot be read; " + ImageFaults.SAVE_AGAIN
                        + " (in tifffile, compression='zlib')");
    }

    boolean predicts() {
        return this == LZW || this == DEFLATE;
    }

    boolean isFax() {
        return this == FAX_RUNS || this == FAX_GROUP_3 || this == FAX_GROUP_4;
    }
}
