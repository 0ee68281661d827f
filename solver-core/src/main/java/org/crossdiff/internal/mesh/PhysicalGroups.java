package org.crossdiff.internal.mesh;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The physical groups of one dimension. Gmsh negates the tag of a reversed member, but also allows negative tags, so
 * two signs are two groups only if each has a name.
 */
final class PhysicalGroups {
    private final Map<Long, String> names = new TreeMap<>();
    private final Map<Long, IntList> members = new TreeMap<>();
    private final Set<String> mergedNames = new TreeSet<>();

    void name(long tag, String name) {
        names.put(tag, name);
    }

    void add(int[] tags, int node) {
        for (long tag : tags) {
            if (tag != 0) {
                IntList nodes = members.get(tag);
                if (nodes == null) {
                    nodes = new IntList();
                    members.put(tag, nodes);
                }
                nodes.add(node);
            }
        }
    }

    Collection<String> names() {
        return names.values();
    }

    /** Returns the names, and the numbers of the groups that have none. */
    Set<String> labels() {
        Set<String> labels = new TreeSet<>(names.values());
        members.keySet().forEach(tag -> labels.add(label(tag)));
        return labels;
    }

    /** Returns the names that {@link #unnameMerged} took away. */
    Set<String> mergedNames() {
        return mergedNames;
    }

    boolean hasMembers() {
        return !members.isEmpty();
    }

    /** Gives a name of no stated dimension to the group with its tag, if there is one. */
    void nameIfPresent(long tag, String name) {
        if (members.containsKey(tag) || members.containsKey(-tag)) {
            name(tag, name);
        }
    }

    /**
     * Takes their names from groups that Gmsh has merged. It writes no signs on the elements of version 2, and in
     * version 4 gives a reversed member the other group's tag.
     */
    void unnameMerged(boolean tagsKeepSigns, Notices notices) {
        for (long tag : members.keySet()) {
            long size = Math.abs(tag);
            String positive = names.get(size);
            String negative = names.get(-size);
            if (positive == null || negative == null || positive.equals(negative)) {
                continue;
            }
            if (!members.containsKey(-tag)) {
                notices.sharedTag(positive, negative, size, tagsKeepSigns);
                mergedNames.add(positive);
                mergedNames.add(negative);
                names.remove(tag);
                names.remove(-tag);
            } else if (tag > 0) {
                notices.oppositeTags(positive, negative, size);
            }
        }
    }

    /** Returns the members of each name, in the order of the tags' sizes. */
    Map<String, int[]> byName() {
        Map<Long, Long> order = new TreeMap<>();
        for (long tag : members.keySet()) {
            order.put(2 * Math.abs(tag) + (tag < 0 ? 1 : 0), tag);
        }
        Map<String, int[]> named = new LinkedHashMap<>();
        for (long tag : order.values()) {
            String name = label(tag);
            int[] own = members.getOrDefault(tag, new IntList()).toArray();
            named.merge(
                    name,
                    own,
                    (earlier, later) -> IntStream.concat(IntStream.of(later), IntStream.of(earlier))
                            .toArray());
        }
        return named;
    }

    private String label(long tag) {
        return names.getOrDefault(tag, names.getOrDefault(-tag, Long.toString(Math.abs(tag))));
    }
}
