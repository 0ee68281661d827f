package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The nodes, elements and physical groups read so far, whatever the version of the format. */
final class GmshContent {
    private static final int MAX_NODES = 50_000_000;
    private static final int MAX_ELEMENTS = 150_000_000;

    /** The heap that a node takes up at the peak of making a mesh admissible. */
    private static final int BYTES_OF_NODE = 450;

    private final GmshInput input;
    private final IntList[] elements = {new IntList(), new IntList(), new IntList(), new IntList()};
    private final PhysicalGroups points = new PhysicalGroups();
    private final PhysicalGroups curves = new PhysicalGroups();
    private final PhysicalGroups surfaces = new PhysicalGroups();
    private final PhysicalGroups volumes = new PhysicalGroups();
    private final SolidElements solids = new SolidElements();
    private final List<PhysicalGroups> byDimension = List.of(points, curves, surfaces, volumes);

    /** Only materials need the members of physical volumes, which are as many as the elements. */
    private final boolean forMaterials;

    private final Map<Integer, String> namesOfAnyDimension = new TreeMap<>();
    private final double[][] nodes = new double[3][0];
    private long[] tags = new long[0];
    private int nodeCount;
    private long entries;
    private long higherOrder;

    // Tags that lie close together index nodeOfSlot directly; sparse ones go through their rank.
    private int[] nodeOfSlot = new int[0];
    private long[] sparseTags = new long[0];
    private long lowestTag;

    /** Whether the tags count up with the nodes, which spares each corner a jump through memory. */
    private boolean inOrder;

    GmshContent(GmshInput input, boolean forMaterials) {
        this.forMaterials = forMaterials;
        this.input = input;
    }

    /** Makes room for more nodes and returns the number of the first. */
    int addNodes(int count) {
        if (count > MAX_NODES - nodeCount) {
            throw input.fault("the mesh is over the limit of " + MAX_NODES + " nodes; use a coarser one");
        }
        nodeCount += count;
        long bytes = (long) nodeCount * BYTES_OF_NODE;
        if (bytes > Runtime.getRuntime().maxMemory()) {
            throw input.fault("reading " + nodeCount + " nodes needs about " + (bytes >> 20)
                    + " MiB of memory, more than Java may use; raise -Xmx, or use a coarser mesh");
        }
        if (nodeCount > tags.length) {
            tags = Arrays.copyOf(tags, Math.max(nodeCount, tags.length + tags.length / 2));
            for (int axis = 0; axis < 3; axis++) {
                nodes[axis] = Arrays.copyOf(nodes[axis], tags.length);
            }
        }
        return nodeCount - count;
    }

    void setTag(int node, long tag) {
        if (tag < 0) {
            throw input.damaged("a node has the negative number " + tag);
        }
        tags[node] = tag;
    }

    void readCoordinates(int node) throws IOException {
        for (double[] axis : nodes) {
            axis[node] = input.real();
            if (!Double.isFinite(axis[node])) {
                throw input.damaged("node " + tags[node] + " has the coordinate " + axis[node]);
            }
        }
    }

    /** Lets elements refer to the nodes read so far. */
    void indexNodes() {
        long highest = 0;
        lowestTag = Long.MAX_VALUE;
        for (int node = 0; node < nodeCount; node++) {
            lowestTag = Math.min(lowestTag, tags[node]);
            highest = Math.max(highest, tags[node]);
        }
        boolean dense = nodeCount > 0 && highest - lowestTag < 4L * nodeCount;
        sparseTags = Arrays.copyOf(tags, dense ? 0 : nodeCount);
        Arrays.sort(sparseTags);
        nodeOfSlot = new int[dense ? (int) (highest - lowestTag + 1) : nodeCount];
        Arrays.fill(nodeOfSlot, -1);
        inOrder = true;
        for (int node = 0; node < nodeCount; node++) {
            int slot = (int) slot(tags[node]);
            int twin = nodeOfSlot[slot];
            if (twin >= 0 && !coincide(node, twin)) {
                throw input.damaged("two nodes in the section that ends here have the number " + tags[node]);
            }
            nodeOfSlot[slot] = node;
            inOrder &= slot == node;
        }
    }

