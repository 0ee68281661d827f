package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;

/**
 * The corners of a planar mesh, in Z-order. A mesh far from the origin is moved there, so that the points computed from
 * its nodes keep their digits.
 */
final class Nodes {
    private final int[] numberOfOriginal;
    private final double shiftX;
    private final double shiftY;
    private double[] x;
    private double[] y;
    private int count;

    private Nodes(double[][] original, int[] used, double shiftX, double shiftY) {
        this.shiftX = shiftX;
        this.shiftY = shiftY;
        numberOfOriginal = new int[original[0].length];
        Arrays.fill(numberOfOriginal, -1);
        x = new double[used.length];
        y = new double[used.length];
        for (int node : used) {
            numberOfOriginal[node] = add(original[0][node] - shiftX, original[1][node] - shiftY);
        }
    }

    private Nodes(double shiftX, double shiftY, int capacity) {
        this.shiftX = shiftX;
        this.shiftY = shiftY;
        numberOfOriginal = new int[0];
        x = new double[capacity];
        y = new double[capacity];
    }

    static Nodes usedBy(ElementMesh mesh, Notices notices) {
        double[][] original = mesh.nodes();
        int[] used = corners(mesh);
        Range x = Range.of(original[0], used);
        Range y = Range.of(original[1], used);
        Range z = Range.of(original[2], used);
        double size = Math.max(x.extent(), y.extent());
        if (!z.isConstant(size)) {
            throw Faults.refusal(
                    "the surface is not planar in x and y: z runs from " + z.low() + " to " + z.high()
                            + ", and surfaces in 3D cannot be solved; mesh its inside with gmsh -3 and a Physical Volume, or draw it in a plane of constant z, or rotate it there");
        }
        Faults.requireScale(size);
        if (Math.abs(z.low()) > 1e-7 * size) {
            notices.add("The mesh lies in the plane z = " + z.low() + "; z is 0 in formulas and results.");
        }
        ZOrder.sort(new double[][] {original[0], original[1]}, used);
        return new Nodes(original, used, x.exactShift(), y.exactShift());
    }

    private static int[] corners(ElementMesh mesh) {
        boolean[] isCorner = new boolean[mesh.nodes()[0].length];
        for (int[] elements : new int[][] {mesh.triangles(), mesh.quadrilaterals()}) {
            for (int node : elements) {
                isCorner[node] = true;
            }
        }
        IntList used = new IntList(isCorner.length);
        for (int node = 0; node < isCorner.length; node++) {
            if (isCorner[node]) {
                used.add(node);
            }
        }
        return used.toArray();
    }

    /** Returns the number here of a node of the elements, or -1 if it is the corner of no cell. */
    int numberOf(int original) {
        return numberOfOriginal[original];
    }

    /** Returns the nodes among these corners, in their order and without the elements' numbers, and renumbers the corners. */
    Nodes keepOnly(int[] corners) {
        BitSet used = new BitSet(count);
        for (int node : corners) {
            used.set(node);
        }
        Nodes kept = new Nodes(shiftX, shiftY, used.cardinality());
        int[] number = new int[count];
        used.stream().forEach(node -> number[node] = kept.add(x[node], y[node]));
        Arrays.setAll(corners, i -> number[corners[i]]);
        return kept;
    }

    /** Returns the least and greatest coordinates where the mesh lies, as {@code [axis][end]}. */
    double[][] box() {
        DoubleSummaryStatistics across = Arrays.stream(x, 0, count).summaryStatistics();
        DoubleSummaryStatistics up = Arrays.stream(y, 0, count).summaryStatistics();
        return unshift(new double[][] {{across.getMin(), across.getMax()}, {up.getMin(), up.getMax()}});
    }

    int add(double newX, double newY) {
        if (count == x.length) {
            x = Arrays.copyOf(x, count + count / 8 + 8);
            y = Arrays.copyOf(y, x.length);
        }
        x[count] = newX;
        y[count] = newY;
        return count++;
    }

    /** Moves a node to the nearest point of the line through a and b. */
    void project(int node, int a, int b) {
        double along = dot(a, b, node) / squaredDistance(a, b);
        x[node] = x[a] + along * (x[b] - x[a]);
        y[node] = y[a] + along * (y[b] - y[a]);
    }

    int count() {
        return count;
    }

    double x(int node) {
        return x[node];
    }

    double y(int node) {
        return y[node];
    }

    /** Moves computed points back to where the mesh lies. */
    double[][] unshift(double[][] points) {
        for (int i = 0; i < points[0].length; i++) {
            points[0][i] += shiftX;
            points[1][i] += shiftY;
        }
        return points;
    }

    String place(int node) {
        return "(" + (x[node] + shiftX) + ", " + (y[node] + shiftY) + ")";
    }

    /** Returns how far rounding may have moved a point computed near this node. */
    double rounding(int node) {
        return Math.ulp(Math.max(Math.abs(x[node]), Math.abs(y[node])));
    }

    /** Returns (a - apex) . (b - apex). */
    double dot(int apex, int a, int b) {
        return (x[a] - x[apex]) * (x[b] - x[apex]) + (y[a] - y[apex]) * (y[b] - y[apex]);
    }

    double squaredDistance(int a, int b) {
        return dot(a, b, b);
    }

    double distance(int a, int b) {
        return Math.sqrt(squaredDistance(a, b));
    }

    /** Returns twice the signed area, from the two shorter sides, which cancel least. */
    double doubleArea(int a, int b, int c) {
        double ab = squaredDistance(a, b);
        double bc = squaredDistance(b, c);
        double ca = squaredDistance(c, a);
        return bc >= ab && bc >= ca ? cross(a, b, c) : ca >= ab ? cross(b, c, a) : cross(c, a, b);
    }

    private double cross(int apex, int a, int b) {
        return (x[a] - x[apex]) * (y[b] - y[apex]) - (y[a] - y[apex]) * (x[b] - x[apex]);
    }
}
