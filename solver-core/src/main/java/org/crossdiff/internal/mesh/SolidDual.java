package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Heap;
import org.crossdiff.internal.parallel.Workers;

/** The Voronoi cells of a 3D mesh's sites, restricted to its tetrahedra. */
final class SolidDual {
    /** A centre this near a facet's plane, in shares of its size, lies on it. */
    private static final double ON_WALL = 1e-9;
    /** The cells are checked against the tetrahedra, and for being closed, to this share. */
    private static final double MOST_MISS = 1e-7;

    private final Tetrahedra mesh;
    private final Sites sites;
    private final Buckets guests;
    private final int[] cellOfSite;
    private final double[][] centres = new double[3][];
    private final Notices notices;

    /** The sites from {@code firstAdded} on are the corner of no tetrahedron. */
    SolidDual(Tetrahedra mesh, Buckets guests, int firstAdded, Notices notices) {
        this.mesh = mesh;
        this.guests = guests;
        this.notices = notices;
        sites = mesh.sites();
        BitSet used = new BitSet();
        used.set(firstAdded, sites.count());
        Arrays.stream(mesh.corners()).forEach(used::set);
        int[] siteOfCell = Buckets.of(sites.count(), sites.count(), site -> used.get(site) ? sites.anchor(site) : -1)
                .items();
        cellOfSite = new int[sites.count()];
        IntStream.range(0, siteOfCell.length).forEach(cell -> cellOfSite[siteOfCell[cell]] = cell);
        Arrays.setAll(
                centres,
                axis -> Arrays.stream(siteOfCell)
                        .mapToDouble(site -> sites.at(site, axis))
                        .toArray());
    }

    /** Uses the tetrahedra up. {@code outline} has the materials, their volumes and the box, if there are materials. */
    AdmissibleMesh build(NamedFacets names, Regions outline, Workers workers) {
        TileParts[] tiles = new TileParts[(mesh.count() - 1) / Tetrahedra.TILE + 1];
        workers.forEach(
                tiles.length,
                (tile, worker) -> tiles[tile] =
                        new TileParts(mesh, new Clipper(sites, mesh.corners(), guests), cellOfSite, tile));
        Heap.reclaimAfter(sites.count());
        boolean withShares = !outline.materials().isEmpty();
        Cones cones = new Cones(centres[0].length, withShares);
        SolidFaces inner = new SolidFaces(tiles, centres, cones, withShares);
        List<TileParts.Wall> walls =
                Arrays.stream(tiles).flatMap(tile -> tile.walls.stream()).toList();
        walls.forEach(wall -> cones.add(
                cellOfSite[wall.site()],
                mesh.materials()[wall.facet() / 4],
                wall.area() * wall.depth() / 3,
                wall.offset()));
        requireVolumes(cones.volumes);
        List<TileParts.Wall> seen = walls.stream()
                .filter(wall -> wall.area() > WallSites.NO_AREA * areaOf(wall.facet()))
                .toList();
        noteStrays(seen);
        List<TileParts.Wall> outer =
                seen.stream().filter(wall -> mesh.beyond()[wall.facet()] < 0).toList();
        MeshGeometry geometry = new MeshGeometry(
                centres,
                cones.volumes,
                inner.faces,
                boundary(outer, names),
                new MeshGeometry.Shapes(new double[0][], new int[0], new int[0]));
        double gap = widestGap(geometry);
        Regions regions = !withShares
                ? Regions.NONE
                : new Regions(
                        outline.materials(),
                        outline.volumes(),
                        outline.box(),
                        cones.shares(centres),
                        inner.shares,
                        outer.stream()
                                .mapToInt(wall -> mesh.solidBeyond(wall.facet()))
                                .toArray());
        return new AdmissibleMesh(geometry, gap, notices.list(), regions, shape(inner.offsets));
    }

    private double areaOf(int facet) {
        double[][] triangle = mesh.triangle(facet);
        return Triple.length(Triple.across(triangle[0], triangle[1], triangle[2])) / 2;
    }

    private void requireVolumes(double[] volumes) {
        for (int cell = 0; cell < volumes.length; cell++) {
            if (!(volumes[cell] >= Double.MIN_NORMAL && volumes[cell] < Double.POSITIVE_INFINITY)) {
                throw Faults.degenerate(place(cell));
            }
        }
        double miss = Arrays.stream(volumes).sum()
                        / IntStream.range(0, mesh.count())
                                .mapToDouble(mesh::volume)
                                .sum()
                - 1;
        if (Math.abs(miss) > MOST_MISS) {
            throw Faults.refusal("the cells miss the elements' volume by " + (float) miss
                    + " of it, as some elements are too thin to divide; mesh again with fewer flat ones");
        }
    }

