package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** The triangles that are left when those of solids are taken out, and what lies beyond their boundary. */
final class Fluid {
    private final Claims claims;
    private final double[] volumes;
    private final double[][] box;

    /** By triangle of the whole mesh, its number here, or -1 in a solid. */
    private final int[] numberOfTriangle;

    /** By boundary edge, as numbered before any is split. */
    private final IntList solidBeyond = new IntList();

    private final Triangulation mesh;

    Fluid(Triangulation whole, Claims claims, Notices notices) {
        this.claims = claims;
        box = whole.nodes().box();
        volumes = new double[claims.materials().size()];
        numberOfTriangle = new int[whole.edgeCount() / 3];
        IntList materials = new IntList(numberOfTriangle.length);
        for (int triangle = 0; triangle < numberOfTriangle.length; triangle++) {
            int material = whole.material(3 * triangle);
            if (material != Regions.FREE) {
                volumes[material] += whole.doubleArea(3 * triangle) / 2;
            }
            numberOfTriangle[triangle] = claims.isSolid(material) ? -1 : materials.size();
            if (!claims.isSolid(material)) {
                materials.add(material);
            }
        }
        if (materials.size() == 0) {
            throw claims.noFluid(volumes);
        }
        notices.removedSolids(numberOfTriangle.length - materials.size(), "triangle");
        mesh = withoutSolids(whole, materials.toArray());
    }

    Triangulation mesh() {
        return mesh;
    }

    /** Answers for {@link NamedEdges}, from the index of the whole mesh. It holds until an edge is flipped or split. */
    int boundaryEdge(EdgeIndex whole, int a, int b) {
        int forward = whole.find(a, b);
        int backward = whole.find(b, a);
        int edge = Math.max(numberOfEdge(forward), numberOfEdge(backward));
        if (edge >= 0) {
            return ~mesh.twin(edge);
        }
        return forward < 0 && backward < 0 ? -1 : NamedEdges.IN_SOLID;
    }

    /** Returns the shares of the repaired mesh, given where the faces of each boundary edge start. */
    Regions regions(int[] firstFace) {
        int[] solids = new int[firstFace[solidBeyond.size()]];
        for (int edge = 0; edge < solidBeyond.size(); edge++) {
            Arrays.fill(solids, firstFace[edge], firstFace[edge + 1], solidBeyond.get(edge));
        }
        return new Regions(
                claims.materials(), volumes, box, VoronoiShares.ofCells(mesh), VoronoiShares.ofFaces(mesh), solids);
    }

    private Triangulation withoutSolids(Triangulation whole, int[] materials) {
        int[] corners = new int[3 * materials.length];
        int[] twins = new int[corners.length];
        for (int old = 0; old < whole.edgeCount(); old++) {
            int edge = numberOfEdge(old);
            if (edge >= 0) {
                int twin = whole.twin(old);
                corners[edge] = whole.origin(old);
                twins[edge] = numberOfEdge(twin);
                if (twins[edge] < 0) {
                    twins[edge] = ~solidBeyond.size();
                    solidBeyond.add(twin < 0 ? Regions.FREE : whole.material(twin));
                }
            }
        }
        return new Triangulation(whole.nodes().keepOnly(corners), corners, twins, materials);
    }

    /** Returns the number here of a half-edge of the whole mesh, or -1 if it is missing or a solid's. */
    private int numberOfEdge(int old) {
        return old < 0 || numberOfTriangle[old / 3] < 0 ? -1 : 3 * numberOfTriangle[old / 3] + old % 3;
    }
}
