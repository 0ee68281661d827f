package org.crossdiff.cli.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.UserError;

/** A file that make.py wrote, and the pattern that its name describes. */
record ImageFixture(Path file, int[] size, int levels, int scale) {
    static final Path FOLDER = Path.of("src/test/resources/images");

    static ImageFixture named(String name) {
        String[] parts = name.split("[-.]", -1);
        return new ImageFixture(
                FOLDER.resolve("read").resolve(name),
                Arrays.stream(parts[1].split("x", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray(),
                Integer.parseInt(parts[2]),
                Integer.parseInt(parts[3].replace('m', '-')));
    }

    static LabelImage readAll(Path path, Set<Integer> claimed) {
        ImageFile image = ImageFile.open(path);
        return image.read(new int[image.size().length], image.size(), claimed);
    }

    static void assertRefused(Path path, Runnable reading, String... phrases) {
        String message = assertThrows(UserError.class, reading::run).getMessage();
        assertTrue(message.startsWith(path + ": "), message);
        for (String phrase : phrases) {
            assertTrue(message.contains(phrase), message);
        }
    }

    Set<Integer> labels() {
        return IntStream.range(0, levels).mapToObj(level -> level * scale).collect(Collectors.toSet());
    }

    void assertPattern(LabelImage image, int[] first, int[] end) {
        int[] lengths = IntStream.range(0, end.length)
                .map(axis -> end[axis] - first[axis])
                .toArray();
        assertArrayEquals(lengths, image.size());
        int[] from = Arrays.copyOf(first, 3);
        int[] to = Arrays.copyOf(end, 3);
        Map<Integer, Long> counts = new TreeMap<>();
        IntPredicate chosen = image.having(Set.of(scale, 123456789));
        int voxel = 0;
        for (int z = from[2]; z < Math.max(1, to[2]); z++) {
            for (int y = from[1]; y < Math.max(1, to[1]); y++) {
                for (int x = from[0]; x < to[0]; x++) {
                    int label = scale * ((x + 3 * y + 5 * z + x * y / 4) % levels);
                    assertEquals(label, image.label(voxel));
                    assertEquals(label == scale, chosen.test(voxel++));
                    counts.merge(label, 1L, Long::sum);
                }
            }
        }
        assertEquals(counts, image.counts());
    }
}
