package org.crossdiff.cli.input;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text file as people save them: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else
 * Windows-1252; with LF, CRLF or CR. Every fault, of reading too, is a {@link UserError}.
 */
public final class TextFile implements AutoCloseable {
    private static final int MAX_LINE = 1 << 24;
    private static final int HEAD = 256;
    private static final char BYTE_ORDER_MARK = '\ufeff';
    private static final char DOS_END = '\u001a';

    private final Path file;
    private final long limit;
    private final Reader reader;
    private final boolean bytewise;
    private final char[] buffer = new char[1 << 15];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int filled;
    private long consumed;
    private boolean afterReturn;
    private int number;
    private int firstLegacyLine;

    public TextFile(Path file, long limitInBytes) {
        this.file = file;
        this.limit = limitInBytes;
        try {
            requireWithinLimit(Files.size(file));
            InputStream in = new BufferedInputStream(Files.newInputStream(file));
            Charset charset = charset(in);
            bytewise = charset.equals(StandardCharsets.ISO_8859_1);
            reader = new InputStreamReader(in, charset);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    public static UserError unreadable(Path file, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new UserError(file + ": no such file; check the name and the folder");
        }
        if (Files.isDirectory(file)) {
            return new UserError(file + ": this is a folder; name a file");
        }
        String reason = cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
        return new UserError(file + ": cannot be read (" + reason + "); check the file");
    }

    /** Returns the number of the line that was read last. */
    public int number() {
        return number;
    }

    /** Returns the first line so far that was not UTF-8 and was taken as Windows-1252, or 0. */
    public int firstLegacyLine() {
        return firstLegacyLine;
    }

    /** Returns the next line without its ending, or null after the last. */
    @Nullable
    public String next() {
        line.setLength(0);
        int highest = 0;
        while (position < filled || fill()) {
            position += afterReturn && buffer[position] == '\n' ? 1 : 0;
            afterReturn = false;
            int start = position;
            for (; position < filled && buffer[position] != '\n' && buffer[position] != '\r'; position++) {
                // Subtracting one makes a NUL count as unusual too.
                highest |= buffer[position] - 1;
            }
            line.append(buffer, start, position - start);
            if (line.length() > MAX_LINE) {
                throw fault(
                        number + 1, "the line is longer than the limit of " + MAX_LINE + " characters; break it up");
            }
            if (position < filled) {
                afterReturn = buffer[position++] == '\r';
                return finish(highest);
            }
        }
        if (line.length() > 0 && line.charAt(line.length() - 1) == DOS_END) {
            line.setLength(line.length() - 1);
        }
        return line.length() == 0 ? null : finish(highest);
    }

    public UserError fault(int lineNumber, String problem) {
        return new UserError(file + ":" + lineNumber + ": " + problem);
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private String finish(int highest) {
        number++;
        String text = line.toString();
        if (highest >= 0 && highest < 0x80 && text.indexOf(0x80) < 0) {
            return text;
        }
        if (text.indexOf(0) >= 0) {
            throw fault(number, "this is not a text file; save it as plain text (a spreadsheet as CSV) in UTF-8");
        }
        String decoded = bytewise ? decode(text.getBytes(StandardCharsets.ISO_8859_1)) : text;
        int start = 0;
        while (start < decoded.length() && decoded.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        return decoded.substring(start);
    }

    private String decode(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            firstLegacyLine = firstLegacyLine == 0 ? number : firstLegacyLine;
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    private boolean fill() {
        try {
            filled = Math.max(0, reader.read(buffer));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        position = 0;
        consumed += filled;
        requireWithinLimit(consumed);
        return filled > 0;
    }

    private void requireWithinLimit(long size) {
        if (size > limit) {
            throw new UserError(file + ": the file is over the limit of " + Memory.describe(limit)
                    + "; check that it is the right file");
        }
    }

    /** Returns a wide encoding if the first bytes show one, or else the one that leaves bytes as they are. */
    private static Charset charset(InputStream in) throws IOException {
        byte[] head;
        try {
            in.mark(HEAD);
            head = in.readNBytes(HEAD);
            in.reset();
        } catch (IOException e) {
            in.close();
            throw e;
        }
        // Latin text in a wide encoding is mostly zero bytes, in fixed places.
        int[] zeros = new int[4];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 4] += head[i] == 0 ? 1 : 0;
        }
        int most = head.length / 8;
        if (zeros[1] > most && zeros[2] > most) {
            return Charset.forName(zeros[3] > zeros[0] ? "UTF-32LE" : "UTF-32BE");
        }
        int mark = head.length < 2 ? 0 : (head[0] & 0xff) << 8 | (head[1] & 0xff);
        if (mark == 0xfffe || (mark != 0xfeff && zeros[1] > most)) {
            return StandardCharsets.UTF_16LE;
        }
        return mark == 0xfeff || zeros[2] > most ? StandardCharsets.UTF_16BE : StandardCharsets.ISO_8859_1;
    }
}
