package org.crossdiff.cli.image;

import java.util.Arrays;

/** Each voxel's place in the list of claimed labels: a byte if the list is short, however wide the file's samples. */
sealed interface LabelIndices {
    int MAX_LABELS = 1 << 16;

    static int bytesPerVoxel(int labels) {
        return labels <= 1 << 8 ? 1 : 2;
    }

    static LabelIndices allocate(int voxels, int labels) {
        return bytesPerVoxel(labels) == 1 ? new Narrow(new byte[voxels]) : new Wide(new char[voxels]);
    }

    int get(int voxel);

    void fill(int firstVoxel, int stride, int count, int index);

    record Narrow(byte[] indices) implements LabelIndices {
        @Override
        public int get(int voxel) {
            return indices[voxel] & 0xff;
        }

        @Override
        public void fill(int firstVoxel, int stride, int count, int index) {
            if (stride == 1) {
                Arrays.fill(indices, firstVoxel, firstVoxel + count, (byte) index);
                return;
            }
            for (int i = 0; i < count; i++) {
                indices[firstVoxel + i * stride] = (byte) index;
            }
        }
    }

    record Wide(char[] indices) implements LabelIndices {
        @Override
        public int get(int voxel) {
            return indices[voxel];
        }

        @Override
        public void fill(int firstVoxel, int stride, int count, int index) {
            for (int i = 0; i < count; i++) {
                indices[firstVoxel + i * stride] = (char) index;
            }
        }
    }
}