    /** Reads an element's nodes, which version 4 stores as size_t, and puts it in its physical groups. */
    void readElement(ElementType type, long number, boolean wideTags, int[] groups) throws IOException {
        entries += Math.max(1, !type.isSolid() || forMaterials ? groups.length : 1);
        if (entries > MAX_ELEMENTS) {
            throw input.fault("the mesh is over the limit of " + MAX_ELEMENTS + " elements; use a coarser one");
        }
        higherOrder += type.nodes() > type.corners() ? 1 : 0;
        if (type.isSolid()) {
            readSolid(type, number, wideTags, groups);
            return;
        }
        if (type.corners() > 2) {
            surfaces.add(
                    groups, CellGroups.member(type.corners(), elements[type.corners() - 1].size() / type.corners()));
        }
        for (int i = 0; i < type.nodes(); i++) {
            int node = readNode(wideTags);
            if (i < type.corners()) {
                elements[type.corners() - 1].add(node);
                if (type.corners() <= 2) {
                    (type.corners() == 1 ? points : curves).add(groups, node);
                }
            }
        }
    }

    private void readSolid(ElementType type, long number, boolean wideTags, int[] groups) throws IOException {
        if (forMaterials) {
            volumes.add(groups, solids.count());
        }
        for (int i = 0; i < type.nodes(); i++) {
            int node = readNode(wideTags);
            if (i < type.corners()) {
                solids.addCorner(node);
            }
        }
        solids.close(number);
    }

    private int readNode(boolean wideTags) throws IOException {
        return node(wideTags || !input.isBinary() ? input.size() : input.integer());
    }

    /** Returns whether some number up to the greatest belongs to no node. */
    boolean skipsNodeNumbers() {
        return lowestTag > 1 || sparseTags.length > 0 || nodeOfSlot.length > nodeCount;
    }

    void name(int dimension, int tag, String name) {
        if (dimension >= 0 && dimension <= 3 && !name.isEmpty()) {
            byDimension.get(dimension).name(tag, name);
        }
    }

    void nameInAnyDimension(int tag, String name) {
        if (!name.isEmpty()) {
            namesOfAnyDimension.put(tag, name);
        }
    }

    GmshFile finish(boolean tagsKeepSigns, Notices notices) {
        namesOfAnyDimension.forEach((tag, name) -> byDimension.forEach(groups -> groups.nameIfPresent(tag, name)));
        int dimension = solids.count() > 0 ? 3 : elements[2].size() + elements[3].size() > 0 ? 2 : 1;
        PhysicalGroups boundaries = byDimension.get(dimension - 1);
        boundaries.unnameMerged(tagsKeepSigns, notices);
        for (int other = Math.max(2, dimension); other >= 0; other--) {
            if (other != dimension - 1) {
                notices.wrongDimension(byDimension.get(other).names(), other, dimension);
            }
        }
        if (forMaterials) {
            byDimension.get(dimension).unnameMerged(tagsKeepSigns, notices);
        }
        notices.count(
                "Read", higherOrder, "higher-order element", "by the corners alone, so curved sides are straight");
        PhysicalGroups named = dimension == 3 ? surfaces : curves;
        if (!named.hasMembers() && !named.names().isEmpty()) {
            notices.add((dimension == 3
                            ? "No element belongs to the physical surfaces "
                            : "No line belongs to the physical curves ")
                    + String.join(", ", named.names())
                    + ". Version 2.2 loses them under -save_all: leave that out, or use version 4.1.");
        }
        ElementMesh mesh = new ElementMesh(
                new double[][] {trim(nodes[0]), trim(nodes[1]), trim(nodes[2])},
                elements[1].toArray(),
                elements[2].toArray(),
                elements[3].toArray(),
                curves.byName(),
                points.byName());
        return new GmshFile(
                mesh,
                solids,
                dimension == 3 ? surfaces.byName() : Map.of(),
                forMaterials ? CellGroups.of(dimension, byDimension, tagsKeepSigns) : CellGroups.NONE);
    }

    private double[] trim(double[] axis) {
        return axis.length == nodeCount ? axis : Arrays.copyOf(axis, nodeCount);
    }

    private boolean coincide(int a, int b) {
        return nodes[0][a] == nodes[0][b] && nodes[1][a] == nodes[1][b] && nodes[2][a] == nodes[2][b];
    }

    private int node(long tag) {
        long slot = slot(tag);
        int node = slot >= 0 && slot < nodeOfSlot.length ? inOrder ? (int) slot : nodeOfSlot[(int) slot] : -1;
        if (node < 0) {
            throw input.damaged("an element uses node " + tag + ", which no $Nodes section before it lists");
        }
        return node;
    }

    private long slot(long tag) {
        return sparseTags.length == 0 ? tag - lowestTag : Arrays.binarySearch(sparseTags, tag);
    }
}
