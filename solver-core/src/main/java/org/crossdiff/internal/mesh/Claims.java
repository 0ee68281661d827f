package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Region;

/**
 * The material of each element, as its index or {@link Regions#FREE}. The later material wins, so an element that is
 * listed several times has the greatest of its numbers.
 */
final class Claims {
    static final Claims NONE = new Claims(List.of(), 0, 0, 0);

    private final List<Material> materials;

    /** Those of the lines, the triangles and the quadrilaterals; in 3D, the first has those of all elements. */
    private final int[][] byCorners;

    private Claims(List<Material> materials, int lines, int triangles, int quadrilaterals) {
        this.materials = materials;
        byCorners = new int[][] {new int[lines], new int[triangles], new int[quadrilaterals]};
        for (int[] claims : byCorners) {
            Arrays.fill(claims, Regions.FREE);
        }
    }

    static void requireNoCells(List<Material> materials) {
        for (Material material : materials) {
            if (material.cells().isPresent()) {
                throw new InvalidInputException(
                        "material." + material.name(),
                        "a Gmsh mesh has no cells until it is read, so \"" + material.name() + "\" cannot claim them by"
                                + " number; name it after a physical group, or place it with `where`");
            }
        }
    }

    static Claims of(List<Material> materials, GmshFile file) {
        if (materials.isEmpty()) {
            return NONE;
        }
        ElementMesh mesh = file.elements();
        if (file.dimension() == 3) {
            return ofSolids(materials, file);
        }
        boolean planar = file.groups().dimension() == 2;
        Claims claims = new Claims(
                materials,
                planar ? 0 : mesh.lines().length / 2,
                mesh.triangles().length / 3,
                mesh.quadrilaterals().length / 4);
        if (planar) {
            claims.claimSurfaces(file.groups());
        } else {
            claims.claimCurves(file.groups(), mesh.lines());
        }
        if (materials.stream().anyMatch(material -> material.region().isPresent())) {
            claims.claimRegions(mesh.nodes(), mesh.lines(), 2);
            claims.claimRegions(mesh.nodes(), mesh.triangles(), 3);
            claims.claimRegions(mesh.nodes(), mesh.quadrilaterals(), 4);
        }
        return claims;
    }

    private static Claims ofSolids(List<Material> materials, GmshFile file) {
        Claims claims = new Claims(materials, file.solids().count(), 0, 0);
        int[] byElement = claims.byCorners[0];
        for (int material = 0; material < materials.size(); material++) {
            for (int member : claims.namedMembers(file.groups(), material)) {
                byElement[member] = material;
            }
        }
        if (materials.stream().anyMatch(material -> material.region().isPresent())) {
            Arrays.setAll(
                    byElement,
                    element -> claims.byRegion(
                            byElement[element],
                            file.solids().middle(element, file.elements().nodes())));
        }
        return claims;
    }

    /** Returns the material of an element of a 3D mesh. */
    int ofSolid(int element) {
        return isEmpty() ? Regions.FREE : byCorners[0][element];
    }

    boolean isEmpty() {
        return materials.isEmpty();
    }

    List<Material> materials() {
        return materials;
    }

    /** Returns the material of an element, counted among those with as many corners. */
    int material(int corners, int element) {
        return isEmpty() ? Regions.FREE : byCorners[corners - 2][element];
    }

    boolean isSolid(int material) {
        return material != Regions.FREE && materials.get(material).isSolid();
    }

    /** Blames the last of the solids that fill the mesh, given each material's volume. */
    InvalidInputException noFluid(double[] volumes) {
        int last = volumes.length - 1;
        while (last > 0 && volumes[last] == 0) {
            last--;
        }
        String name = materials.get(last).name();
        return new InvalidInputException(
                "material." + name,
                "every element is solid, so there is no fluid; let \"" + name + "\" claim less, or make it porous");
    }

    private void claimSurfaces(CellGroups groups) {
        for (int material = 0; material < materials.size(); material++) {
            for (int member : namedMembers(groups, material)) {
                byCorners[1 + member % 2][member / 2] = material;
            }
        }
    }

    private void claimCurves(CellGroups groups, int[] lines) {
        Map<List<Integer>, Integer> materialOfEnds = new HashMap<>();
        for (int material = 0; material < materials.size(); material++) {
            int[] ends = namedMembers(groups, material);
            for (int i = 0; i < ends.length; i += 2) {
                materialOfEnds.put(List.of(ends[i], ends[i + 1]), material);
            }
        }
        for (int i = 0; i < lines.length; i += 2) {
            byCorners[0][i / 2] = materialOfEnds.getOrDefault(List.of(lines[i], lines[i + 1]), Regions.FREE);
        }
    }

    private int[] namedMembers(CellGroups groups, int material) {
        return materials.get(material).region().isPresent() ? new int[0] : groups.membersOf(materials.get(material));
    }

    private void claimRegions(double[][] nodes, int[] elements, int corners) {
        int[] claims = byCorners[corners - 2];
        for (int element = 0; element < claims.length; element++) {
            double[] centroid = Centroid.of(nodes, elements, corners * element, corners);
            claims[element] = byRegion(claims[element], Arrays.copyOf(centroid, 3));
        }
    }

    /** Returns the last material whose region holds a point, if that comes after one that has claimed it. */
    private int byRegion(int claimed, double[] point) {
        for (int material = materials.size() - 1; material > claimed; material--) {
            Region region = materials.get(material).region().orElse(null);
            if (region != null && region.contains(point[0], point[1], point[2])) {
                return material;
            }
        }
        return claimed;
    }
}
