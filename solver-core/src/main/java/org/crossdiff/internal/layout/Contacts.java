package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Region;
import org.jspecify.annotations.Nullable;

/** Finds the faces that each boundary condition claims. */
public final class Contacts {
    private final Mesh mesh;
    private final List<Boundary> boundaries;
    private final List<Contact> found = new ArrayList<>();
    private final Map<Long, Integer> owners = new HashMap<>();

    private Contacts(Mesh mesh, List<Boundary> boundaries) {
        this.mesh = mesh;
        this.boundaries = boundaries;
    }

    public static List<Contact> find(Mesh mesh, List<Boundary> boundaries) {
        Contacts contacts = new Contacts(mesh, boundaries);
        for (int boundary = 0; boundary < boundaries.size(); boundary++) {
            contacts.claim(boundary);
        }
        return contacts.found;
    }

    private void claim(int boundary) {
        String name = boundaries.get(boundary).name();
        Region region = boundaries.get(boundary).region().orElse(null);
        int named = mesh.boundaryNames().indexOf(name);
        if (region == null && named < 0) {
            if (mesh instanceof UnstructuredMesh cells
                    && cells.geometry().boundary().unusable().containsKey(name)) {
                throw refusal(
                        boundary,
                        "the physical group \"" + name + "\" "
                                + cells.geometry().boundary().unusable().get(name));
            }
            throw refusal(
                    boundary,
                    "the mesh has no boundary \"" + name + "\"; use one of " + mesh.boundaryNames()
                            + ", or pick the faces with `where`");
        }
        int before = found.size();
        if (mesh instanceof Grid grid) {
            int seen = 0;
            for (int side = 0; side < 2 * grid.dimension(); side++) {
                if (!grid.isPeriodic(side / 2) && (seen++ == named || region != null)) {
                    claimSide(grid, side, boundary, region);
                }
            }
        } else {
            MeshGeometry geometry = ((UnstructuredMesh) mesh).geometry();
            int[] members = region == null ? geometry.boundary().members()[named] : null;
            for (int k = 0; k < (members == null ? geometry.boundary().cell().length : members.length); k++) {
                claimFace(geometry, members == null ? k : members[k], boundary, region);
            }
        }
        if (found.size() == before) {
            throw refusal(
                    boundary,
                    "the boundary \"" + name
                            + "\" holds no face with an area (`where` is tested at the midpoints of boundary faces; a curve inside the mesh and the axis r = 0 have none); widen it or remove it");
        }
    }

    private void claimSide(Grid grid, int side, int boundary, @Nullable Region region) {
        int axis = side / 2;
        int node = side % 2 * grid.cells(axis);
        int a = (axis + 1) % 3;
        int b = (axis + 2) % 3;
        int[] index = new int[3];
        index[axis] = side % 2 * (grid.cells(axis) - 1);
        double conductance = grid.conductance(axis, node);
        double section = axis == 0 ? sectionAt(grid, index[0], side) : 1;
        for (index[b] = 0; conductance > 0 && index[b] < grid.cells(b); index[b]++) {
            for (index[a] = 0; index[a] < grid.cells(a); index[a]++) {
                int cell = index[0] + grid.cells(0) * (index[1] + grid.cells(1) * index[2]);
                double[] at = {grid.centre(cell, 0), grid.centre(cell, 1), grid.centre(cell, 2)};
                at[axis] = grid.node(axis, node);
                if (region == null || region.contains(at[0], at[1], at[2])) {
                    double across = grid.extent(a, index[a]) * grid.extent(b, index[b]);
                    add(
                            6L * cell + side,
                            new Contact(
                                    boundary,
                                    boundaries.get(boundary).fixesFractions(),
                                    cell,
                                    side,
                                    section * across,
                                    conductance * across,
                                    new Point(at[0], at[1], at[2])));
                }
            }
        }
    }

    /** Returns the cross-section just inside one end of a cell, since a duct's may jump on the face itself. */
    public static double sectionAt(Grid grid, int cell, int end) {
        double face = grid.node(0, cell + end);
        return grid.crossSection(
                face + 1e-13 * (grid.node(0, cell + 1 - end) - face) + (end == 0 ? 2 : -2) * Math.ulp(face));
    }

    private void claimFace(MeshGeometry geometry, int face, int boundary, @Nullable Region region) {
        MeshGeometry.BoundaryFaces faces = geometry.boundary();
        boolean fixed = boundaries.get(boundary).fixesFractions();
        int cell = faces.cell()[face];
        double[] middle = new double[3];
        double[] foot = new double[3];
        for (int axis = 0; axis < mesh.dimension(); axis++) {
            middle[axis] = faces.midpoints()[axis][face];
            foot[axis] = mesh.centre(cell, axis) + faces.distance()[face] * faces.normal()[axis][face];
        }
        if (region == null || region.contains(middle[0], middle[1], middle[2])) {
            double[] at = fixed ? foot : middle;
            add(
                    face,
                    new Contact(
                            boundary,
                            fixed,
                            cell,
                            face,
                            faces.area()[face],
                            faces.area()[face] / faces.distance()[face],
                            new Point(at[0], at[1], at[2])));
        }
    }

    private void add(long face, Contact contact) {
        Integer owner = owners.putIfAbsent(face, contact.boundary());
        if (owner == null) {
            found.add(contact);
        } else if (owner != contact.boundary()) {
            throw refusal(
                    contact.boundary(),
                    "the face at " + contact.point().describe(mesh.dimension()) + " already belongs to the boundary \""
                            + boundaries.get(owner).name() + "\"; give each face one condition");
        }
    }

    private InvalidInputException refusal(int boundary, String message) {
        return new InvalidInputException("boundary." + boundaries.get(boundary).name(), message);
    }
}
