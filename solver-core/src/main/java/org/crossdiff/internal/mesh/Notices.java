package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What the user is told about the changes to a mesh. */
final class Notices {
    private static final int MAX_LISTED = 10;

    private final List<String> sentences = new ArrayList<>();
    private final Map<String, String> unusable = new HashMap<>();

    void add(String sentence) {
        sentences.add(sentence);
    }

    /** Notes a change that was made {@code count} times, if at all. */
    void count(String verb, long count, String noun, String rest) {
        if (count > 0) {
            add(verb + " " + plural(count, noun) + " " + rest + ".");
        }
    }

    void repeatedCells(int count, String shape) {
        count("Dropped", count, "repeated " + shape, "(as when a cell is in two physical groups)");
    }

    void separateParts(int count) {
        if (count > 1) {
            add("The mesh has " + count + " separate parts, and nothing passes between them. If they should be joined,"
                    + " make them share their nodes (Coherence in Gmsh).");
        }
    }

    void removedSolids(int count, String shape) {
        count("Removed", count, "solid " + shape, "from the mesh; where fluid meets a solid is boundary");
    }

    void partsOfFluid(int count, int countWithSolids) {
        if (count > 1 && count != countWithSolids) {
            add("The solids leave the fluid in " + count + " separate parts, and nothing passes between them.");
        }
    }

    /** Notes a group whose members lie in these places, unless all are on the boundary. */
    void strays(String name, Set<Place> places, int dimension) {
        boolean wholly = !places.contains(Place.BOUNDARY);
        if (places.contains(Place.OFF_MESH)) {
            offMesh(name, wholly, dimension);
        } else if (places.contains(Place.SOLID)) {
            inSolid(name, wholly, places.contains(Place.INSIDE));
        } else if (places.contains(Place.INSIDE)) {
            offBoundary(name, wholly);
        }
    }

    private void inSolid(String name, boolean wholly, boolean alsoInFluid) {
        String place = alsoInFluid
                ? "lies partly inside the fluid and partly within or behind a solid"
                : "lies " + (wholly ? "" : "partly ") + "within or behind a solid, where no fluid touches it";
        add("The physical group \"" + name + "\" " + place
                + (wholly ? ", so it cannot take a boundary condition." : "; the name stands for the rest."));
        if (wholly) {
            unusable.put(name, place + "; put the condition on the solid's surface, or make the solid porous");
        }
    }

    /** Notes a group that lies inside the mesh, wholly or in part. */
    private void offBoundary(String name, boolean wholly) {
        add("The physical group \"" + name + "\" is "
                + (wholly
                        ? "not on the boundary, so it cannot take a boundary condition."
                        : "only partly on the boundary; the name stands for that part."));
        if (wholly) {
            unusable.put(
                    name,
                    "lies inside the mesh, not on its boundary; to give it a condition, cut a slit or a hole there");
        }
    }

    /** Notes a group with nodes that no cell has, as on the rim of a region that was not saved. */
    private void offMesh(String name, boolean wholly, int dimension) {
        String remedy = "if a region is missing, add it to a " + groupOfCells(dimension);
        add("The physical group \"" + name + "\" is " + (wholly ? "not" : "only partly")
                + " on the boundary, as it lies off the cells; " + remedy + ".");
        if (wholly) {
            unusable.put(name, "lies off the cells of the mesh; " + remedy);
        }
    }

    void sharedTag(String one, String other, long tag, boolean tagsKeepSigns) {
        String remedy = (tagsKeepSigns ? "" : "save the mesh in version 4.1, or ")
                + "give them tags that differ by more than the sign";
        add("The physical groups \"" + one + "\" and \"" + other + "\" have the tags " + tag + " and -" + tag
                + ", which this file does not tell apart; " + remedy + ".");
        unusable.putIfAbsent(one, "cannot be told from \"" + other + "\" in this file; " + remedy);
        unusable.putIfAbsent(other, "cannot be told from \"" + one + "\" in this file; " + remedy);
    }

    void oppositeTags(String one, String other, long tag) {
        add("The physical groups \"" + one + "\" and \"" + other + "\" have the tags " + tag + " and -" + tag
                + ", so Gmsh puts a reversed member of either into the other; if they have any, give them tags that"
                + " differ by more than the sign.");
    }

    void wrongDimension(Collection<String> names, int theirs, int dimension) {
        for (String name : names) {
            unusable.putIfAbsent(
                    name,
                    "is a " + CellGroups.SHAPES.get(theirs) + ", not a boundary; name a "
                            + groupOfCells(dimension - 1));
        }
    }

    /** Notes the volumes, surfaces or curves that the geometry has and the mesh lacks. */
    void leftOut(int dimension, List<Long> tags) {
        if (!tags.isEmpty()) {
            add("The mesh leaves out " + plural(tags.size(), CellGroups.SHAPES.get(dimension))
                    + " of the geometry ("
                    + tags.stream().limit(MAX_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                    + (tags.size() > MAX_LISTED ? ", ..." : "") + "). If that was not meant, put each in a "
                    + groupOfCells(dimension) + ": Gmsh saves only the elements of physical groups once there is any.");
        }
    }

    /** Returns why each of the file's other names is no boundary. */
    Map<String, String> unusableNames() {
        return Map.copyOf(unusable);
    }

    List<String> list() {
        return List.copyOf(sentences);
    }

    static String groupOfCells(int dimension) {
        return "Physical " + List.of("Point", "Curve", "Surface", "Volume").get(dimension);
    }

    static String plural(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
