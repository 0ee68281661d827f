package org.crossdiff.cli.image;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;

/** The differences that a writer may take along each row before it compresses. */
enum TiffPredictor {
    NONE,
    SAMPLES,
    /** Differences of bytes, after those of each significance have been gathered, the highest first. */
    FLOAT_BYTES;

    static TiffPredictor of(Path file, int code, SampleType type) {
        if (code == 1) {
            return NONE;
        }
        if ((code != 2 && code != 3) || type.bits() < 8) {
            throw ImageFaults.of(
                    file,
                    "predictor " + code + " cannot be read with " + type.bits() + " bits; save the image without one");
        }
        return code == 2 ? SAMPLES : FLOAT_BYTES;
    }

    void undo(byte[] data, int start, int length, SampleType type, int channels) {
        int width = type.bits() / 8;
        boolean little = type.order() == ByteOrder.LITTLE_ENDIAN;
        if (this == SAMPLES) {
            accumulate(data, start, length, width, channels, little);
        } else if (this == FLOAT_BYTES) {
            accumulate(data, start, length, 1, channels, little);
            byte[] gathered = Arrays.copyOfRange(data, start, start + length);
            int samples = length / width;
            for (int i = 0; i < length; i++) {
                int rank = i / samples;
                data[start + i % samples * width + (little ? width - 1 - rank : rank)] = gathered[i];
            }
        }
    }

    /** Adds to each integer of {@code width} bytes that of the pixel before. */
    private static void accumulate(byte[] data, int start, int length, int width, int channels, boolean little) {
        int back = width * channels;
        for (int sample = start + back; sample < start + length; sample += width) {
            int carry = 0;
            for (int rank = 0; rank < width; rank++) {
                int at = sample + (little ? rank : width - 1 - rank);
                int sum = (data[at] & 0xff) + (data[at - back] & 0xff) + carry;
                data[at] = (byte) sum;
                carry = sum >> 8;
            }
        }
    }
}
