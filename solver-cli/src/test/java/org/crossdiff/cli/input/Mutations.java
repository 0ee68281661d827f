package org.crossdiff.cli.input;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;

/** Seeded damage to a text. */
public final class Mutations {
    private static final String[] TOKENS = {
        "(", ")", "[", "]", "{", "}", "\"", "'", ",", ";", ".", "=", "-", "+", "^", "<", "#", "\\", "\n", "\r", "\t",
        " ", "\0", "é", "0", "9", "e", "1e999", "nan", "-1", "x", "rest", "true", "[]", "%", "->", "not "
    };

    private Mutations() {}

    public static byte[] of(String text, SplittableRandom random) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
            int at = random.nextInt(bytes.length);
            int end = Math.min(bytes.length, at + random.nextInt(random.nextBoolean() ? 2 : 12));
            ByteArrayOutputStream edited = new ByteArrayOutputStream();
            edited.write(bytes, 0, at);
            switch (random.nextInt(8)) {
                case 0 -> edited.write(random.nextInt(256));
                case 1 -> edited.write(bytes, at / 2, end - at);
                case 2 -> end = random.nextInt(4) == 0 ? bytes.length : end;
                default -> edited.writeBytes(TOKENS[random.nextInt(TOKENS.length)].getBytes(StandardCharsets.UTF_8));
            }
            edited.write(bytes, end, bytes.length - end);
            bytes = edited.toByteArray();
        }
        return bytes;
    }
}
