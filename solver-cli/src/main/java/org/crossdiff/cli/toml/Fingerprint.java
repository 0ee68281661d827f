package org.crossdiff.cli.toml;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.crossdiff.cli.input.Spelling;

/**
 * A 64-bit digest that tells one case from another. It guards against mistakes, not forgery, so two checksums serve;
 * unlike a cryptographic digest they cost nothing to start.
 */
public final class Fingerprint {
    private final CRC32 first = new CRC32();
    private final CRC32C second = new CRC32C();

    public void add(byte[] bytes, int count) {
        first.update(bytes, 0, count);
        second.update(bytes, 0, count);
    }

    /** The kind of a space does not count, as in the digests that checkpoints already hold. */
    public void add(String text) {
        byte[] bytes = (Spelling.plainSpaces(text) + '\0').getBytes(StandardCharsets.UTF_8);
        add(bytes, bytes.length);
    }

    /** Adds the bits, as a number's decimal spelling differs between versions of Java. */
    public void add(double number) {
        add(Long.toHexString(Double.doubleToLongBits(number)));
    }

    /** Adds a setting, whatever the order of its keys and the spelling of its numbers. */
    public void add(Setting setting) {
        if (setting.scalar() instanceof Number number) {
            add(number.doubleValue());
        } else if (setting.shape() == Setting.Shape.SCALAR) {
            add(setting.scalar().toString());
        }
        if (setting.shape() == Setting.Shape.LIST) {
            List<Setting> list = setting.list();
            for (int first = 1; first <= 9; first++) {
                addNumbered(list, first);
            }
        } else {
            for (Map.Entry<String, Setting> member : new TreeMap<>(setting.members()).entrySet()) {
                add(member.getKey());
                add(member.getValue());
            }
        }
        add("");
    }

    /** Adds the members whose numbers start with these digits, in alphabetical order, without a sorted copy. */
    private void addNumbered(List<Setting> list, int number) {
        if (number <= list.size()) {
            add(String.valueOf(number));
            add(list.get(number - 1));
            for (int digit = 0; digit <= 9; digit++) {
                addNumbered(list, 10 * number + digit);
            }
        }
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
    }
}
