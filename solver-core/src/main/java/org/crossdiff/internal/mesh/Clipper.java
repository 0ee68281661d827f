package org.crossdiff.internal.mesh;

import java.util.Arrays;

/**
 * Divides one tetrahedron at a time among its corners and guests, each of which takes what is nearest to it. For one thread.
 *
 * <p>A site's squared distance, less a term that all share, is linear, and so is known by its values at the corners. Neighbours
 * work out the same numbers there, and ties go to the lower site, so their polygons join without a gap.
 */
public final class Clipper {
    private final Sites sites;
    private final int[] corners;
    private final Buckets guests;
    private int first;
    private int count;
    private int[] present = new int[16];
    /** By present site and corner. */
    private double[] squares = new double[64];

    /** The polygon in hand, as the barycentric weights of each vertex. */
    private double[] polygon = new double[128];

    private double[] clipped = new double[128];
    private double[] levels = new double[32];
    private int vertices;
    /** Its vertices from {@link #origin}. */
    private double[] offsets = new double[96];

    private int origin;
    private double area;
    private final double[] centroid = new double[3];

    /** Takes a polygon, which the clipper describes during the call. */
    @FunctionalInterface
    public interface Visitor {
        /** {@code other} is the site beyond a face, or for a part of a wall the facet. */
        void accept(int site, int other);
    }

    Clipper(Sites sites, int[] corners, Buckets guests) {
        this.sites = sites;
        this.corners = corners;
        this.guests = guests;
    }

    public void load(int tetrahedron) {
        first = 4 * tetrahedron;
        count = 4 + guests.size(tetrahedron);
        if (count > present.length) {
            present = new int[2 * count];
            squares = new double[8 * count];
            polygon = new double[16 * count];
            clipped = new double[16 * count];
            levels = new double[4 * count];
            offsets = new double[12 * count];
        }
        System.arraycopy(corners, first, present, 0, 4);
        System.arraycopy(guests.items(), guests.start()[tetrahedron], present, 4, count - 4);
        for (int at = 0; at < 4 * count; at++) {
            squares[at] = sites.squaredDistance(present[at / 4], corners[first + at % 4]);
        }
        for (int guest = count - 1; guest >= 4; guest--) {
            if (isHidden(guest)) {
                present[guest] = present[--count];
                System.arraycopy(squares, 4 * count, squares, 4 * guest, 4);
            }
        }
    }

    private boolean isHidden(int guest) {
        for (int other = 0; other < count; other++) {
            if (other != guest && wins(other, guest) == 15) {
                return true;
            }
        }
        return false;
    }

    /** Returns a bit for each corner at which one site is nearer than another. */
    private int wins(int one, int other) {
        int bits = 0;
        boolean winsTies = present[one] < present[other];
        for (int corner = 0; corner < 4; corner++) {
            double excess = squares[4 * one + corner] - squares[4 * other + corner];
            bits |= excess < 0 || (excess == 0 && winsTies) ? 1 << corner : 0;
        }
        return bits;
    }

    /** Visits the parts of the faces between sites. */
    public void forEachFace(Visitor visitor) {
        origin = corners[first];
        for (int one = 0; one < count; one++) {
            for (int other = one + 1; other < count; other++) {
                if (bisect(one, other) && keepNearest(one, other, 15) && measure()) {
                    visitor.accept(present[one], present[other]);
                }
            }
        }
    }

    /** Visits the parts of the facet that faces a corner. */
    public void forEachPart(int side, Visitor visitor) {
        origin = corners[first + Tetrahedra.FACETS[side][0]];
        int own = 15 & ~(1 << side);
        for (int site = 0; site < count; site++) {
            Arrays.fill(polygon, 0, 12, 0);
            for (vertices = 0; vertices < 3; vertices++) {
                polygon[4 * vertices + Tetrahedra.FACETS[side][vertices]] = 1;
            }
            boolean isLeft = true;
            for (int rival = 0; rival < count && isLeft; rival++) {
                isLeft = rival == site || (wins(rival, site) & own) != own;
            }
            if (isLeft && keepNearest(site, site, own) && measure()) {
                visitor.accept(present[site], first + side);
            }
        }
    }

    private boolean bisect(int one, int other) {
        int near = wins(one, other);
        if (near == 0 || near == 15) {
            return false;
        }
        vertices = 0;
        int far = 15 & ~near;
        int a = Integer.numberOfTrailingZeros(near);
        int c = Integer.numberOfTrailingZeros(far);
        if (Integer.bitCount(near) == 2) {
            int b = Integer.numberOfTrailingZeros(near & (near - 1));
            int d = Integer.numberOfTrailingZeros(far & (far - 1));
            cut(one, other, a, c);
            cut(one, other, a, d);
            cut(one, other, b, d);
            cut(one, other, b, c);
        } else {
            int lone = Integer.bitCount(near) == 1 ? a : c;
            for (int corner : Tetrahedra.FACETS[lone]) {
                cut(one, other, lone, corner);
            }
        }
        return true;
    }

