package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The outline of a plane mesh. Its straight edges cut inside a convex curve, so a point on the true rim lies just
 * outside the cells. How far it may lie follows from how the outline turns at the ends of the edge.
 */
final class Rim {
    /** Allows for coordinates typed to a few digits, as a share of a face's length. */
    private static final double ROUNDING = 2e-3;

    /** A sharper turn, in radians, is a corner. */
    private static final double SHARPEST_CURVE = 1.3;

    private static final double STRAIGHT = 1e-6;

    /** An edge has two faces, and more once it is split. A longer straight run is a side, not a chord. */
    private static final int MOST_FACES_OF_CHORD = 6;

    /** The chords of one curve differ in length by less than this factor. */
    private static final double UNEVENNESS = 3;

    private final MeshGeometry.BoundaryFaces faces;
    private final int[] byX;
    private final double longest;

    /** How far a straight run goes on beyond a face, and then turns, by an angle that is positive if convex. */
    private record Run(int faces, double length, double turn, int next) {}

    Rim(MeshGeometry.BoundaryFaces faces) {
        this.faces = faces;
        byX = IntStream.range(0, faces.cell().length)
                .boxed()
                .sorted(Comparator.comparingDouble(face -> faces.midpoints()[0][face]))
                .mapToInt(Integer::intValue)
                .toArray();
        longest = Arrays.stream(faces.area()).max().orElse(0);
    }

    /** Returns the cell behind the nearest face that a point outside the cells belongs to, or -1. */
    int cellBehind(double x, double y) {
        int cell = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int k = firstFrom(x - 2 * longest); k < byX.length && x(byX[k]) <= x + 2 * longest; k++) {
            int face = byX[k];
            double length = faces.area()[face];
            double along = (y - y(face)) * normalX(face) - (x - x(face)) * normalY(face);
            double beyond = (x - x(face)) * normalX(face) + (y - y(face)) * normalY(face);
            double slack = ROUNDING * length;
            if (Math.abs(along) <= length / 2 + slack
                    && beyond >= -slack
                    && beyond < Math.min(least, length)
                    && beyond <= slack + bulge(face, along)) {
                least = beyond;
                cell = faces.cell()[face];
            }
        }
        return cell;
    }

    /** Returns twice the height of a circular arc over a face's chord, as other curves are not quite circles. */
    private double bulge(int face, double along) {
        Run ahead = run(face, 1);
        Run behind = run(face, -1);
        if (1 + ahead.faces() + behind.faces() > MOST_FACES_OF_CHORD) {
            return 0;
        }
        double half = faces.area()[face] / 2;
        double chord = behind.length() + 2 * half + ahead.length();
        double slope = Math.tan(Math.max(tangentAngle(chord, ahead, 1), tangentAngle(chord, behind, -1)));
        return 2 * slope * Math.max(0, (behind.length() + half + along) * (ahead.length() + half - along)) / chord;
    }

    /** Returns the angle between a chord and the circle through it and the next, or 0 if they are not of one curve. */
    private double tangentAngle(double chord, Run run, int direction) {
        if (!(run.turn() > 0 && run.turn() < SHARPEST_CURVE)) {
            return 0;
        }
        double next = faces.area()[run.next()] + run(run.next(), direction).length();
        return chord > UNEVENNESS * next ? 0 : run.turn() * chord / (chord + next);
    }

    /** Follows the outline anticlockwise (1) or clockwise (-1). */
    private Run run(int from, int direction) {
        double length = 0;
        int face = from;
        for (int count = 0; count < MOST_FACES_OF_CHORD; count++) {
            int next = neighbour(face, direction);
            if (next < 0) {
                return new Run(count, length, 0, face);
            }
            double turn = direction
                    * Math.atan2(
                            normalX(face) * normalY(next) - normalY(face) * normalX(next),
                            normalX(face) * normalX(next) + normalY(face) * normalY(next));
            if (Math.abs(turn) > STRAIGHT) {
                return new Run(count, length, turn, next);
            }
            length += faces.area()[next];
            face = next;
        }
        return new Run(MOST_FACES_OF_CHORD, length, 0, face);
    }

    /** Returns the face that starts where this one ends, or -1. */
    private int neighbour(int face, int direction) {
        double reach = direction * faces.area()[face] / 2;
        double x = x(face) - reach * normalY(face);
        double y = y(face) + reach * normalX(face);
        for (int k = firstFrom(x - longest); k < byX.length && x(byX[k]) <= x + longest; k++) {
            int other = byX[k];
            double back = direction * faces.area()[other] / 2;
            double gap =
                    Math.abs(x(other) + back * normalY(other) - x) + Math.abs(y(other) - back * normalX(other) - y);
            if (gap <= ROUNDING * Math.min(Math.abs(reach), Math.abs(back))) {
                return other;
            }
        }
        return -1;
    }

    private int firstFrom(double x) {
        int low = 0;
        for (int high = byX.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (x(byX[middle]) < x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private double x(int face) {
        return faces.midpoints()[0][face];
    }

    private double y(int face) {
        return faces.midpoints()[1][face];
    }

    private double normalX(int face) {
        return faces.normal()[0][face];
    }

    private double normalY(int face) {
        return faces.normal()[1][face];
    }
}
