package org.crossdiff.internal.average;

import org.crossdiff.model.Field;

/** A map from boxes of parameters to space, or to space and time. Its density of volume depends on the first parameter alone. */
interface Chart {
    double value(Field field, double[] parameters);

    /** Returns a bit for each parameter that a field's value may depend on. */
    int axes(Field field);

    /** Returns a box in space that holds the image of a box of parameters. */
    Interval[] image(Interval[] box);

    /** Returns the derivative of the position by one parameter. */
    Interval[] tangent(Interval[] box, int axis);

    default double density(double first) {
        return 1;
    }

    default double meanDensity(Interval first) {
        return 1;
    }

    /** Returns the distance from a side within which a jump counts as lying on that side: a few roundings. */
    double margin(int axis);

    default Interval[] interior(Interval[] box) {
        return new Interval[] {box[0].shrink(margin(0)), box[1].shrink(margin(1)), box[2].shrink(margin(2))};
    }

    default Interval slope(PiecewiseField field, Interval[] box, int axis) {
        return field.slope(image(box), tangent(box, axis));
    }

    /** Returns whether a smooth field may change by more than {@code scale} in the box, and so hide a narrow peak. */
    default boolean isSteep(PiecewiseField field, Interval[] box, double scale) {
        int axes = axes(field);
        for (int axis = 0; axis < 3; axis++) {
            if (has(axes, axis) && !(slope(field, box, axis).magnitude() * box[axis].width() <= scale)) {
                return true;
            }
        }
        return false;
    }

    static boolean has(int axes, int axis) {
        return (axes >> axis & 1) != 0;
    }
}
