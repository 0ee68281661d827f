package org.crossdiff.internal.mesh;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/**
 * The physical groups of a mesh's own dimension, by which materials claim elements.
 *
 * @param members in 3D, the elements' indices; in 2D, numbers as from {@link #member}; in 1D, the lines' nodes, two each
 * @param others why each of the file's other names is no such group, as the rest of a sentence about it
 * @param lostToSaveAll whether the file is of version 2 and has no cell in any group
 */
record CellGroups(int dimension, Map<String, int[]> members, Map<String, String> others, boolean lostToSaveAll) {
    static final CellGroups NONE = new CellGroups(0, Map.of(), Map.of(), false);

    static final List<String> SHAPES = List.of("point", "curve", "surface", "volume");
    private static final int MAX_LISTED = 30;

    /** Takes the groups of the dimensions 0 to 3. */
    static CellGroups of(int dimension, List<PhysicalGroups> groups, boolean version4) {
        PhysicalGroups own = groups.get(dimension);
        Map<String, int[]> members = new LinkedHashMap<>(own.byName());
        boolean lost = !version4 && members.isEmpty();
        if (!lost) {
            own.names().forEach(name -> members.putIfAbsent(name, new int[0]));
        }
        Map<String, String> others = new LinkedHashMap<>();
        for (int other = 0; other < groups.size(); other++) {
            if (other != dimension) {
                for (String name : groups.get(other).labels()) {
                    others.put(name, "is a physical " + SHAPES.get(other) + ", not a " + SHAPES.get(dimension));
                }
            }
        }
        if (lost) {
            own.names().forEach(name -> others.put(name, "has no elements in this file"));
        }
        for (String name : own.mergedNames()) {
            others.put(
                    name,
                    "cannot be told from the group of the opposite tag until their tags differ by more than the sign");
        }
        return new CellGroups(dimension, members, others, lost);
    }

    /** Numbers triangles and quadrilaterals together, each counted from 0 among its kind. */
    static int member(int corners, int element) {
        return 2 * element + corners - 3;
    }

    /** Returns the members of the group that has a material's name, or refuses the material. */
    int[] membersOf(Material material) {
        int[] found = members.get(material.name());
        if (found == null) {
            throw new InvalidInputException("material." + material.name(), whyMissing(material.name()));
        }
        return found;
    }

    private String whyMissing(String name) {
        String shape = "physical " + SHAPES.get(dimension);
        String finding = others.containsKey(name)
                ? "the group \"" + name + "\" " + others.get(name)
                : "there is no " + shape + " \"" + name + "\"";
        String where = "place the material with `where`";
        if (lostToSaveAll) {
            return finding + ". No element belongs to any " + shape + ", as when version 2.2 is saved with -save_all;"
                    + " leave that out or use version 4.1, add a " + Notices.groupOfCells(dimension)
                    + " if there is none, or " + where;
        }
        if (members.isEmpty()) {
            return finding + ". The file has no " + shape + "s; add a " + Notices.groupOfCells(dimension)
                    + " of that name, or " + where;
        }
        String listed = members.keySet().stream().limit(MAX_LISTED).collect(Collectors.joining("\", \"", "\"", "\""));
        return finding + ". The " + shape + "s are " + listed + (members.size() > MAX_LISTED ? ", ..." : "")
                + "; name the material after one of them, or " + where;
    }
}
