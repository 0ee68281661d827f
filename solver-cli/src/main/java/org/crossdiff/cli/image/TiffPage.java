package org.crossdiff.cli.image;

import java.nio.file.Path;
import java.util.Arrays;

/**
 * How one page is stored: in blocks, which are strips or tiles. Its channels lie either side by side, or each in a plane
 * of its own.
 */
final class TiffPage {
    private static final int LAST_PLAIN_PHOTOMETRIC = 4;

    final int width;
    final int height;
    final int channels;
    final int planes;
    final int blockWidth;
    final int blockHeight;
    final SampleType type;
    final TiffCompression compression;
    final TiffPredictor predictor;
    final boolean lowBitFirst;
    final int group3Options;
    final long[] offsets;
    final long[] lengths;
    private final boolean tiled;

    TiffPage(TiffDirectory fields, ImageBytes bytes) {
        Path file = fields.file();
        compression = TiffCompression.of(file, fields.number(TiffTag.COMPRESSION, 1));
        if (fields.number(TiffTag.PHOTOMETRIC, 1) > LAST_PLAIN_PHOTOMETRIC) {
            throw ImageFaults.colour(file, "is in a colour space such as CMYK, YCbCr or Lab");
        }
        if (fields.number(TiffTag.DEPTH, 1) > 1) {
            throw ImageFaults.of(
                    file,
                    "its pages are volumes; save it with one page for each slice (in tifffile, volumetric=False)");
        }
        width = fields.number(TiffTag.WIDTH, 0);
        height = fields.number(TiffTag.HEIGHT, 0);
        channels = fields.number(TiffTag.CHANNELS, 1);
        planes = fields.number(TiffTag.PLANAR, 1) == 2 ? channels : 1;
        tiled = fields.has(TiffTag.TILE_WIDTH);
        blockWidth = fields.number(TiffTag.TILE_WIDTH, width);
        blockHeight = tiled
                ? fields.number(TiffTag.TILE_HEIGHT, 0)
                : Math.min(height, fields.number(TiffTag.ROWS_PER_STRIP, height));
        type = sampleType(fields);
        predictor = compression.predicts()
                ? TiffPredictor.of(file, fields.number(TiffTag.PREDICTOR, 1), type)
                : TiffPredictor.NONE;
        lowBitFirst = fields.number(TiffTag.FILL_ORDER, 1) == 2;
        group3Options = fields.number(TiffTag.GROUP_3_OPTIONS, 0);
        offsets = fields.numbers(fields.has(TiffTag.TILE_OFFSETS) ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS);
        lengths = fields.numbers(fields.has(TiffTag.TILE_BYTES) ? TiffTag.TILE_BYTES : TiffTag.STRIP_BYTES);
        requireSoundSizes(file);
        requireAllBlocks(bytes);
    }

    long samples() {
        return (long) width * height * channels;
    }

    int blocksAcross() {
        return (width - 1) / blockWidth + 1;
    }

    int blocksPerPlane() {
        return offsets.length / planes;
    }

    int left(int block) {
        return block % blocksAcross() * blockWidth;
    }

    int top(int block) {
        return block % blocksPerPlane() / blocksAcross() * blockHeight;
    }

    /** Returns the rows that a block stores. Tiles are padded, but the last strip is not. */
    int rows(int block) {
        return tiled ? blockHeight : Math.min(blockHeight, height - top(block));
    }

    int channelsPerPlane() {
        return channels / planes;
    }

    int rowBytes() {
        return (int) (((long) blockWidth * channelsPerPlane() * type.bits() + 7) / 8);
    }

    /** Tells whether the samples follow each other in the file as they are. */
    boolean isRaw() {
        for (int block = 1; block < offsets.length; block++) {
            if (offsets[block] != offsets[block - 1] + (long) rows(block - 1) * rowBytes()) {
                return false;
            }
        }
        return compression == TiffCompression.NONE && !tiled && !lowBitFirst && type.bits() >= 8;
    }

    private void requireSoundSizes(Path file) {
        if (width < 1
                || height < 1
                || channels < 1
                || channels > 0xffff
                || blockWidth < 1
                || blockHeight < 1
                || (double) blockWidth * channels * type.bits() > Integer.MAX_VALUE
                || (double) width * height * channels > 0x1p40) {
            throw ImageFaults.damaged(file, "a page has an impossible size");
        }
        double blocks = (double) blocksAcross() * ((height - 1) / blockHeight + 1) * planes;
        if (offsets.length != blocks || lengths.length != blocks) {
            throw ImageFaults.damaged(file, "the strips or tiles of a page do not match its size");
        }
    }

    private void requireAllBlocks(ImageBytes bytes) {
        for (int block = 0; block < offsets.length; block++) {
            bytes.require(offsets[block], lengths[block]);
            if (offsets[block] == 0
                    || (double) lengths[block] * compression.mostExpansion < (double) rows(block) * rowBytes()) {
                throw ImageFaults.cut(bytes.file(), "a page has too little data for its size");
            }
        }
    }

    private static SampleType sampleType(TiffDirectory fields) {
        int format = fields.number(TiffTag.SAMPLE_FORMAT, 1);
        SampleType.Kind kind = switch (format) {
            case 2 -> SampleType.Kind.SIGNED;
            case 3 -> SampleType.Kind.FLOAT;
            default -> SampleType.Kind.UNSIGNED;
        };
        SampleType type = new SampleType(kind, fields.number(TiffTag.BITS, 1), fields.order());
        boolean alike = fields.number(TiffTag.CHANNELS, 1) == 1
                || Arrays.stream(fields.numbers(TiffTag.BITS)).allMatch(bits -> bits == type.bits());
        if (format > 4 || !type.supported() || !alike) {
            throw ImageFaults.of(
                    fields.file(),
                    "its samples (" + type.bits() + " bits, format " + format
                            + ") cannot be read; save it with 8 or 16 bits");
        }
        return type;
    }
}
