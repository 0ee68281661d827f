package org.crossdiff.internal.layout;

import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;

/** A place in space; coordinates that the mesh lacks are 0. */
public record Point(double x, double y, double z) {
    public static Point centre(Mesh mesh, int cell) {
        return new Point(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2));
    }

    /** Returns one of some points that are given as {@code [axis][index]}. */
    public static Point of(double[][] points, int index) {
        return new Point(
                points[0][index], points.length > 1 ? points[1][index] : 0, points.length > 2 ? points[2][index] : 0);
    }

    public double value(Field field, double time) {
        return field.at(x, y, z, time);
    }

    /** Returns the coordinates for a message. */
    public String describe(int dimension) {
        return "x = " + x + (dimension > 1 ? ", y = " + y : "") + (dimension > 2 ? ", z = " + z : "");
    }
}
