package org.crossdiff.cli.image;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageRefusalsTest {
    @ParameterizedTest
    @CsvSource({
        "hyperstack.tif, hyperstack (channels: 2, one channel",
        "fouraxes.tif, '[2, 5, 6, 19]', one channel",
        "greylevels.tif, grey levels, segment it first",
        "uneven.tif, page 2 has 19 x 5, one size",
        "zstd.tif, zstd, deflate",
        "lzma.tif, LZMA, deflate",
        "jpeg.tif, lossy, original",
        "photo.jpg, lossy, original",
        "colour.png, in colour, 8-bit",
        "colour.tif, in colour, 8-bit",
        "animated.png, animated, TIFF stack",
        "fractions.npy, value 0.5, segment it first",
        "huge.npy, value 4294967295, whole number",
        "complex.npy, type, astype",
        "empty.npy, '[0, 6, 19]', none is empty",
        "archive.npz, archive, unpack",
        "absent.tif, no such file, check the name",
        "../make.py, not a TIFF, save the image"
    })
    void aRefusalNamesTheFaultAndTheRemedy(String name, String fault, String remedy) {
        Path file = ImageFixture.FOLDER.resolve("refused").resolve(name);
        ImageFixture.assertRefused(file, () -> ImageFixture.readAll(file, Set.of(0, 1, 2, 3, 4, 5, 6)), fault, remedy);
    }

    @Test
    void unclaimedLabelsAreListedWithTheirSharesOfTheCrop() {
        Path file = ImageFixture.named("plain-19x6x5-7-42.tif").file();
        ImageFile image = ImageFile.open(file);
        int[] end = {4, 1, 1};
        ImageFixture.assertRefused(
                file,
                () -> image.read(new int[3], end, Set.of(0, 84)),
                "labels 42 (25% of the voxels), 126 (25% of the voxels);",
                "[material.NAME]");
        assertEquals(
                Set.of(0, 42, 84, 126),
                image.read(new int[3], end, Set.of(0, 42, 84, 126, 7)).counts().keySet());
    }

    @Test
    void anImageOfTooManyVoxelsCanStillBeCropped(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("sparse.npy");
        String header = "{'descr': '|u1', 'fortran_order': False, 'shape': (1300, 1300, 1300), }\n";
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.writeBytes("\223NUMPY\1\0" + (char) header.length() + "\0" + header);
            out.seek(out.length() + 1300L * 1300 * 1300 - 1);
            out.write(9);
        }
        ImageFixture.assertRefused(
                file, () -> ImageFixture.readAll(file, Set.of(0, 9)), "1300 x 1300 x 1300", "mesh.crop");
        ImageFile image = ImageFile.open(file);
        LabelImage corner = image.read(new int[] {1298, 1298, 1298}, image.size(), Set.of(0, 9));
        assertEquals(Map.of(0, 7L, 9, 1L), corner.counts());
        assertEquals(9, corner.label(7));
    }
}
