package org.crossdiff.cli.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImageFormatsTest {
    static List<String> fixtures() throws IOException {
        try (Stream<Path> files = Files.list(ImageFixture.FOLDER.resolve("read"))) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void everyVoxelOfTheImageAndOfItsCropsHasItsLabel(String name) {
        ImageFixture fixture = ImageFixture.named(name);
        ImageFile image = ImageFile.open(fixture.file());
        int[] size = fixture.size();
        assertArrayEquals(size, image.size());
        assertEquals(List.of(fixture.file()), image.files());
        int[] first = new int[size.length];
        int[] end = size.clone();
        Random random = new Random(1);
        for (int trial = 0; trial < 8; trial++) {
            fixture.assertPattern(image.read(first, end, fixture.labels()), first, end);
            Arrays.setAll(first, axis -> random.nextInt(size[axis]));
            Arrays.setAll(end, axis -> 1 + random.nextInt(first[axis], size[axis]));
        }
    }

    @ParameterizedTest
    @CsvSource({"imagejchannels-19x6x5-7-1.tif, calls its pages channels", "fourcolumns-4x6x5-7-1.tif, 4 x 6 x 5 voxels"
    })
    void aDoubtfulAxisGetsANotice(String name, String phrase) {
        List<String> notices = ImageFile.open(ImageFixture.named(name).file()).notices();
        assertEquals(1, notices.size());
        assertTrue(notices.get(0).contains(phrase), notices.get(0));
    }

    @Test
    void theContentDecidesTheKind(@TempDir Path folder) throws IOException {
        ImageFixture fixture = ImageFixture.named("plain-19x6x5-7-1.npy");
        Path file = Files.copy(fixture.file(), folder.resolve("misnamed.png"));
        fixture.assertPattern(ImageFixture.readAll(file, fixture.labels()), new int[3], fixture.size());
    }
}
