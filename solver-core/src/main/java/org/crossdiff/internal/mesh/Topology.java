package org.crossdiff.internal.mesh;

/** What cannot be seen from one edge: nodes where parts touch, parts that lie apart, and parts that overlap. */
final class Topology {
    private Topology() {}

    static void check(Triangulation mesh, Notices notices) {
        int[] boundary = mesh.boundaryEdges();
        int slitSides = Coverage.check(mesh, boundary);
        notices.count(
                "Kept",
                slitSides,
                "boundary edge",
                "with cells on the far side too, as the walls of a slit."
                        + " If no slit was meant, make the cells on its two sides share their nodes");
        int pinches = separatePinches(mesh, boundary);
        notices.count("Added", pinches, "node", "where cells touched at a point only, through which nothing passes");
        DisjointSets parts = new DisjointSets(mesh.nodes().count());
        for (int edge = 0; edge < mesh.edgeCount(); edge += 3) {
            parts.join(mesh.origin(edge), mesh.target(edge));
            parts.join(mesh.origin(edge), mesh.apex(edge));
        }
        notices.separateParts(parts.count());
    }

    /** Gives each fan of triangles around a node its own node, and returns how many were added. */
    private static int separatePinches(Triangulation mesh, int[] boundary) {
        Nodes nodes = mesh.nodes();
        int before = nodes.count();
        boolean[] hasFan = new boolean[before];
        for (int first : boundary) {
            int node = mesh.origin(first);
            if (hasFan[node]) {
                int copy = nodes.add(nodes.x(node), nodes.y(node));
                for (int edge = first; edge >= 0; edge = mesh.turn(edge)) {
                    mesh.setOrigin(edge, copy);
                }
            }
            hasFan[node] = true;
        }
        return nodes.count() - before;
    }
}
