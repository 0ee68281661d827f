package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.crossdiff.internal.mesh.ElementMesh;
import org.crossdiff.internal.mesh.GmshWriter;

/**
 * Large unstructured meshes without Gmsh: a lattice on the unit square, shaken so hard that its Delaunay neighbours
 * vary from node to node, with nodes and triangles listed in random order.
 */
public final class TriangleMeshes {
    /** In lattice steps. Below a quarter, no triangle can turn over. */
    private static final double JITTER = 0.24;

    private TriangleMeshes() {}

    /** Writes a binary Gmsh file of about this many nodes, with the boundaries left, right, bottom and top. */
    public static void write(Path file, int nodes, long seed) throws IOException {
        int side = Math.max(2, (int) Math.round(Math.sqrt(nodes)));
        SplittableRandom random = new SplittableRandom(seed);
        int[] number = shuffled(side * side, random);
        double[] x = new double[number.length];
        double[] y = new double[number.length];
        for (int i = 0; i < number.length; i++) {
            x[number[i]] = coordinate(i % side, side, random);
            y[number[i]] = coordinate(i / side, side, random);
        }
        Map<String, int[]> sides = new LinkedHashMap<>();
        sides.put("left", lines(number, 0, side, side));
        sides.put("right", lines(number, side - 1, side, side));
        sides.put("bottom", lines(number, 0, 1, side));
        sides.put("top", lines(number, side * (side - 1), 1, side));
        GmshWriter.write(ElementMesh.ofTriangles(x, y, triangles(number, side, random), sides), file, true);
    }

    private static double coordinate(int index, int side, SplittableRandom random) {
        boolean onBoundary = index == 0 || index == side - 1;
        return (index + (onBoundary ? 0 : random.nextDouble(-JITTER, JITTER))) / (side - 1);
    }

    private static int[] triangles(int[] number, int side, SplittableRandom random) {
        int[] squares = shuffled((side - 1) * (side - 1), random);
        int[] triangles = new int[6 * squares.length];
        int[] offsets = {0, 1, side + 1, 0, side + 1, side};
        for (int i = 0; i < triangles.length; i++) {
            int square = squares[i / 6];
            triangles[i] = number[square + square / (side - 1) + offsets[i % 6]];
        }
        return triangles;
    }

    private static int[] lines(int[] number, int first, int step, int side) {
        int[] lines = new int[2 * (side - 1)];
        Arrays.setAll(lines, i -> number[first + (i + 1) / 2 * step]);
        return lines;
    }

    private static int[] shuffled(int count, SplittableRandom random) {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            int other = random.nextInt(i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        return order;
    }
}
