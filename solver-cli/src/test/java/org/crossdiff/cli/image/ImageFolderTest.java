package org.crossdiff.cli.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageFolderTest {
    private static final Set<Integer> LABELS = IntStream.range(0, 7)
            .boxed()
            .flatMap(level -> Stream.of(level, 42 * level, 100000 * level))
            .collect(Collectors.toSet());

    @TempDir
    Path folder;

    @Test
    void slicesAreStackedInNaturalOrder() throws IOException {
        List<Path> files = List.of(
                add("grey-19x6-7-42.png", "slice9.img"),
                add("page-19x6-7-1.tif", "slice10.img"),
                add("fortran-19x6-7-100000.npy", "Slice11.img"));
        Files.writeString(folder.resolve("._slice9.png"), "hidden");
        ImageFile image = ImageFile.open(folder);
        assertEquals(files, image.files());
        assertEquals(List.of(), image.notices());
        assertArrayEquals(new int[] {19, 6, 3}, image.size());
        int[] scales = {42, 1, 100000};
        for (int firstZ = 0; firstZ < 3; firstZ++) {
            LabelImage crop = image.read(new int[] {2, 1, firstZ}, new int[] {7, 4, 3}, LABELS);
            for (int voxel = 0; voxel < 15 * (3 - firstZ); voxel++) {
                int x = 2 + voxel % 5;
                int y = 1 + voxel / 5 % 3;
                assertEquals(scales[firstZ + voxel / 15] * ((x + 3 * y + x * y / 4) % 7), crop.label(voxel));
            }
        }
    }

    @Test
    void gapsAndOtherFilesGetNotices() throws IOException {
        add("page-19x6-7-1.tif", "s1.tif");
        add("page-19x6-7-1.tif", "s3.tif");
        Files.writeString(folder.resolve("notes.txt"), "scanned on Monday");
        List<String> notices = ImageFile.open(folder).notices();
        assertEquals(2, notices.size());
        assertTrue(notices.get(0).endsWith("notes.txt"), notices.get(0));
        assertTrue(notices.get(1).contains("gap between s1.tif and s3.tif"), notices.get(1));
    }

    @Test
    void oneSliceIs2D() throws IOException {
        add("page-19x6-7-1.tif", "only.tif");
        ImageFixture fixture = ImageFixture.named("page-19x6-7-1.tif");
        fixture.assertPattern(ImageFixture.readAll(folder, LABELS), new int[2], fixture.size());
    }

    @ParameterizedTest
    @CsvSource({
        "many-400x2-300-1.tif, s1.tif has 19 x 6",
        "bare-19x6x5-7-1.tif, must be 2D",
        "imagejhuge-19x6x5-7-300.tif, must be 2D"
    })
    void aSliceOfAnotherSizeIsRefused(String name, String phrase) throws IOException {
        add("page-19x6-7-1.tif", "s1.tif");
        ImageFixture.assertRefused(add(name, "s2.tif"), () -> ImageFile.open(folder), phrase);
    }

    @Test
    void anEmptyFolderOrSliceIsRefused() throws IOException {
        ImageFixture.assertRefused(folder, () -> ImageFile.open(folder), "holds no TIFF");
        add("page-19x6-7-1.tif", "s1.tif");
        ImageFixture.assertRefused(
                Files.createFile(folder.resolve("s2.tif")), () -> ImageFile.open(folder), "cut short");
    }

    private Path add(String fixture, String name) throws IOException {
        return Files.copy(ImageFixture.named(fixture).file(), folder.resolve(name));
    }
}
