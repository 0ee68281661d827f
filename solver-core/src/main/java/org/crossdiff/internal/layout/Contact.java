package org.crossdiff.internal.layout;

import java.util.Arrays;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;

/**
 * A boundary face under a condition. The surface of a solid has millions, so it is kept small.
 *
 * @param claim what all of the condition's faces share
 * @param index its place among all of the mesh's contacts
 * @param cell the cell behind the face, as the mesh numbers it
 * @param side on a grid, twice the axis plus 1 at the cell's upper face; on other meshes, the boundary face's number
 * @param transmissibility infinite where the cell's centre lies on the boundary; such a cell takes fixed fractions itself
 */
public record Contact(Claim claim, int index, int cell, int side, double area, double transmissibility) {
    /**
     * A boundary condition on a mesh.
     *
     * @param uniform whether it is the same on all its faces
     */
    public record Claim(Mesh mesh, int index, Kind kind, boolean uniform, boolean skipsClosed) {}

    /** How a condition enters the equations. */
    public enum Kind {
        /** As a node of which everything is known. */
        FIXED,
        /** As a known supply. */
        FLUX,
        /** As a point without volume, of which some values and some fluxes are known. */
        POINT,
        /** As such a point with reactions, through which only what is given passes. */
        REACTIVE,
        /** As a flow that takes the cell's own fractions. */
        OUTFLOW;

        public static Kind of(Boundary boundary) {
            if (boundary.isMixed() || boundary.inflowVelocity().isPresent() || boundary.hasFluxLaws()) {
                return POINT;
            }
            if (!boundary.reactions().isEmpty()) {
                return REACTIVE;
            }
            return boundary.isOutflow() ? OUTFLOW : boundary.fixesFractions() ? FIXED : FLUX;
        }
    }

    /** Returns the condition's index. */
    public int boundary() {
        return claim.index;
    }

    public boolean fixed() {
        return claim.kind == Kind.FIXED;
    }

    public Kind kind() {
        return claim.kind;
    }

    /** Returns whether what crosses it depends on the state, though it leads to no fixed node. */
    public boolean isOpening() {
        return claim.kind == Kind.POINT || claim.kind == Kind.REACTIVE || claim.kind == Kind.OUTFLOW;
    }

    /** Returns whether it is an opening through which anything leaves that is not known beforehand. */
    public boolean leaks() {
        return isOpening() && claim.kind != Kind.REACTIVE;
    }

    /** Returns its outward number for {@link FaceTraits}. */
    public int face() {
        return -1 - index;
    }

    /** The other way round. */
    public static int indexOf(int face) {
        return -1 - face;
    }

    /** Returns how far its outward normal goes along an axis. */
    public double normal(int axis) {
        if (claim.mesh instanceof UnstructuredMesh cells) {
            return cells.geometry().boundary().normal()[axis][side];
        }
        return axis == side / 2 ? 2 * (side % 2) - 1 : 0;
    }

    /** Returns whether the cell's centre lies on the face. */
    public boolean touchesCentre() {
        return claim.mesh instanceof UnstructuredMesh cells
                && cells.geometry().boundary().distance()[side] == 0;
    }

    /** Returns the axis whose properties apply across it. */
    public int axis() {
        return claim.mesh instanceof Grid ? side / 2 : 0;
    }

    public boolean uniform() {
        return claim.uniform;
    }

    public boolean skipsClosed() {
        return claim.skipsClosed;
    }

    public boolean pins() {
        return fixed() && Double.isInfinite(transmissibility);
    }

    /** Returns a coordinate for each of the mesh's axes. */
    public double[] midpoint() {
        if (claim.mesh instanceof UnstructuredMesh cells) {
            return Arrays.stream(cells.geometry().boundary().midpoints())
                    .mapToDouble(along -> along[side])
                    .toArray();
        }
        Point point = point();
        return Arrays.copyOf(new double[] {point.x(), point.y(), point.z()}, claim.mesh.dimension());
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
                at[axis] = fixed() || kind() == Kind.POINT
                        ? at[axis] + faces.distance()[side] * faces.normal()[axis][side]
                        : faces.midpoints()[axis][side];
            }
        }
        return new Point(at[0], at[1], at[2]);
    }
}
