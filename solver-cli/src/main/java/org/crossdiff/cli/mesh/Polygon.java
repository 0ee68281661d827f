package org.crossdiff.cli.mesh;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.crossdiff.cli.input.UserError;

/** A polygon with holes, none of whose sides touch but at their shared corners. */
final class Polygon {
    private static final int MAX_CORNERS = 5000;

    /** Sides closer than this share of the polygon's size touch. */
    private static final double TOUCHING = 1e-7;

    private final List<Ring> rings;
    private final List<String> names;
    private final List<Line2D> sides = new ArrayList<>();
    private final Rectangle2D bounds;

    /** Takes the outline, then the holes, and a name for each of their sides in that order. */
    Polygon(List<Ring> rings, List<String> names) {
        if (names.size() > MAX_CORNERS) {
            throw new UserError(
                    "the polygon and its holes are over the limit of " + MAX_CORNERS + " corners; use Gmsh");
        }
        this.rings = rings;
        this.names = names;
        bounds = rings.get(0).shape().getBounds2D();
        for (Ring ring : rings) {
            addSides(ring);
        }
        requireHolesInside();
        if (!(area() > 1e-100)) {
            throw new UserError("--polygon has an area of only " + area() + "; scale it up");
        }
    }

    List<Ring> rings() {
        return rings;
    }

    List<Line2D> sides() {
        return sides;
    }

    String name(int side) {
        return names.get(side);
    }

    Rectangle2D bounds() {
        return bounds;
    }

    double area() {
        double all =
                rings.stream().mapToDouble(ring -> Math.abs(ring.signedArea())).sum();
        return 2 * Math.abs(rings.get(0).signedArea()) - all;
    }

    double perimeter() {
        return sides.stream().mapToDouble(Polygon::length).sum();
    }

    static double length(Line2D side) {
        return side.getP1().distance(side.getP2());
    }

    /** Returns where the sides cross a horizontal line, from the left: the polygon lies between each pair. */
    double[] crossings(double y) {
        return sides.stream()
                .filter(side -> (side.getY1() > y) != (side.getY2() > y))
                .mapToDouble(side -> side.getX1()
                        + (y - side.getY1()) / (side.getY2() - side.getY1()) * (side.getX2() - side.getX1()))
                .sorted()
                .toArray();
    }

    private void addSides(Ring ring) {
        int first = sides.size();
        for (int i = 0; i < ring.size(); i++) {
            Line2D side = ring.side(i);
            for (int other = 0; other < sides.size(); other++) {
                boolean follows = i > 0 && other == sides.size() - 1;
                boolean precedes = i == ring.size() - 1 && other == first;
                if (touch(side, sides.get(other), follows, precedes)) {
                    throw new UserError(ring.option() + ": side " + (i + 1) + ", from (" + side.getX1() + ", "
                            + side.getY1() + "), crosses or touches another side; list each corner once and in turn,"
                            + " and keep holes clear of the outline and of each other");
                }
            }
            sides.add(side);
        }
    }

    /** Tests each side's end against the other side; every corner is the end of one side. */
    private boolean touch(Line2D side, Line2D other, boolean follows, boolean precedes) {
        double gap = TOUCHING * Math.max(bounds.getWidth(), bounds.getHeight());
        return (!precedes && other.ptSegDist(side.getP2()) <= gap)
                || (!follows && side.ptSegDist(other.getP2()) <= gap)
                || (!follows && !precedes && side.intersectsLine(other));
    }

    private void requireHolesInside() {
        for (int outer = 0; outer < rings.size(); outer++) {
            Path2D shape = rings.get(outer).shape();
            for (int hole = 1; hole < rings.size(); hole++) {
                if (hole != outer && shape.contains(rings.get(hole).corners().get(0)) != (outer == 0)) {
                    throw new UserError(rings.get(hole).option() + " lies " + (outer == 0 ? "outside " : "inside ")
                            + rings.get(outer).option() + "; move it or remove it");
                }
            }
        }
    }
}