    private void cut(int one, int other, int from, int to) {
        double before = squares[4 * one + from] - squares[4 * other + from];
        double after = squares[4 * one + to] - squares[4 * other + to];
        int at = 4 * vertices++;
        polygon[at] = 0;
        polygon[at + 1] = 0;
        polygon[at + 2] = 0;
        polygon[at + 3] = 0;
        polygon[at + to] = before / (before - after);
        polygon[at + from] = 1 - polygon[at + to];
    }

    /** Cuts away what a third site is nearer to. The polygon lies between the corners whose bits are given. */
    private boolean keepNearest(int site, int partner, int spanning) {
        for (int rival = 0; rival < count && vertices > 2; rival++) {
            if (rival != site && rival != partner && (spanning == 15 || (wins(rival, site) & spanning) != 0)) {
                clip(site, rival);
            }
        }
        return vertices > 2;
    }

    private void clip(int site, int rival) {
        double e0 = squares[4 * rival] - squares[4 * site];
        double e1 = squares[4 * rival + 1] - squares[4 * site + 1];
        double e2 = squares[4 * rival + 2] - squares[4 * site + 2];
        double e3 = squares[4 * rival + 3] - squares[4 * site + 3];
        int lost = 0;
        for (int vertex = 0; vertex < vertices; vertex++) {
            levels[vertex] = e0 * polygon[4 * vertex]
                    + e1 * polygon[4 * vertex + 1]
                    + e2 * polygon[4 * vertex + 2]
                    + e3 * polygon[4 * vertex + 3];
            lost += levels[vertex] < 0 ? 1 : 0;
        }
        if (lost == 0 || lost == vertices) {
            vertices -= lost;
            return;
        }
        int kept = 0;
        // Rounding can make a sliver cross the line often.
        for (int vertex = 0, before = vertices - 1; vertex < vertices && kept + 2 <= levels.length; before = vertex++) {
            if ((levels[before] < 0) != (levels[vertex] < 0)) {
                double share = levels[before] / (levels[before] - levels[vertex]);
                for (int corner = 0; corner < 4; corner++) {
                    clipped[4 * kept + corner] = polygon[4 * before + corner]
                            + share * (polygon[4 * vertex + corner] - polygon[4 * before + corner]);
                }
                kept++;
            }
            if (levels[vertex] >= 0) {
                for (int corner = 0; corner < 4; corner++) {
                    clipped[4 * kept + corner] = polygon[4 * vertex + corner];
                }
                kept++;
            }
        }
        double[] old = polygon;
        polygon = clipped;
        clipped = old;
        vertices = kept;
    }

    private boolean measure() {
        for (int axis = 0; axis < 3; axis++) {
            double base = sites.at(origin, axis);
            double p0 = sites.at(corners[first], axis) - base;
            double p1 = sites.at(corners[first + 1], axis) - base;
            double p2 = sites.at(corners[first + 2], axis) - base;
            double p3 = sites.at(corners[first + 3], axis) - base;
            for (int vertex = 0; vertex < vertices; vertex++) {
                offsets[3 * vertex + axis] = p0 * polygon[4 * vertex]
                        + p1 * polygon[4 * vertex + 1]
                        + p2 * polygon[4 * vertex + 2]
                        + p3 * polygon[4 * vertex + 3];
            }
            centroid[axis] = 0;
        }
        area = 0;
        for (int fan = 0; fan < triangles(); fan++) {
            double part = areaOf(fan);
            area += part;
            for (int axis = 0; axis < 3; axis++) {
                centroid[axis] += part * (offsets[axis] + offsets[3 * fan + 3 + axis] + offsets[3 * fan + 6 + axis]);
            }
        }
        return area > 0;
    }

    /** Returns the number of triangles in the polygon's fan. Triangle k has the vertices 0, k + 1 and k + 2. */
    public int triangles() {
        return vertices - 2;
    }

    public double areaOf(int triangle) {
        int b = 3 * triangle + 3;
        double ux = offsets[b] - offsets[0];
        double uy = offsets[b + 1] - offsets[1];
        double uz = offsets[b + 2] - offsets[2];
        double vx = offsets[b + 3] - offsets[0];
        double vy = offsets[b + 4] - offsets[1];
        double vz = offsets[b + 5] - offsets[2];
        double x = uy * vz - uz * vy;
        double y = uz * vx - ux * vz;
        double z = ux * vy - uy * vx;
        return Math.sqrt(x * x + y * y + z * z) / 2;
    }

    /** Returns a vertex's coordinate, from a site. */
    public double vertex(int vertex, int axis, int site) {
        return sites.at(origin, axis) - sites.at(site, axis) + offsets[3 * vertex + axis];
    }

    double area() {
        return area;
    }

    /** Returns the centroid's coordinate, from a site. */
    double centroid(int axis, int site) {
        return sites.at(origin, axis) - sites.at(site, axis) + centroid[axis] / (3 * area);
    }

    /** Returns how far the plane of a facet lies from a site, along its outward normal. */
    public double depth(int site, int facet) {
        int[] own = Tetrahedra.FACETS[facet & 3];
        double[] corner = sites.point(corners[first + own[0]]);
        return Triple.dot(
                Triple.minus(corner, sites.point(site)),
                Triple.normal(corner, sites.point(corners[first + own[1]]), sites.point(corners[first + own[2]])));
    }
}
