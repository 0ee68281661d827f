package org.crossdiff.internal.mesh;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Tells a partitioned mesh from a piece of one, whose cuts would otherwise pass for walls. */
final class Partitions {
    private static final String REMEDY = "save the mesh whole, without -part_split (Mesh.PartitionSplitMeshFiles)";

    private final Set<Integer> held = new TreeSet<>();
    private final Set<Integer> bordering = new TreeSet<>();
    private long declared;
    private int lastHeld;

    /** Takes the number of partitions of the whole mesh, which only version 4 states. */
    void declare(long count) {
        declared = count;
    }

    /** Takes the partitions of an entity: one if it lies within it, and several if it lies on their cut. */
    void addEntity(int[] partitions) {
        for (int partition : partitions) {
            (partitions.length == 1 ? held : bordering).add(partition);
        }
    }

    /** Takes the partition that owns an element of version 2. */
    void addElement(int partition) {
        if (partition > 0 && partition != lastHeld) {
            held.add(partition);
            lastHeld = partition;
        }
    }

    /** In version 2, a piece is known by the node numbers that it keeps from the whole. */
    void requireWhole(String file, boolean nodesAreMissing, Notices notices) {
        boolean single = held.size() == 1;
        if (declared > 0 ? (single && declared > 1) || !held.containsAll(bordering) : single && nodesAreMissing) {
            throw Faults.refusal(file + ": the file holds only partition" + (single ? " " : "s ")
                    + held.stream().limit(20).map(String::valueOf).collect(Collectors.joining(", "))
                    + " of a mesh" + (declared > 0 ? " in " + declared + " partitions" : "") + "; " + REMEDY);
        }
        if (single && declared == 0) {
            notices.add("All elements are in partition " + lastHeld + ". If there are others, " + REMEDY + ".");
        }
    }
}
