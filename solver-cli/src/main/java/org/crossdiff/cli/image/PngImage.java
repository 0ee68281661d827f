package org.crossdiff.cli.image;

import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** A PNG. The JDK decodes it but checks neither its end nor its checksums, so those are checked here. */
record PngImage(Path file, int[] size, int bits) implements ImageSource {
    private static final int SIGNATURE = 8;
    /** The length, type and checksum around a chunk's data. */
    private static final int FRAME = 12;
    /** The decoder sees no others: given a transparent colour, it would rescale the samples. */
    private static final Set<String> ESSENTIAL = Set.of("IHDR", "PLTE", "IDAT", "IEND");

    private record Chunk(String type, long offset, long length) {}

    static PngImage open(ImageBytes bytes) {
        List<Chunk> chunks = chunks(bytes);
        Chunk first = chunks.get(0);
        if (!first.type.equals("IHDR") || first.length != 13) {
            throw ImageFaults.damaged(bytes.file(), "it has no header");
        }
        if (chunks.stream().anyMatch(chunk -> chunk.type.equals("acTL"))) {
            throw ImageFaults.of(
                    bytes.file(), "this is an animated PNG; save its frames as a TIFF stack or a folder of slices");
        }
        ByteBuffer header = ByteBuffer.wrap(checked(bytes, first));
        int[] size = {header.getInt(8), header.getInt(12)};
        if (size[0] < 1 || size[1] < 1) {
            throw ImageFaults.damaged(bytes.file(), "it has no pixels");
        }
        return new PngImage(bytes.file(), size, header.get(16));
    }

    @Override
    public int parts() {
        return 1;
    }

    @Override
    public void decode(int part, ImageCrop crop, LabelWriter writer) {
        Raster raster = raster(new Rectangle(crop.first(0), crop.first(1), crop.length(0), crop.length(1)));
        GreyPixels grey = new GreyPixels(file, raster.getNumBands(), (1 << bits) - 1);
        for (int y = 0; y < crop.length(1); y++) {
            int row = y;
            SampleRun samples =
                    grey.of(band -> (from, count, into) -> raster.getSamples(from, row, count, 1, band, into));
            writer.write(samples, 0, crop.length(0), crop.base() + y * crop.stride(1), 1);
        }
    }

    private Raster raster(Rectangle region) {
        InputStream essentials = essentials();
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(essentials)) {
            reader.setInput(in, true, true);
            ImageReadParam request = reader.getDefaultReadParam();
            request.setSourceRegion(region);
            return reader.read(0, request).getRaster();
        } catch (IOException | RuntimeException e) {
            throw e.getCause() instanceof OutOfMemoryError
                    ? ImageFaults.heapFull(file)
                    : ImageFaults.damaged(file, "its pixels cannot be decoded");
        } finally {
            reader.dispose();
        }
    }

    private InputStream essentials() {
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        try (ImageBytes bytes = new ImageBytes(file)) {
            kept.writeBytes(bytes.copy(0, SIGNATURE));
            for (Chunk chunk : chunks(bytes)) {
                // A damaged type would hide an essential chunk, so all are checked.
                byte[] whole = checked(bytes, chunk);
                if (ESSENTIAL.contains(chunk.type)) {
                    kept.writeBytes(whole);
                }
            }
        }
        return new ByteArrayInputStream(kept.toByteArray());
    }

    private static List<Chunk> chunks(ImageBytes bytes) {
        List<Chunk> chunks = new ArrayList<>();
        long offset = SIGNATURE;
        Chunk chunk;
        do {
            byte[] head = bytes.copy(offset, 8);
            String type = new String(head, 4, 4, StandardCharsets.ISO_8859_1);
            if (!type.chars().allMatch(Character::isLetter)) {
                throw ImageFaults.cut(bytes.file(), "its chunks stop before the last");
            }
            chunk = new Chunk(
                    type, offset, Integer.toUnsignedLong(ByteBuffer.wrap(head).getInt()));
            bytes.require(offset, FRAME + chunk.length);
            chunks.add(chunk);
            offset += FRAME + chunk.length;
        } while (!chunk.type.equals("IEND"));
        return chunks;
    }

    private static byte[] checked(ImageBytes bytes, Chunk chunk) {
        byte[] whole = bytes.copy(chunk.offset, FRAME + chunk.length);
        CRC32 sum = new CRC32();
        sum.update(whole, 4, whole.length - 8);
        if ((int) sum.getValue() != ByteBuffer.wrap(whole).getInt(whole.length - 4)) {
            throw ImageFaults.damaged(bytes.file(), "a checksum is wrong");
        }
        return whole;
    }
}
