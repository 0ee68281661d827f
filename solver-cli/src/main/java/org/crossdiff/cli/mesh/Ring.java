package org.crossdiff.cli.mesh;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.List;
import org.crossdiff.cli.input.UserError;

/** A closed run of corners, and the option that gave it. */
record Ring(String option, List<Point2D> corners) {
    private static final double FARTHEST = 1e50;

    static Ring parse(String option, String text) {
        List<Point2D> corners = new ArrayList<>();
        // Corners may be bracketed, as in "(0, 0), (1, 0)" or "[[0, 0], [1, 0]]".
        String bare = text.replaceAll("[)\\]]\\s*,|[()\\[\\]]", " ");
        for (String corner : bare.strip().replaceAll("\\s*,\\s*", ",").split("[\\s;]+", -1)) {
            corners.add(point(option, corner));
        }
        if (corners.get(0).equals(corners.get(corners.size() - 1))) {
            corners.remove(corners.size() - 1);
        }
        if (corners.size() < 3) {
            throw new UserError(option + " has fewer than three corners; list them as in \"0,0 1,0 0,1\"");
        }
        return new Ring(option, corners);
    }

    private static Point2D point(String option, String text) {
        String[] parts = text.split(",", -1);
        double x = parts.length == 2 ? number(parts[0]) : Double.NaN;
        double y = parts.length == 2 ? number(parts[1]) : Double.NaN;
        if (!(Math.abs(x) <= FARTHEST && Math.abs(y) <= FARTHEST)) {
            throw new UserError(option + ": \"" + text + "\" is not a corner; write x,y with numbers of at most "
                    + FARTHEST + " and spaces between corners, as in \"0,0 1.5,0 0,1\"");
        }
        return new Point2D.Double(x, y);
    }

    private static double number(String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    int size() {
        return corners.size();
    }

    Line2D side(int index) {
        return new Line2D.Double(corners.get(index), corners.get((index + 1) % size()));
    }

    /** Returns the area, which is positive if the corners run anticlockwise. */
    double signedArea() {
        Point2D first = corners.get(0);
        double area = 0;
        for (int i = 1; i < size() - 1; i++) {
            Line2D side = side(i);
            area += (side.getX1() - first.getX()) * (side.getY2() - first.getY())
                    - (side.getY1() - first.getY()) * (side.getX2() - first.getX());
        }
        return area / 2;
    }

    Path2D shape() {
        Path2D shape = new Path2D.Double();
        for (int i = 0; i < size(); i++) {
            shape.append(side(i), true);
        }
        return shape;
    }
}