    /** Tells of nodes that still own a part of a wall that they do not lie on. */
    private void noteStrays(List<TileParts.Wall> walls) {
        BitSet onWall = new BitSet();
        walls.stream().filter(this::touches).forEach(wall -> onWall.set(wall.site()));
        int[] strays = walls.stream()
                .mapToInt(TileParts.Wall::site)
                .filter(site -> !onWall.get(site))
                .distinct()
                .toArray();
        if (strays.length > 0) {
            notices.add(
                    "A curved wall comes between its own nodes nearer to " + Notices.plural(strays.length, "inner node")
                            + ", as at " + sites.place(strays[0])
                            + ". Layers thinner than the sag of the wall's facets are not resolved; refine the mesh along the wall.");
        }
    }

    private boolean touches(TileParts.Wall wall) {
        return wall.depth() <= ON_WALL * mesh.longestEdge(wall.facet()) + sites.rounding(wall.site());
    }

    /** On a curved wall a centre can lie behind the plane of a part. It is on the wall all the same. */
    private MeshGeometry.BoundaryFaces boundary(List<TileParts.Wall> outer, NamedFacets names) {
        double[][] midpoints = new double[3][outer.size()];
        double[][] normals = new double[3][outer.size()];
        for (int face = 0; face < outer.size(); face++) {
            TileParts.Wall wall = outer.get(face);
            double[] normal = mesh.normal(wall.facet());
            for (int axis = 0; axis < 3; axis++) {
                normals[axis][face] = normal[axis];
                // A formula may test a flat side for equality.
                midpoints[axis][face] = Math.abs(normal[axis]) == 1
                        ? sites.at(mesh.cornerOf(wall.facet(), 0), axis)
                        : sites.at(wall.site(), axis) + wall.offset()[axis];
            }
        }
        return new MeshGeometry.BoundaryFaces(
                outer.stream().mapToInt(wall -> cellOfSite[wall.site()]).toArray(),
                outer.stream().mapToDouble(TileParts.Wall::area).toArray(),
                outer.stream()
                        .mapToDouble(wall -> touches(wall) ? 0 : wall.depth())
                        .toArray(),
                midpoints,
                normals,
                List.copyOf(names.facets.keySet()),
                names.facets.values().stream()
                        .map(facets -> IntStream.range(0, outer.size())
                                .filter(face -> Arrays.binarySearch(
                                                facets, outer.get(face).facet())
                                        >= 0)
                                .toArray())
                        .toArray(int[][]::new),
                notices.unusableNames());
    }

    /** Returns the largest sum of a cell's normals, weighted by their shares of its surface. It is 0 if faces are orthogonal and close the cell. */
    private double widestGap(MeshGeometry geometry) {
        double[][] sums = new double[4][centres[0].length];
        MeshGeometry.Faces faces = geometry.faces();
        MeshGeometry.BoundaryFaces boundary = geometry.boundary();
        for (int row = 0; row < sums.length; row++) {
            for (int face = 0; face < faces.from().length; face++) {
                double part = faces.area()[face]
                        * (row == 3
                                ? 1
                                : (centres[row][faces.to()[face]] - centres[row][faces.from()[face]])
                                        / faces.distance()[face]);
                sums[row][faces.from()[face]] += part;
                sums[row][faces.to()[face]] += row == 3 ? part : -part;
            }
            for (int face = 0; face < boundary.cell().length; face++) {
                sums[row][boundary.cell()[face]] +=
                        boundary.area()[face] * (row == 3 ? 1 : boundary.normal()[row][face]);
            }
        }
        IntToDoubleFunction gap =
                cell -> Triple.length(new double[] {sums[0][cell], sums[1][cell], sums[2][cell]}) / sums[3][cell];
        int worst = IntStream.range(0, sums[3].length)
                .reduce((a, b) -> gap.applyAsDouble(b) > gap.applyAsDouble(a) ? b : a)
                .orElseThrow();
        if (gap.applyAsDouble(worst) > 10 * MOST_MISS) {
            notices.add(
                    "The faces of the cell at " + place(worst) + " fail to close it by "
                            + (float) gap.applyAsDouble(worst)
                            + " of its surface, so even a linear profile is inexact there. Look for nodes that coincide, or a crack of no width.");
        }
        return gap.applyAsDouble(worst);
    }

    private SolidCells shape(float[][] faceOffsets) {
        BitSet outer = new BitSet();
        IntStream.range(0, mesh.beyond().length)
                .filter(facet -> mesh.beyond()[facet] < 0)
                .forEach(outer::set);
        for (int[] list : List.of(mesh.corners(), guests.items())) {
            Arrays.setAll(list, at -> cellOfSite[list[at]]);
        }
        return new SolidCells(centres, mesh.corners(), guests, outer, faceOffsets);
    }

    private String place(int cell) {
        return "(" + centres[0][cell] + ", " + centres[1][cell] + ", " + centres[2][cell] + ")";
    }
}
