package org.crossdiff.internal.layout;

import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/**
 * A boundary face under a condition. The surface of a solid has millions, so it is kept small.
 *
 * @param claim what all of the condition's faces share
 * @param cell the cell behind the face, as the mesh numbers it
 * @param side on a grid, twice the axis plus 1 at the cell's upper face; on other meshes, the boundary face's number
 * @param transmissibility infinite where the cell's centre lies on the boundary; such a cell takes fixed fractions itself
 */
public record Contact(Claim claim, int cell, int side, double area, double transmissibility) {
    /**
     * A boundary condition on a mesh.
     *
     * @param uniform whether it is the same on all its faces
     */
    public record Claim(Mesh mesh, int index, boolean fixed, boolean uniform, boolean skipsClosed) {}

    /** Returns the condition's index. */
    public int boundary() {
        return claim.index;
    }

    public boolean fixed() {
        return claim.fixed;
    }

    public boolean uniform() {
        return claim.uniform;
    }

    boolean skipsClosed() {
        return claim.skipsClosed;
    }

    public boolean pins() {
        return fixed() && Double.isInfinite(transmissibility);
    }

    /** Returns where the condition is evaluated: for fixed fractions the foot of the normal, and else the midpoint. */
    public Point point() {
        Mesh mesh = claim.mesh;
        double[] at = {mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2)};
        if (mesh instanceof Grid grid) {
            int axis = side / 2;
            at[axis] = grid.node(axis, cell / Medium.stride(grid, axis) % grid.cells(axis) + side % 2);
        } else {
            MeshGeometry.BoundaryFaces faces =
                    ((UnstructuredMesh) mesh).geometry().boundary();
            for (int axis = 0; axis < mesh.dimension(); axis++) {
                at[axis] = fixed()
                        ? at[axis] + faces.distance()[side] * faces.normal()[axis][side]
                        : faces.midpoints()[axis][side];
            }
        }
        return new Point(at[0], at[1], at[2]);
    }
}
