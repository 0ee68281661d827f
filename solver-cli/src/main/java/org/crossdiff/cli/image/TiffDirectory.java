package org.crossdiff.cli.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.crossdiff.cli.input.Memory;

/**
 * The fields of one page of a TIFF or BigTIFF. Libraries take a link that leads out of the file for the last page, and
 * would read a cut stack as a thinner one; here everything that a directory refers to must lie in the file.
 */
final class TiffDirectory {
    /** The bytes of one value, by the code of its type. */
    private static final int[] WIDTHS = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

    private static final int BIG_TIFF = 43;

    /** What the first bytes say: the byte order, and how many bytes an offset has. */
    record Dialect(ByteOrder order, int word) {
        static Dialect of(ImageBytes bytes) {
            ByteBuffer head = bytes.at(0, 4);
            ByteOrder order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            return new Dialect(order, head.order(order).getShort(2) == BIG_TIFF ? 8 : 4);
        }

        long firstDirectory(ImageBytes bytes) {
            return unsigned(bytes.at(word, word).order(order), 0, word);
        }
    }

    private record Entry(int width, long count, long offset, long inline) {}

    private final ImageBytes bytes;
    private final Dialect dialect;
    private final Map<Integer, Entry> entries = new HashMap<>();
    private final long next;

    TiffDirectory(ImageBytes bytes, Dialect dialect, long offset) {
        this.bytes = bytes;
        this.dialect = dialect;
        int word = dialect.word;
        int head = word == 8 ? 8 : 2;
        int entryBytes = 4 + 2 * word;
        long count = unsigned(at(offset, head), 0, head);
        if (count < 1 || count > 0xffff) {
            throw ImageFaults.cut(file(), "a page has no fields");
        }
        int end = (int) count * entryBytes;
        ByteBuffer table = at(offset + head, (long) end + word);
        for (int start = 0; start < end; start += entryBytes) {
            int type = table.getChar(start + 2);
            int width = type < WIDTHS.length ? WIDTHS[type] : 0;
            long values = unsigned(table, start + 4, word);
            if (width > 0 && values != 0) {
                bytes.require(0, values);
                int field = start + 4 + word;
                long where = values * width <= word ? offset + head + field : unsigned(table, field, word);
                bytes.require(where, values * width);
                long inline = unsigned(table, field, Math.min(width, word));
                entries.put((int) table.getChar(start), new Entry(width, values, where, inline));
            }
        }
        next = unsigned(table, end, word);
    }

    Path file() {
        return bytes.file();
    }

    ByteOrder order() {
        return dialect.order;
    }

    /** Returns the offset of the next page's directory, or 0 after the last. */
    long next() {
        return next;
    }

    boolean has(TiffTag tag) {
        return entries.containsKey(tag.code);
    }

    boolean isThumbnail() {
        return (number(TiffTag.SUBFILE_FLAGS, 0) & 1) != 0 || number(TiffTag.OLD_SUBFILE_TYPE, 1) == 2;
    }

    /** Returns a field's first value, or the largest int if that is less. */
    int number(TiffTag tag, int absent) {
        Entry entry = entries.get(tag.code);
        if (entry == null) {
            return absent;
        }
        long value = entry.count * entry.width <= dialect.word ? entry.inline : numbers(tag)[0];
        return value < 0 ? Integer.MAX_VALUE : (int) Math.min(value, Integer.MAX_VALUE);
    }

    long[] numbers(TiffTag tag) {
        Entry entry = entries.get(tag.code);
        if (entry == null) {
            return new long[0];
        }
        if (entry.count > Memory.heap() / 32) {
            throw ImageFaults.heapFull(file());
        }
        ByteBuffer data = at(entry.offset, entry.count * entry.width);
        long[] values = new long[(int) entry.count];
        Arrays.setAll(values, i -> unsigned(data, i * entry.width, entry.width));
        return values;
    }

    /** Returns the start of a field of text, or nothing. */
    String text(TiffTag tag) {
        Entry entry = entries.get(tag.code);
        return entry == null ? "" : bytes.text(entry.offset, Math.min(entry.count, ImageBytes.BUFFER));
    }

    private ByteBuffer at(long offset, long length) {
        return bytes.at(offset, length).order(dialect.order);
    }

    private static long unsigned(ByteBuffer data, int at, int width) {
        return switch (width) {
            case 1 -> data.get(at) & 0xff;
            case 2 -> data.getChar(at);
            case 4 -> Integer.toUnsignedLong(data.getInt(at));
            default -> data.getLong(at);
        };
    }
}
