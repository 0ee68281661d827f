package org.crossdiff.cli.image;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.InflaterInputStream;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;

/**
 * Decompresses strips and tiles: deflate with the JDK's zlib, and the rest with TwelveMonkeys. Given a whole page, that
 * library inverts or converts some samples and refuses others, so it is shown each block as a plain grey TIFF of bytes.
 */
final class TiffCodecs {
    private static final int FIELDS = 9;
    private static final int HEADER = 8 + 2 + 12 * FIELDS + 4;
    private static final short LONG_TYPE = 4;

    private TiffCodecs() {}

    /** Returns the bytes of a block's rows. */
    static InputStream open(ImageBytes bytes, TiffPage page, int block) throws IOException {
        long length = page.lengths[block];
        InputStream stored = page.lowBitFirst
                ? reversed(bytes.copy(page.offsets[block], length))
                : bytes.stream(page.offsets[block], length);
        if (page.compression == TiffCompression.NONE) {
            return stored;
        }
        if (page.compression == TiffCompression.DEFLATE) {
            return new InflaterInputStream(new BufferedInputStream(stored));
        }
        bytes.requireRoom(Math.max(length, (long) page.rows(block) * page.rowBytes()));
        byte[] tiff = plainTiff(page, page.rows(block), (int) length);
        stored.readNBytes(tiff, HEADER, (int) length);
        return new ByteArrayInputStream(Library.decode(tiff));
    }

    private static InputStream reversed(byte[] data) {
        for (int i = 0; i < data.length; i++) {
            data[i] = (byte) (Integer.reverse(data[i]) >>> 24);
        }
        return new ByteArrayInputStream(data);
    }

    /** Returns a TIFF of one strip, with room for the data after its header. */
    private static byte[] plainTiff(TiffPage page, int rows, int length) {
        boolean fax = page.compression.isFax();
        ByteBuffer tiff = ByteBuffer.allocate(HEADER + length);
        tiff.put((byte) 'M').put((byte) 'M').putShort((short) 42).putInt(8).putShort((short) FIELDS);
        put(tiff, TiffTag.WIDTH, fax ? page.blockWidth : page.rowBytes());
        put(tiff, TiffTag.HEIGHT, rows);
        put(tiff, TiffTag.BITS, fax ? 1 : 8);
        put(tiff, TiffTag.COMPRESSION, page.compression.code);
        put(tiff, TiffTag.PHOTOMETRIC, 1);
        put(tiff, TiffTag.STRIP_OFFSETS, HEADER);
        put(tiff, TiffTag.ROWS_PER_STRIP, rows);
        put(tiff, TiffTag.STRIP_BYTES, length);
        put(tiff, TiffTag.GROUP_3_OPTIONS, page.group3Options);
        return tiff.array();
    }

    private static void put(ByteBuffer tiff, TiffTag tag, int value) {
        tiff.putShort((short) tag.code).putShort(LONG_TYPE).putInt(1).putInt(value);
    }

    /** A class of its own, so that plain and deflated files load no imaging classes. */
    private static final class Library {
        private static final TIFFImageReaderSpi PROVIDER = new TIFFImageReaderSpi();

        static byte[] decode(byte[] tiff) throws IOException {
            ImageReader reader = PROVIDER.createReaderInstance(null);
            // It only warns of some damage, and leaves zeros.
            List<String> warnings = new ArrayList<>();
            reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
            try (ImageInputStream in = new ByteArrayImageInputStream(tiff)) {
                reader.setInput(in);
                DataBuffer pixels = reader.read(0).getRaster().getDataBuffer();
                if (!warnings.isEmpty()) {
                    throw new IOException(warnings.get(0));
                }
                return ((DataBufferByte) pixels).getData();
            } catch (RuntimeException e) {
                throw new IOException(e);
            } finally {
                reader.dispose();
            }
        }
    }
}
