package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.crossdiff.model.InvalidInputException;

/** The lines and numbers of a Gmsh file, as text or binary, read through a fixed buffer. */
final class GmshInput {
    private static final int LONGEST_LINE = 4096;
    private static final int LONGEST_NUMBER = 400;
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private final String name;
    private final InputStream stream;
    private final long length;
    private final byte[] bytes = new byte[1 << 16];
    private final ByteBuffer words = ByteBuffer.wrap(bytes);
    private long bytesBefore;
    private int at;
    private int end;
    private int tokenStart;
    private long line = 1;
    private boolean binary;
    private int sizeBytes;

    GmshInput(String name, InputStream stream, long length) throws IOException {
        this.name = name;
        this.stream = stream;
        this.length = length;
        if (startsWith(0xEF, 0xBB) && buffer(3)) {
            at = 3;
        } else if (startsWith(0xFF, 0xFE) || startsWith(0xFE, 0xFF)) {
            throw fault("the file is in UTF-16; save it as UTF-8 or ASCII");
        } else if (startsWith(0x1F, 0x8B) || startsWith('P', 'K')) {
            throw fault("the file is compressed; unpack it first");
        }
    }

    /** Reads the number 1 that tells the byte order, and takes the numbers in sections to be binary from here on. */
    void startBinary(int sizeBytes) throws IOException {
        endLine();
        this.sizeBytes = sizeBytes;
        binary = true;
        int one = integer();
        if (one == Integer.reverseBytes(1)) {
            words.order(ByteOrder.LITTLE_ENDIAN);
        } else if (one != 1) {
            throw damaged("the byte-order mark of a binary mesh is missing");
        }
    }

    boolean isBinary() {
        return binary;
    }

    /** Skips to the next line that starts with a dollar sign and returns the rest of it, or "" at the file's end. */
    String nextSection() throws IOException {
        while (skipSpace()) {
            if (bytes[at] == '$') {
                at++;
                String section = restOfLine();
                if (!section.isEmpty()) {
                    return section;
                }
            }
            while (buffer(1) && bytes[at] != '\n') {
                at++;
            }
        }
        return "";
    }

    /** Moves past the end of a section that is not needed, whatever it holds. */
    void skipSection(String section) throws IOException {
        byte[] marker = ("$End" + section).getBytes(StandardCharsets.UTF_8);
        int matched = 0;
        while (matched < marker.length) {
            need(1);
            byte next = bytes[at++];
            line += next == '\n' ? 1 : 0;
            matched = next == marker[matched] ? matched + 1 : next == '$' ? 1 : 0;
        }
    }

    void endSection(String section) throws IOException {
        token();
        if (!tokenText().equals("$End" + section)) {
            throw buffer(1) ? unexpected("$End" + section) : truncated();
        }
    }

    /** Returns what is left of the line, trimmed, and stops at its end. */
    String restOfLine() throws IOException {
        buffer(LONGEST_LINE);
        int start = at;
        while (at < end && bytes[at] != '\n') {
            if (++at - start == LONGEST_LINE) {
                throw damaged("a line is over " + LONGEST_LINE + " bytes long");
            }
        }
        String text = new String(bytes, start, at - start, StandardCharsets.UTF_8);
        boolean isUtf8 = text.indexOf('\uFFFD') < 0;
        return (isUtf8 ? text : new String(bytes, start, at - start, StandardCharsets.ISO_8859_1)).strip();
    }

    /** Moves to the first byte of the next line, where binary data starts. */
    void endLine() throws IOException {
        restOfLine();
        need(1);
        at++;
        line++;
    }

    /** Returns whether the next word of the text starts like a number. */
    boolean numberFollows() throws IOException {
        return skipSpace() && (bytes[at] == '-' || bytes[at] == '+' || (bytes[at] >= '0' && bytes[at] <= '9'));
    }

    int integer() throws IOException {
        if (!binary) {
            return textInteger();
        }
        need(4);
        at += 4;
        return words.getInt(at - 4);
    }

    /** Reads what the format calls a size_t. */
    long size() throws IOException {
        if (!binary) {
            return textLong();
        }
        if (sizeBytes == 4) {
            return Integer.toUnsignedLong(integer());
        }
        need(8);
        at += 8;
        return words.getLong(at - 8);
    }

    double real() throws IOException {
        if (!binary) {
            return textReal();
        }
        need(8);
        at += 8;
        return words.getDouble(at - 8);
    }

