package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Region;
import org.jspecify.annotations.Nullable;

/** Finds the faces of a share's own cells that each boundary condition claims; on a mesh, also those that fix its ghosts. All ranks must search together. */
public final class Contacts {
    /**
     * An opening lies at least this share of its cell's depth from the centre, so that one law serves where a mesh has its
     * nodes on the boundary. The shift is far below the mesh's own error, and single precision bears the stiffness.
     */
    static final double LEAST_DEPTH = 1e-4;

    private final Share share;
    private final Mesh mesh;
    private final int[] ghosts;
    private final MaterialMap materials;
    private final List<Boundary> boundaries;
    private final List<Contact> found = new ArrayList<>();

    /** On a grid, the cells that are claimed on each side; on other meshes, the faces. */
    private final BitSet[] claimed = new BitSet[6];

    private Contacts(Share share, MaterialMap materials, List<Boundary> boundaries) {
        this.share = share;
        mesh = share.mesh;
        ghosts = mesh instanceof Grid ? new int[0] : share.ghosts();
        this.materials = materials;
        this.boundaries = boundaries;
        Arrays.setAll(claimed, side -> new BitSet());
    }

    public static List<Contact> find(Mesh mesh, List<Boundary> boundaries) {
        return find(Share.whole(mesh), MaterialMap.NONE, boundaries);
    }

    public static List<Contact> find(Share share, MaterialMap materials, List<Boundary> boundaries) {
        Contacts contacts = new Contacts(share, materials, boundaries);
        for (int boundary = 0; boundary < boundaries.size(); boundary++) {
            contacts.new Search(boundary).make();
        }
        return contacts.found;
    }

    /** Returns the cross-section just inside one end of a cell, since a duct's may jump on the face itself. */
    public static double sectionAt(Grid grid, int cell, int end) {
        double face = grid.node(0, cell + end);
        return grid.crossSection(
                face + 1e-13 * (grid.node(0, cell + 1 - end) - face) + (end == 0 ? 2 : -2) * Math.ulp(face));
    }

    /** The search for one condition's faces. */
    private final class Search {
        private final int index;
        private final Boundary boundary;
        private final @Nullable Region region;
        private final Contact.Claim claim;

        /** The material on whose surface the faces lie; {@link MaterialMap#FREE} for the mesh's outer faces. */
        private final int solid;

        private boolean coveredBySolid;

        Search(int index) {
            this.index = index;
            boundary = boundaries.get(index);
            region = boundary.region().orElse(null);
            Contact.Kind kind = Contact.Kind.of(boundary);
            boolean uniform = kind != Contact.Kind.POINT
                    && Stream.concat(boundary.values().values().stream(), boundary.pressure().stream())
                            .noneMatch(Field::variesInSpace);
            claim = new Contact.Claim(mesh, index, kind, uniform, boundary.skipsClosedPores());
            solid = boundary.solid().map(this::solidNamed).orElse(MaterialMap.FREE);
        }

        void make() {
            int before = found.size();
            int named = region == null && solid == MaterialMap.FREE ? named() : -1;
            if (mesh instanceof Grid grid && solid != MaterialMap.FREE) {
                claimSurface(grid);
            } else if (mesh instanceof Grid grid) {
                int seen = 0;
                for (int side = 0; side < 2 * grid.dimension(); side++) {
                    if (!grid.isPeriodic(side / 2) && (seen++ == named || named < 0)) {
                        claimSide(grid, side);
                    }
                }
            } else {
                claimFaces((UnstructuredMesh) mesh, named);
            }
            if (!share.ranks.any(found.size() > before) && !share.ranks.arePlanned()) {
                coveredBySolid = share.ranks.any(coveredBySolid);
                throw refusal("the boundary \"" + boundary.name() + "\" " + whyEmpty());
            }
            if (share.whole instanceof Grid grid && solid == MaterialMap.FREE) {
                sortBySlab(before, GridAxes.slabAxis(grid) == 0 ? ((Grid) mesh).cells(0) : 1);
            }
        }

        /** The ranks' lists then follow one another in the list of a single rank. */
        private void sortBySlab(int first, int slabsInRow) {
            found.subList(first, found.size())
                    .sort(Comparator.<Contact>comparingInt(face -> face.cell() % slabsInRow)
                            .thenComparingInt(Contact::cell));
            for (int place = first; place < found.size(); place++) {
                Contact face = found.get(place);
                found.set(
                        place,
                        new Contact(claim, place, face.cell(), face.side(), face.area(), face.transmissibility()));
            }
        }

        private String whyEmpty() {
            if (solid != MaterialMap.FREE) {
                return "holds no face, as no fluid touches the solid \""
                        + materials.materials.get(solid).name() + "\"" + (region == null ? "" : " where it says")
                        + "; move it or remove it";
            }
            return coveredBySolid
                    ? "touches only solid; put it on the solid's surface by naming that material, or remove it"
                    : "holds no face with an area (`where` is tested at the midpoints of boundary faces; a curve"
                            + " inside the mesh and the axis r = 0 have none); widen it or remove it";
        }

        private int solidNamed(String name) {
            String setting = "boundary." + boundary.name() + ".material";
            int material = materials.require(name, setting);
            if (!materials.materials.get(material).isSolid()) {
                throw new InvalidInputException(
                        setting, "the material \"" + name + "\" holds fluid, so it has no surface; name a solid");
            }
            return material;
        }

