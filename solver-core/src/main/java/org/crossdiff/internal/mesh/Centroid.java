package org.crossdiff.internal.mesh;

/** An element's centre of area. Not even its last digit depends on the corner that the file starts from. */
final class Centroid {
    private Centroid() {}

    /** Returns x and y for the element with {@code count} corners from {@code elements[first]}; y is 0 for a line. */
    static double[] of(double[][] nodes, int[] elements, int first, int count) {
        double[] x = nodes[0];
        double[] y = nodes[1];
        if (count == 2) {
            return new double[] {(x[elements[first]] + x[elements[first + 1]]) / 2, 0};
        }
        int least = 0;
        for (int k = 1; k < count; k++) {
            int node = elements[first + k];
            int best = elements[first + least];
            least = x[node] < x[best] || (x[node] == x[best] && y[node] < y[best]) ? k : least;
        }
        int a = elements[first + least];
        double area = 0;
        double momentX = 0;
        double momentY = 0;
        for (int k = 1; k < count - 1; k++) {
            int b = elements[first + (least + k) % count];
            int c = elements[first + (least + k + 1) % count];
            double part = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
            area += part;
            momentX += part * ((x[b] - x[a]) + (x[c] - x[a]));
            momentY += part * ((y[b] - y[a]) + (y[c] - y[a]));
        }
        return area == 0
                ? new double[] {x[a], y[a]}
                : new double[] {x[a] + momentX / (3 * area), y[a] + momentY / (3 * area)};
    }
}
