package org.crossdiff.internal.mesh;

/** What cannot be seen from one edge: nodes where parts touch, parts that lie apart, and parts that overlap. */
final class Topology {
    private Topology() {}

    /** Returns the number of separate parts. */
    static int check(Triangulation mesh, Notices notices) {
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
        int parts = countParts(mesh);
        notices.separateParts(parts);
        return parts;
    }

    /** Finds the pinches and parts that taking out the solids has made, in a mesh that had so many parts. */
    static void checkFluid(Triangulation fluid, int partsWithSolids, Notices notices) {
        int pinches = separatePinches(fluid, fluid.boundaryEdges());
        notices.count(
                "Added", pinches, "node", "where solids leave the fluid a point only, through which nothing passes");
        notices.partsOfFluid(countParts(fluid), partsWithSolids);
    }

    private static int countParts(Triangulation mesh) {
        DisjointSets parts = new DisjointSets(mesh.nodes().count());
        for (int edge = 0; edge < mesh.edgeCount(); edge += 3) {
            parts.join(mesh.origin(edge), mesh.target(edge));
            parts.join(mesh.origin(edge), mesh.apex(edge));
        }
        return parts.count();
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
