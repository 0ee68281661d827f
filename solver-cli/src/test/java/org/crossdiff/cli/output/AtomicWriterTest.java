package org.crossdiff.cli.output;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.crossdiff.internal.parallel.Ranks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AtomicWriterTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1_000_000})
    void numbersThatStraddleBuffersArriveInOrder(int cells) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        AtomicWriter writer = new AtomicWriter(new OutputFolder(folder), cells);
        for (int length : new int[] {400_003, 0, 1, 8191}) {
            double[] doubles = random.doubles(length).toArray();
            int[] ints = random.ints(length).toArray();
            ByteBuffer expected = ByteBuffer.allocate(12 * length + 11).order(ByteOrder.LITTLE_ENDIAN);
            expected.put(new byte[] {'a', 'b', 'c'}).putLong(length);
            Arrays.stream(doubles).forEach(expected::putDouble);
            Arrays.stream(ints).forEach(expected::putInt);

            writer.write("data", sink -> {
                sink.text("abc");
                sink.int64(length);
                sink.float64(doubles, 0, length);
                sink.int32(ints, 0, length);
            });

            assertArrayEquals(expected.array(), Files.readAllBytes(folder.resolve("data")));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1_000_000})
    void aFailedWriteKeepsTheOldFile(int cells) throws IOException {
        Path file = Files.writeString(folder.resolve("data"), "old");

        WriteFailure failure = assertThrows(
                WriteFailure.class,
                () -> new AtomicWriter(new OutputFolder(folder), cells).write("data", sink -> {
                    sink.write(new byte[5_000_000]);
                    throw new IOException("No space left on device");
                }));

        assertTrue(failure.getMessage().contains(file + ": No space left"), failure.getMessage());
        assertEquals("old", Files.readString(file));
        assertFalse(Files.exists(folder.resolve("data.tmp")));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1_000_000})
    void aFolderThatIsReplacedDuringAWriteGetsNothing(int cells) throws IOException {
        Path out = Files.createDirectory(folder.resolve("out"));
        OpenFile lock = OpenFile.at(Files.createFile(out.resolve("lock")));
        AtomicWriter writer = new AtomicWriter(new OutputFolder(out, lock, Ranks.ONE), cells);
        List<String> theirs = List.of("lock", "data", "data.tmp");

        IOException failure = assertThrows(
                IOException.class,
                () -> writer.write("data", sink -> {
                    Files.move(out, folder.resolve("moved"));
                    Files.createDirectory(out);
                    for (String name : theirs) {
                        Files.writeString(out.resolve(name), name);
                    }
                }));
        assertThrows(IOException.class, () -> writer.write("data", sink -> sink.text("ours")));

        assertTrue(failure.getMessage().contains("removed or replaced"), failure.getMessage());
        for (String name : theirs) {
            assertEquals(name, Files.readString(out.resolve(name)));
        }
    }

    @Test
    void aPreparedFileIsHiddenUntilPublished() throws IOException {
        Path file = folder.resolve("data");
        AtomicWriter writer = new AtomicWriter(new OutputFolder(folder));
        writer.prepare("data", sink -> sink.text("new"));
        assertFalse(Files.exists(file));
        writer.publish(List.of("data"));
        assertEquals("new", Files.readString(file));
    }
}
