package org.crossdiff.internal.mesh;

/** Arithmetic on vectors of three coordinates, for what is not done for every element. */
final class Triple {
    private Triple() {}

    static double[] minus(double[] a, double[] b) {
        return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    }

    /** Returns a + factor b. */
    static double[] plus(double[] a, double factor, double[] b) {
        return new double[] {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
    }

    static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    static double length(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    static double distance(double[] a, double[] b) {
        return length(minus(a, b));
    }

    /** Returns twice the area of a triangle, along its normal. */
    static double[] across(double[] a, double[] b, double[] c) {
        double[] u = minus(b, a);
        double[] v = minus(c, a);
        return new double[] {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    }

    static double[] normal(double[] a, double[] b, double[] c) {
        double[] across = across(a, b, c);
        double length = length(across);
        return new double[] {across[0] / length, across[1] / length, across[2] / length};
    }

    /** Returns the point of a triangle that is nearest to another. */
    static double[] nearestOn(double[][] triangle, double[] point) {
        double[] normal = normal(triangle[0], triangle[1], triangle[2]);
        double[] foot = plus(point, -dot(minus(point, triangle[0]), normal), normal);
        double[] nearest = triangle[0];
        boolean isWithin = true;
        for (int corner = 0; corner < 3; corner++) {
            double[] from = triangle[corner];
            double[] edge = minus(triangle[(corner + 1) % 3], from);
            isWithin &= dot(across(from, triangle[(corner + 1) % 3], foot), normal) >= 0;
            double[] onEdge =
                    plus(from, Math.max(0, Math.min(1, dot(minus(point, from), edge) / dot(edge, edge))), edge);
            nearest = distance(onEdge, point) < distance(nearest, point) ? onEdge : nearest;
        }
        return isWithin ? foot : nearest;
    }
}
