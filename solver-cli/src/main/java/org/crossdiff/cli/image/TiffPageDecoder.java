package org.crossdiff.cli.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Decodes those blocks of a page that the crop touches, a band of rows at a time. */
final class TiffPageDecoder {
    private final ImageBytes bytes;
    private final TiffPage page;
    private final CropWindow window;
    private final long firstVoxel;
    private final GreyPixels grey;
    /** The channels that make one voxel, and the planes that hold them. */
    private final int channels;

    private final int planes;
    private final int voxelsPerPixel;
    private final int bandRows;
    private final byte[][] bands;

    TiffPageDecoder(ImageBytes bytes, TiffPage page, boolean channelsAreVoxels, CropWindow window, long firstVoxel) {
        this.bytes = bytes;
        this.page = page;
        this.window = window;
        this.firstVoxel = firstVoxel;
        channels = channelsAreVoxels ? 1 : page.channels;
        planes = channelsAreVoxels ? 1 : page.planes;
        voxelsPerPixel = channelsAreVoxels ? page.channelsPerPlane() : 1;
        grey = new GreyPixels(bytes.file(), channels, page.type.opaque());
        bandRows = Math.max(1, Math.min(page.blockHeight, ImageBytes.BUFFER / page.rowBytes()));
        bands = new byte[planes][bandRows * page.rowBytes()];
    }

    void decode() throws IOException {
        for (int block = 0; block < page.offsets.length / planes; block++) {
            if (isWanted(block)) {
                decode(block);
            }
        }
    }

    private void decode(int block) throws IOException {
        List<InputStream> streams = new ArrayList<>();
        try {
            for (int plane = 0; plane < planes; plane++) {
                streams.add(TiffCodecs.open(bytes, page, block + plane * page.blocksPerPlane()));
            }
            int rows = visibleRows(block);
            for (int top = 0; top < rows; top += bandRows) {
                int count = Math.min(bandRows, rows - top);
                for (int plane = 0; plane < planes; plane++) {
                    readBand(streams.get(plane), bands[plane], count);
                }
                for (int row = 0; row < count; row++) {
                    window.put(rowStart(block, top + row), rowLength(block), samples(row * page.rowBytes()));
                }
            }
            for (InputStream stream : streams) {
                finish(stream, rows);
            }
        } finally {
            for (InputStream stream : streams) {
                stream.close();
            }
        }
    }

    private void readBand(InputStream stream, byte[] band, int rows) throws IOException {
        int rowBytes = page.rowBytes();
        if (stream.readNBytes(band, 0, rows * rowBytes) < rows * rowBytes) {
            throw new EOFException();
        }
        for (int row = 0; row < rows; row++) {
            page.predictor.undo(band, row * rowBytes, rowBytes, page.type, page.channelsPerPlane());
        }
    }

    /** Deflate's checksum comes last, after any padding. */
    private void finish(InputStream stream, int rowsRead) throws IOException {
        if (page.compression == TiffCompression.DEFLATE) {
            long padding = (long) (page.blockHeight - rowsRead) * page.rowBytes();
            if (stream.skip(padding + 1) > padding) {
                throw new IOException("more data than the block holds");
            }
        }
    }

    private SampleRun samples(int offset) {
        return grey.of(channel -> planes > 1
                ? page.type.run(bytes.file(), bands[channel], offset, 0, 1)
                : page.type.run(bytes.file(), bands[0], offset, channel, channels));
    }

    private boolean isWanted(int block) {
        for (int row = 0; row < visibleRows(block); row++) {
            if (window.wants(rowStart(block, row), rowLength(block))) {
                return true;
            }
        }
        return false;
    }

    private int visibleRows(int block) {
        return Math.min(page.blockHeight, page.height - page.top(block));
    }

    private long rowStart(int block, int row) {
        long plane = block / page.blocksPerPlane();
        return firstVoxel
                + ((plane * page.height + page.top(block) + row) * page.width + page.left(block)) * voxelsPerPixel;
    }

    private int rowLength(int block) {
        return Math.min(page.blockWidth, page.width - page.left(block)) * voxelsPerPixel;
    }
}
