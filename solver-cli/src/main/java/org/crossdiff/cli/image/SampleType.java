package org.crossdiff.cli.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.crossdiff.cli.input.UserError;

/** How a file stores one number. Those of less than a byte are packed from the highest bit. */
record SampleType(Kind kind, int bits, ByteOrder order) {
    enum Kind {
        UNSIGNED,
        SIGNED,
        FLOAT
    }

    boolean supported() {
        int least = switch (kind) {
            case UNSIGNED -> 1;
            case SIGNED -> 8;
            case FLOAT -> 16;
        };
        return Integer.bitCount(bits) == 1 && bits >= least && bits <= 64;
    }

    /** Returns the value of an alpha channel that hides nothing. */
    int opaque() {
        return kind == Kind.FLOAT ? 1 : (int) ((1L << Math.min(bits, 31)) - 1);
    }

    /** Returns every {@code step}th sample from number {@code first}, of those that start at byte {@code offset}. */
    SampleRun run(Path file, byte[] data, int offset, int first, int step) {
        if (bits == 8) {
            int mask = kind == Kind.SIGNED ? -1 : 0xff;
            return (from, count, into) -> {
                int start = offset + first + from * step;
                for (int i = 0; i < count; i++) {
                    into[i] = data[start + i * step] & mask;
                }
            };
        }
        if (bits < 8) {
            return (from, count, into) -> {
                for (int i = 0; i < count; i++) {
                    long bit = (first + (long) (from + i) * step) * bits;
                    into[i] = (data[offset + (int) (bit >> 3)] >> (8 - bits - (int) (bit & 7))) & ((1 << bits) - 1);
                }
            };
        }
        ByteBuffer buffer = ByteBuffer.wrap(data).order(order);
        return (from, count, into) -> {
            for (int i = 0; i < count; i++) {
                int at = offset + (first + (from + i) * step) * (bits / 8);
                into[i] = kind == Kind.FLOAT ? whole(file, real(buffer, at)) : integer(file, buffer, at);
            }
        };
    }

    private int integer(Path file, ByteBuffer buffer, int at) {
        boolean signed = kind == Kind.SIGNED;
        if (bits == 16) {
            return signed ? buffer.getShort(at) : buffer.getChar(at);
        }
        long value = bits == 32 ? buffer.getInt(at) : buffer.getLong(at);
        if (value != (int) value || (value < 0 && !signed)) {
            long unsigned = bits == 32 ? value & 0xffffffffL : value;
            throw notALabel(file, signed ? Long.toString(value) : Long.toUnsignedString(unsigned));
        }
        return (int) value;
    }

    private double real(ByteBuffer buffer, int at) {
        if (bits > 16) {
            return bits == 32 ? buffer.getFloat(at) : buffer.getDouble(at);
        }
        short half = buffer.getShort(at);
        int exponent = (half >> 10) & 31;
        int fraction = half & 1023;
        double size = exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        return exponent == 31 ? Double.NaN : half < 0 ? -size : size;
    }

    private int whole(Path file, double value) {
        if (value != (int) value) {
            throw notALabel(file, bits < 64 ? Float.toString((float) value) : Double.toString(value));
        }
        return (int) value;
    }

    private static UserError notALabel(Path file, String value) {
        return ImageFaults.of(
                file,
                "the image holds the value " + value + ", but a label is a whole number that fits 32 signed bits;"
                        + " if it has grey levels, " + ImageFaults.SEGMENT);
    }
}
