package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Collects the {@link Regions.Shares} of cells or faces in 3D, one owner after another. */
final class ShareList {
    private final IntList start;
    private final IntList materials;
    private double[] sizes;
    private final double[][] points = new double[3][];

    ShareList(int expected) {
        start = new IntList(expected + 1);
        materials = new IntList(expected);
        sizes = new double[expected];
        Arrays.setAll(points, axis -> new double[expected]);
        start.add(0);
    }

    /** Joins the owner's last share, if that has the same material. */
    void add(int material, double size, IntToDoubleFunction point) {
        if (materials.size() == start.get(start.size() - 1) || materials.get(materials.size() - 1) != material) {
            if (materials.size() == sizes.length) {
                resize(sizes.length + sizes.length / 8 + 8);
            }
            materials.add(material);
        }
        int share = materials.size() - 1;
        sizes[share] += size;
        for (int axis = 0; axis < 3; axis++) {
            points[axis][share] += size / sizes[share] * (point.applyAsDouble(axis) - points[axis][share]);
        }
    }

    /** Ends an owner. One without shares is left out. */
    void close() {
        if (materials.size() > start.get(start.size() - 1)) {
            start.add(materials.size());
        }
    }

    Regions.Shares finish() {
        resize(materials.size());
        return new Regions.Shares(start.toArray(), materials.toArray(), sizes, points);
    }

    private void resize(int capacity) {
        sizes = Arrays.copyOf(sizes, capacity);
        Arrays.setAll(points, axis -> Arrays.copyOf(points[axis], capacity));
    }
}
