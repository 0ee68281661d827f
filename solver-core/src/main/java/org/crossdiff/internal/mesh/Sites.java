package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Points in space that may become the centres of cells: a mesh's nodes in Z-order, and then those that are added. */
final class Sites {
    private double[] xyz;
    private int count;
    /** By site, a node near it, after which its cell is numbered. */
    private final IntList anchors = new IntList();

    /** Takes some of {@code points[axis][index]}. */
    Sites(double[][] points, int[] chosen) {
        xyz = new double[3 * chosen.length];
        for (int point : chosen) {
            add(new double[] {points[0][point], points[1][point], points[2][point]}, count);
        }
    }

    int add(double[] point, int near) {
        if (3 * count == xyz.length) {
            xyz = Arrays.copyOf(xyz, 3 * (count + count / 16 + 8));
        }
        System.arraycopy(point, 0, xyz, 3 * count, 3);
        anchors.add(near == count ? count : anchors.get(near));
        return count++;
    }

    int count() {
        return count;
    }

    int anchor(int site) {
        return anchors.get(site);
    }

    double at(int site, int axis) {
        return xyz[3 * site + axis];
    }

    double[] point(int site) {
        return Arrays.copyOfRange(xyz, 3 * site, 3 * site + 3);
    }

    double squaredDistance(int a, int b) {
        double x = xyz[3 * a] - xyz[3 * b];
        double y = xyz[3 * a + 1] - xyz[3 * b + 1];
        double z = xyz[3 * a + 2] - xyz[3 * b + 2];
        return x * x + y * y + z * z;
    }

    /** Returns six times the volume, which is positive if a, b and c turn anticlockwise as d sees them. */
    double sixVolumes(int a, int b, int c, int d) {
        double sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            int next = (axis + 1) % 3;
            int last = (axis + 2) % 3;
            sum += (at(d, axis) - at(a, axis))
                    * ((at(b, next) - at(a, next)) * (at(c, last) - at(a, last))
                            - (at(b, last) - at(a, last)) * (at(c, next) - at(a, next)));
        }
        return sum;
    }

    /** Returns how far rounding may have moved a point near a site. */
    double rounding(int site) {
        return 8 * Math.ulp(Math.max(Math.abs(at(site, 0)), Math.max(Math.abs(at(site, 1)), Math.abs(at(site, 2)))));
    }

    String place(int site) {
        return "(" + at(site, 0) + ", " + at(site, 1) + ", " + at(site, 2) + ")";
    }
}
