package org.crossdiff.cli.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The header of NumPy's .npy format, versions 1 to 3: a Python dictionary before the raw array. */
final class NpyHeader {
    private static final int VERSION_AT = 6;
    private static final int LENGTH_AT = 8;
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([biuf])([1248])['\"]");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");

    private NpyHeader() {}

    static RawArray read(ImageBytes bytes) {
        Path file = bytes.file();
        int version = bytes.at(VERSION_AT, 1).get();
        if (version < 1 || version > 3) {
            throw ImageFaults.of(
                    file,
                    "version " + version + " of the .npy format is unknown; save the array again with numpy.save");
        }
        int width = version == 1 ? 2 : 4;
        ByteBuffer field = bytes.at(LENGTH_AT, width).order(ByteOrder.LITTLE_ENDIAN);
        long length = version == 1 ? field.getChar() : Integer.toUnsignedLong(field.getInt());
        String header = bytes.text(LENGTH_AT + width, Math.min(length, ImageBytes.BUFFER));
        Matcher order = ORDER.matcher(header);
        Matcher shape = SHAPE.matcher(header);
        if (!order.find() || !shape.find()) {
            throw ImageFaults.damaged(file, "its header gives no shape or no order");
        }
        int[] size = ArrayShape.parse(file, shape.group(1)).size(file);
        boolean fortranOrder = order.group(1).equals("True");
        return new RawArray(file, LENGTH_AT + width + length, type(file, header), size, fortranOrder, 1, List.of())
                .within(bytes);
    }

    private static SampleType type(Path file, String header) {
        Matcher match = TYPE.matcher(header);
        if (match.find()) {
            SampleType type = new SampleType(
                    switch (match.group(2)) {
                        case "i" -> SampleType.Kind.SIGNED;
                        case "f" -> SampleType.Kind.FLOAT;
                        default -> SampleType.Kind.UNSIGNED;
                    },
                    8 * Integer.parseInt(match.group(3)),
                    match.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            if (type.supported()) {
                return type;
            }
        }
        throw ImageFaults.of(
                file,
                "the array's type is not bool, an integer or a float of up to 64 bits; save labels.astype('uint8') or 'uint16'");
    }
}
