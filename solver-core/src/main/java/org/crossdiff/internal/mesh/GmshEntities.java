package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The points, curves, surfaces and volumes of the geometry, which version 4 lists. */
final class GmshEntities {
    private static final int MAX_GROUPS_OF_ENTITY = 1000;

    private final GmshInput input;
    private final Partitions partitions;
    private final Map<Long, int[]> groups = new HashMap<>();
    private final Map<Long, Long> parents = new HashMap<>();
    private final Set<Long> drawn = new TreeSet<>();
    private final Set<Long> meshed = new HashSet<>();
    private boolean hasSurfaces;

    GmshEntities(GmshInput input, Partitions partitions) {
        this.input = input;
        this.partitions = partitions;
    }

    void read(boolean partitioned) throws IOException {
        if (partitioned) {
            partitions.declare(input.size());
            for (int left = input.count(input.size(), 2, "ghost entities"); left > 0; left--) {
                input.integer();
                input.integer();
            }
        }
        int[] counts = new int[4];
        for (int dimension = 0; dimension < 4; dimension++) {
            counts[dimension] = input.count(input.size(), 5, "entities");
        }
        hasSurfaces |= counts[2] > 0;
        for (int dimension = 0; dimension < 4; dimension++) {
            for (int i = 0; i < counts[dimension]; i++) {
                entity(dimension, partitioned);
            }
        }
    }

    boolean hasSurfaces() {
        return hasSurfaces;
    }

    /** Returns an entity's physical groups, with their signs. */
    int[] groups(int dimension, int tag) {
        return groups.getOrDefault(key(dimension, tag), new int[0]);
    }

    void markMeshed(int dimension, int tag) {
        long key = key(dimension, tag);
        meshed.add(parents.getOrDefault(key, key));
    }

    /** Returns the tags of the entities of a dimension that have no elements in the file. */
    List<Long> leftOut(int dimension) {
        List<Long> tags = new ArrayList<>();
        for (long key : drawn) {
            if ((key & 3) == dimension && !meshed.contains(key)) {
                tags.add(key >> 2);
            }
        }
        return tags;
    }

    private void entity(int dimension, boolean partitioned) throws IOException {
        long key = key(dimension, input.integer());
        boolean isCut = false;
        if (partitioned) {
            int parentDimension = input.integer();
            long parent = key(dimension, input.integer());
            isCut = parentDimension != dimension;
            if (!isCut) {
                parents.put(key, parent);
            }
            partitions.addEntity(tagList());
        } else {
            drawn.add(key);
        }
        input.skipReals(dimension == 0 ? 3 : 6);
        int[] tags = tagList();
        if (tags.length > MAX_GROUPS_OF_ENTITY) {
            throw input.fault("an entity is in more than " + MAX_GROUPS_OF_ENTITY + " physical groups; use fewer");
        }
        // A cut between partitions carries the tags of the surface that it cuts, which mean nothing for a curve.
        if (!isCut) {
            groups.put(key, tags);
        }
        if (dimension > 0) {
            tagList();
        }
    }

    private int[] tagList() throws IOException {
        IntList tags = new IntList();
        for (int left = input.count(input.size(), 1, "tags"); left > 0; left--) {
            tags.add(input.integer());
        }
        return tags.sortedOnce();
    }

    private static long key(int dimension, int tag) {
        return 4L * tag + dimension;
    }
}
