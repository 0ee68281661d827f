package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Sums the signed cones from the cells' centres over their faces and walls, which make up their volumes in each material. */
final class Cones {
    /** A material with less of a cell than this has only rounding. */
    private static final double NO_VOLUME = 1e-11;

    final double[] volumes;
    /** By cell, for each of its materials: that, the volume and its three moments about the centre. Empty without materials. */
    private final double[][] byMaterial;

    Cones(int cells, boolean withShares) {
        volumes = new double[cells];
        byMaterial = new double[withShares ? cells : 0][];
        Arrays.fill(byMaterial, new double[0]);
    }

    /** {@code offset} leads from the centre to the centroid of the base. */
    void add(int cell, int material, double volume, double[] offset) {
        volumes[cell] += volume;
        if (byMaterial.length > 0) {
            int at = 0;
            while (at < byMaterial[cell].length && byMaterial[cell][at] != material) {
                at += 5;
            }
            byMaterial[cell] =
                    at < byMaterial[cell].length ? byMaterial[cell] : Arrays.copyOf(byMaterial[cell], at + 5);
            double[] sums = byMaterial[cell];
            sums[at] = material;
            sums[at + 1] += volume;
            for (int axis = 0; axis < 3; axis++) {
                sums[at + 2 + axis] += 0.75 * volume * offset[axis];
            }
        }
    }

    Regions.Shares shares(double[][] centres) {
        ShareList list = new ShareList(volumes.length);
        for (int index = 0; index < volumes.length; index++) {
            int cell = index;
            double[] sums = byMaterial[cell];
            for (int next = 0; next < sums.length; next += 5) {
                int at = next;
                if (sums[at + 1] > NO_VOLUME * volumes[cell]) {
                    list.add(
                            (int) sums[at],
                            sums[at + 1],
                            axis -> centres[axis][cell] + sums[at + 2 + axis] / sums[at + 1]);
                }
            }
            list.close();
        }
        return list.finish();
    }
}