    void skipReals(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            if (binary) {
                real();
            } else {
                token();
            }
        }
    }

    /** Checks that the rest of the file could hold {@code count} things of at least {@code numbers} numbers each. */
    int count(long count, int numbers, String things) {
        long room = (length - bytesBefore - at) / (2L * numbers);
        if (count < 0 || count > Math.min(room, Integer.MAX_VALUE)) {
            throw damaged("the count of " + count + " " + things + " is more than the file could hold, so it is"
                    + " truncated or the count is wrong");
        }
        return (int) count;
    }

    int textInteger() throws IOException {
        long value = textLong();
        if (value != (int) value) {
            throw unexpected("a smaller number");
        }
        return (int) value;
    }

    long textLong() throws IOException {
        token();
        int first = afterSign(tokenStart);
        long value = 0;
        for (int i = first; i < at; i++) {
            int digit = bytes[i] - '0';
            if (digit < 0 || digit > 9 || value > (Long.MAX_VALUE - digit) / 10) {
                throw unexpected("a whole number");
            }
            value = 10 * value + digit;
        }
        if (first == at) {
            throw unexpected("a whole number");
        }
        return bytes[tokenStart] == '-' ? -value : value;
    }

    /** Plain decimals of up to 53 bits are one exact integer over another, so a division rounds them correctly. */
    double textReal() throws IOException {
        token();
        long digits = 0;
        int point = -1;
        int first = afterSign(tokenStart);
        for (int i = first; i < at; i++) {
            if (bytes[i] == '.' && point < 0) {
                point = i;
            } else if (bytes[i] >= '0' && bytes[i] <= '9' && digits < (1L << 53) / 10) {
                digits = 10 * digits + (bytes[i] - '0');
            } else {
                return anyReal();
            }
        }
        int decimals = point < 0 ? 0 : at - point - 1;
        if (decimals >= POWERS_OF_TEN.length || at - first == (point < 0 ? 0 : 1)) {
            return anyReal();
        }
        return (bytes[tokenStart] == '-' ? -digits : digits) / POWERS_OF_TEN[decimals];
    }

    InvalidInputException damaged(String finding) {
        return fault(finding + "; copy the file again, or save it again from Gmsh");
    }

    InvalidInputException fault(String message) {
        return Faults.refusal(name + (binary ? ", byte " + (bytesBefore + at) : ", line " + line) + ": " + message);
    }

    private double anyReal() {
        try {
            return Double.parseDouble(tokenText());
        } catch (NumberFormatException notANumber) {
            throw unexpected("a number with a decimal point");
        }
    }

    private int afterSign(int index) {
        return bytes[index] == '-' || bytes[index] == '+' ? index + 1 : index;
    }

    private void token() throws IOException {
        if (!skipSpace()) {
            throw truncated();
        }
        buffer(LONGEST_NUMBER);
        tokenStart = at;
        int limit = Math.min(end, at + LONGEST_NUMBER);
        while (at < limit && !isSpace(bytes[at])) {
            at++;
        }
        if (at - tokenStart == LONGEST_NUMBER) {
            throw unexpected("something shorter");
        }
    }

    private String tokenText() {
        return new String(bytes, tokenStart, at - tokenStart, StandardCharsets.ISO_8859_1);
    }

    private InvalidInputException unexpected(String expected) {
        String found = tokenText().substring(0, Math.min(30, at - tokenStart)).replaceAll("[^!-~]", "?");
        return damaged("expected " + expected + " but found \"" + found + "\"");
    }

    private InvalidInputException truncated() {
        return damaged("the file is truncated: it ends inside a section");
    }

    private boolean skipSpace() throws IOException {
        while (buffer(1)) {
            if (!isSpace(bytes[at])) {
                return true;
            }
            line += bytes[at++] == '\n' ? 1 : 0;
        }
        return false;
    }

    private static boolean isSpace(byte value) {
        return value == ' ' || (value >= '\t' && value <= '\r');
    }

    private boolean startsWith(int first, int second) throws IOException {
        return buffer(2) && bytes[0] == (byte) first && bytes[1] == (byte) second;
    }

    private void need(int count) throws IOException {
        if (!buffer(count)) {
            throw truncated();
        }
    }

    /** Returns whether {@code count} more bytes are at hand, reading on if they are not. */
    private boolean buffer(int count) throws IOException {
        return end - at >= count || refill() >= count;
    }

    private int refill() throws IOException {
        if (bytesBefore + end < length) {
            System.arraycopy(bytes, at, bytes, 0, end - at);
            bytesBefore += at;
            end -= at;
            at = 0;
            end += stream.readNBytes(bytes, end, bytes.length - end);
        }
        return end - at;
    }
}
