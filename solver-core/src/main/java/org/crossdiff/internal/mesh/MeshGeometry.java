package org.crossdiff.internal.mesh;

import java.util.List;
import java.util.Map;

/**
 * An admissible mesh as flat arrays, which nobody may change. Points are {@code [axis][index]}, with as many axes as
 * the mesh has dimensions.
 */
public record MeshGeometry(double[][] centres, double[] volumes, Faces faces, BoundaryFaces boundary, Shapes shapes) {

    /** Faces between two cells; {@code distance} is between their centres. Areas and distances are positive. */
    public record Faces(int[] from, int[] to, double[] area, double[] distance) {}

    /**
     * Faces on the boundary. {@code distance} runs from the cell's centre along the outward unit {@code normal} to the
     * face, and is exactly 0 where the centre lies on the boundary. {@code members} lists the faces of each name.
     * {@code unusable} says why another name in the file is no boundary, as the rest of a sentence about that group.
     */
    public record BoundaryFaces(
            int[] cell,
            double[] area,
            double[] distance,
            double[][] midpoints,
            double[][] normal,
            List<String> names,
            int[][] members,
            Map<String, String> unusable) {}

    /**
     * The outline of each cell: its points are {@code corners[start[cell]]} up to {@code start[cell + 1]},
     * anticlockwise in 2D, and the two ends in 1D. All arrays are empty for a caller's mesh without outlines.
     */
    public record Shapes(double[][] points, int[] start, int[] corners) {}
}
