package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.parallel.Workers;

/**
 * Adds a site on a boundary or an interface wherever a node that is not on it would own a part. The walls then belong to cells
 * whose centres lie on them, which makes a kink at an interface exact. Added sites call for no others, or a sharp wedge would never end.
 */
final class WallSites {
    /** Facets whose normals are nearer than this cosine belong to one smooth surface. */
    private static final double SMOOTH = 0.7;
    /** Shares of a facet's size: points nearer than this are one, and a part under its square is rounding. */
    private static final double SAME = 1e-6;

    static final double NO_AREA = 1e-9;

    private final Tetrahedra mesh;
    private final Sites sites;
    /** By site, three times each wall facet that has it plus its place there. */
    private final Buckets around;

    private final int[] walls;
    private final Map<Integer, List<double[]>> addedNear = new HashMap<>();

    /** The point of a wall facet that is nearest to a node. */
    private record Foot(int facet, double[] point, double distance) {}

    WallSites(Tetrahedra mesh) {
        this.mesh = mesh;
        sites = mesh.sites();
        walls = IntStream.range(0, mesh.beyond().length).filter(mesh::isWall).toArray();
        around = Buckets.of(sites.count(), 3 * walls.length, place -> mesh.cornerOf(walls[place / 3], place % 3));
    }

    /** Returns the tetrahedron of each site that it has added. */
    int[] add(Buckets guests, Workers workers) {
        IntList homes = new IntList();
        for (Foot foot : feet(guests, workers)) {
            if (isNew(foot)) {
                sites.add(foot.point, mesh.cornerOf(foot.facet, 0));
                homes.add(foot.facet / 4);
            }
        }
        return homes.toArray();
    }

    private List<Foot> feet(Buckets guests, Workers workers) {
        int tile = Tetrahedra.TILE / 4;
        List<List<Foot>> byTile = Stream.<List<Foot>>generate(ArrayList::new)
                .limit(walls.length / tile + 1)
                .toList();
        workers.forEach(byTile.size(), (index, worker) -> {
            Clipper clipper = new Clipper(sites, mesh.corners(), guests);
            for (int wall = index * tile; wall < Math.min(walls.length, (index + 1) * tile); wall++) {
                clipper.load(walls[wall] / 4);
                clipper.forEachPart(walls[wall] % 4, (site, facet) -> {
                    boolean isCorner = mesh.has(facet / 4, site) && mesh.corners()[facet] != site;
                    if (!isCorner && clipper.area() > NO_AREA * Math.pow(mesh.longestEdge(facet), 2)) {
                        byTile.get(index).add(footOf(site, facet));
                    }
                });
            }
        });
        return byTile.stream()
                .flatMap(List::stream)
                .filter(foot -> foot.distance > SAME * mesh.longestEdge(foot.facet))
                .toList();
    }

    /** Walks over the facet's surface, as long as that leads nearer. */
    private Foot footOf(int site, int start) {
        double[] point = sites.point(site);
        double[] normal = mesh.normal(start);
        Foot best = footOn(start, point);
        for (int last = -1; last != best.facet; ) {
            last = best.facet;
            for (int corner = 0; corner < 3; corner++) {
                for (int place : around.of(mesh.cornerOf(last, corner)).toArray()) {
                    int facet = walls[place / 3];
                    Foot foot = partsTheSame(facet, start) && Triple.dot(mesh.normal(facet), normal) > SMOOTH
                            ? footOn(facet, point)
                            : best;
                    best = foot.distance < best.distance * (1 - 1e-13) ? foot : best;
                }
            }
        }
        return best;
    }

    private boolean partsTheSame(int one, int other) {
        int[] materials = mesh.materials();
        int[] beyond = mesh.beyond();
        return materials[one / 4] == materials[other / 4]
                && (beyond[one] < 0
                        ? beyond[other] < 0
                        : beyond[other] >= 0 && materials[beyond[one]] == materials[beyond[other]]);
    }

    private Foot footOn(int facet, double[] point) {
        double[] nearest = Triple.nearestOn(mesh.triangle(facet), point);
        return new Foot(facet, nearest, Triple.distance(nearest, point));
    }

    /** Points that coincide lie on facets with a corner in common. */
    private boolean isNew(Foot foot) {
        List<List<double[]>> lists = IntStream.range(0, 3)
                .map(index -> mesh.cornerOf(foot.facet, index))
                .mapToObj(
                        corner -> addedNear.computeIfAbsent(corner, key -> new ArrayList<>(List.of(sites.point(key)))))
                .toList();
        double same = SAME * mesh.longestEdge(foot.facet);
        boolean isNew =
                lists.stream().flatMap(List::stream).noneMatch(known -> Triple.distance(known, foot.point) <= same);
        if (isNew) {
            lists.forEach(list -> list.add(foot.point));
        }
        return isNew;
    }
}
