package org.crossdiff.cli.report;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.zip.Deflater;

/** A JSON object that is safe inside a script element. Arrays of numbers go in as base64 of deflated doubles. */
final class PageData {
    private final StringBuilder json = new StringBuilder();

    PageData put(String key, String text) {
        key(key);
        appendText(text);
        return this;
    }

    PageData put(String key, double number) {
        key(key).append(Double.isFinite(number) ? Double.toString(number) : "null");
        return this;
    }

    PageData put(String key, long count) {
        key(key).append(count);
        return this;
    }

    PageData put(String key, boolean flag) {
        key(key).append(flag);
        return this;
    }

    PageData put(String key, PageData object) {
        key(key).append(object);
        return this;
    }

    PageData put(String key, double[] numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Double.BYTES);
        bytes.asDoubleBuffer().put(numbers);
        return putBinary(key, deflate(bytes.array()));
    }

    /** Adds the entries of another object after these. Neither may be empty. */
    PageData putAll(PageData other) {
        json.append(",\n").append(other.json);
        return this;
    }

    PageData putBinary(String key, byte[] bytes) {
        key(key).append('"').append(Base64.getEncoder().encodeToString(bytes)).append('"');
        return this;
    }

    PageData putObjects(String key, List<PageData> objects) {
        key(key).append(objects);
        return this;
    }

    PageData putTexts(String key, List<String> texts) {
        key(key).append('[');
        for (int i = 0; i < texts.size(); i++) {
            json.append(i == 0 ? "" : ",");
            appendText(texts.get(i));
        }
        json.append(']');
        return this;
    }

    PageData putBinaries(String key, List<byte[]> binaries) {
        key(key).append('[');
        for (int i = 0; i < binaries.size(); i++) {
            json.append(i == 0 ? "\"" : ",\n\"")
                    .append(Base64.getEncoder().encodeToString(binaries.get(i)))
                    .append('"');
        }
        json.append(']');
        return this;
    }

    @Override
    public String toString() {
        return "{" + json + "}";
    }

    /** Compresses to the zlib format, which a browser's DecompressionStream reads. */
    static byte[] deflate(byte[] bytes) {
        Deflater deflater = new Deflater(4);
        try {
            deflater.setInput(bytes);
            deflater.finish();
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            byte[] chunk = new byte[16_384];
            while (!deflater.finished()) {
                packed.write(chunk, 0, deflater.deflate(chunk));
            }
            return packed.toByteArray();
        } finally {
            deflater.end();
        }
    }

    private StringBuilder key(String key) {
        return json.append(json.isEmpty() ? "\"" : ",\n\"").append(key).append("\":");
    }

    private void appendText(String text) {
        json.append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || "\"\\<>&".indexOf(c) >= 0) {
                json.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
            } else {
                json.append(c);
            }
        }
        json.append('"');
    }
}
