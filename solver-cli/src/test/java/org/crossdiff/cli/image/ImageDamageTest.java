package org.crossdiff.cli.image;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.crossdiff.cli.input.UserError;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageDamageTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bare-19x6x5-7-1.tif",
                "lzw-19x6x5-7-1.tif",
                "bigtiff-19x6x5-7-300.tif",
                "imagej-19x6x5-7-1.tif",
                "imagejhuge-19x6x5-7-300.tif",
                "grey-19x6-7-42.png",
                "plain-19x6x5-7-1.npy"
            })
    void aCutFileIsRefusedUnlessOnlyPaddingIsLost(String name) throws IOException {
        ImageFixture fixture = ImageFixture.named(name);
        Path file = Files.copy(fixture.file(), folder.resolve(name));
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            while (out.length() > 0) {
                out.setLength(out.length() - 1);
                try {
                    fixture.assertPattern(
                            ImageFixture.readAll(file, fixture.labels()),
                            new int[fixture.size().length],
                            fixture.size());
                } catch (UserError e) {
                    assertTrue(e.getMessage().startsWith(file + ": the file is cut short"), e.getMessage());
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lzw-19x6x5-7-1.tif", "packbits-19x6x5-7-1.tif", "deflate-19x6x5-7-1.tif"})
    void aStripThatEndsEarlyIsNotPadded(String name) throws IOException {
        ImageFixture fixture = ImageFixture.named(name);
        ByteBuffer data = ByteBuffer.wrap(Files.readAllBytes(fixture.file())).order(ByteOrder.LITTLE_ENDIAN);
        int entry = data.getInt(4) + 2;
        while (data.getShort(entry) != TiffTag.STRIP_BYTES.code) {
            entry += 12;
        }
        boolean inline = data.getInt(entry + 4) == 1 || data.getShort(entry + 2) == 3;
        int length = inline ? entry + 8 : data.getInt(entry + 8);
        data.putShort(length, (short) (data.getShort(length) - 4));
        Path file = Files.write(folder.resolve(name), data.array());
        ImageFixture.assertRefused(
                file, () -> ImageFixture.readAll(file, fixture.labels()), "page 1 cannot be decompressed");
    }

    @ParameterizedTest
    @MethodSource("org.crossdiff.cli.image.ImageFormatsTest#fixtures")
    void corruptionGivesARefusalOrAnImage(String name) throws IOException {
        ImageFixture fixture = ImageFixture.named(name);
        byte[] sound = Files.readAllBytes(fixture.file());
        Path file = folder.resolve(name);
        Random random = new Random(name.hashCode());
        for (int trial = 0; trial < Integer.getInteger("corruptions", 30); trial++) {
            byte[] data = sound.clone();
            for (int i = 0; i <= trial % 3; i++) {
                data[random.nextInt(trial % 2 == 0 ? data.length : Math.min(200, data.length))] =
                        (byte) random.nextInt();
            }
            Files.write(file, data);
            try {
                LabelImage image = ImageFixture.readAll(file, fixture.labels());
                assertEquals(
                        Arrays.stream(image.size()).asLongStream().reduce(1, (a, b) -> a * b),
                        image.counts().values().stream()
                                .mapToLong(Long::longValue)
                                .sum());
            } catch (UserError e) {
                assertTrue(e.getMessage().startsWith(file + ": "), e.getMessage());
            }
        }
    }
}