        private int named() {
            String name = boundary.name();
            if (mesh.boundaryNames().contains(name)) {
                return mesh.boundaryNames().indexOf(name);
            }
            if (mesh instanceof UnstructuredMesh cells
                    && cells.geometry().boundary().unusable().containsKey(name)) {
                throw refusal("the physical group \"" + name + "\" "
                        + cells.geometry().boundary().unusable().get(name));
            }
            throw refusal("the mesh has no boundary \"" + name + "\"; use one of " + mesh.boundaryNames()
                    + ", or pick the faces with `where`");
        }

        private void claimSide(Grid grid, int side) {
            int axis = side / 2;
            int a = (axis + 1) % 3;
            int b = (axis + 2) % 3;
            int[] at = new int[3];
            at[axis] = side % 2 * (grid.cells(axis) - 1);
            double conductance = grid.conductance(axis, side % 2 * grid.cells(axis));
            for (at[b] = 0; conductance > 0 && at[b] < grid.cells(b); at[b]++) {
                for (at[a] = 0; at[a] < grid.cells(a); at[a]++) {
                    claimGridFace(grid, at, side, conductance);
                }
            }
        }

        private void claimSurface(Grid grid) {
            int[] at = new int[3];
            int cell = 0;
            for (at[2] = 0; at[2] < grid.cells(2); at[2]++) {
                for (at[1] = 0; at[1] < grid.cells(1); at[1]++) {
                    for (at[0] = 0; at[0] < grid.cells(0); at[0]++, cell++) {
                        if (materials.isFluid(cell) && share.owns(cell)) {
                            claimAround(grid, at, cell);
                        }
                    }
                }
            }
        }

        private void claimAround(Grid grid, int[] at, int cell) {
            for (int axis = 0, stride = 1; axis < grid.dimension(); stride *= grid.cells(axis++)) {
                int count = grid.cells(axis);
                for (int end = 0; end < 2; end++) {
                    int next = at[axis] + 2 * end - 1;
                    if (next < 0 || next == count) {
                        next = grid.isPeriodic(axis) ? Math.floorMod(next, count) : at[axis];
                    }
                    if (materials.material(cell + stride * (next - at[axis])) == solid) {
                        claimGridFace(grid, at, 2 * axis + end, 1 / grid.halfResistance(axis, at[axis], end));
                    }
                }
            }
        }

        private void claimGridFace(Grid grid, int[] at, int side, double conductance) {
            int axis = side / 2;
            int a = (axis + 1) % 3;
            int b = (axis + 2) % 3;
            int cell = at[0] + grid.cells(0) * (at[1] + grid.cells(1) * at[2]);
            if (!share.owns(cell)) {
                return;
            }
            double across = grid.extent(a, at[a]) * grid.extent(b, at[b]);
            double area = (axis == 0 ? sectionAt(grid, at[0], side) : 1) * across;
            Contact contact = new Contact(
                    claim, found.size(), cell, side, area, conductance * across / materials.resistivity(cell, axis));
            if (region != null && !contains(region, contact.point())) {
                return;
            }
            if (materials.isFluid(cell)) {
                add(claimed[side], cell, contact);
            } else {
                coveredBySolid = true;
            }
        }

        private void claimFaces(UnstructuredMesh cells, int named) {
            MeshGeometry.BoundaryFaces faces = cells.geometry().boundary();
            int[] solids = cells.regions().solidBeyond();
            int[] candidates = named >= 0
                    ? faces.members()[named]
                    : IntStream.range(0, faces.cell().length)
                            .filter(face -> (solids.length == 0 ? MaterialMap.FREE : solids[face]) == solid)
                            .toArray();
            for (int face : candidates) {
                int cell = faces.cell()[face];
                boolean isNeeded = share.owns(cell)
                        || (claim.kind() == Contact.Kind.FIXED && Arrays.binarySearch(ghosts, cell) >= 0);
                if (isNeeded && (region == null || contains(region, Point.of(faces.midpoints(), face)))) {
                    double area = faces.area()[face];
                    double transmissibility = area / distance(faces, face) / materials.resistivity(cell, 0);
                    add(claimed[0], face, new Contact(claim, found.size(), cell, face, area, transmissibility));
                }
            }
        }

        private double distance(MeshGeometry.BoundaryFaces faces, int face) {
            if (claim.kind() == Contact.Kind.FIXED || claim.kind() == Contact.Kind.FLUX) {
                return faces.distance()[face];
            }
            double volume = mesh.volume(faces.cell()[face]);
            double depth = Math.min(volume / faces.area()[face], StrictMath.pow(volume, 1.0 / mesh.dimension()));
            return Math.max(faces.distance()[face], LEAST_DEPTH * depth);
        }

        private static boolean contains(Region region, Point point) {
            return region.contains(point.x(), point.y(), point.z());
        }

        private void add(BitSet taken, int bit, Contact contact) {
            if (!taken.get(bit)) {
                taken.set(bit);
                found.add(contact);
                return;
            }
            int owner = found.stream()
                    .filter(other -> other.cell() == contact.cell() && other.side() == contact.side())
                    .findFirst()
                    .orElseThrow()
                    .boundary();
            if (owner != index) {
                throw refusal("the face at " + contact.point().describe(mesh.dimension())
                        + " already belongs to the boundary \""
                        + boundaries.get(owner).name()
                        + "\"; give each face one condition");
            }
        }

        private InvalidInputException refusal(String message) {
            return new InvalidInputException("boundary." + boundary.name(), message);
        }
    }
}
