package org.crossdiff.internal.physics;

import java.util.List;
import org.crossdiff.internal.formula.Exponential;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;

/**
 * What a velocity V carries across a face from side a to side b: V (u_a + θ (u_b - u_a)), with θ = 1/P - 1/(e^P - 1) at the
 * cell Péclet number P. That is central where diffusion rules, and upwind where it does not. With the greatest friction in
 * P, no species loses more to its downwind value than diffusion brings back.
 *
 * @param forward the factor on u_a
 * @param backward minus the factor on u_b
 */
public record Convection(Expr forward, Expr backward) {
    private static final double NEAR = 0.25;

    /** Beyond this the downwind value would count for less than rounding, which could then drain an empty cell. */
    private static final double MOST_EXPONENT = 32;

    /** Takes the drift V d c*, and the greatest friction over c*. */
    public static Convection of(Expr drift, Expr friction) {
        Expr peclet = drift.times(friction).rounded();
        Expr held = peclet.held();
        Expr along = held.ifPositive(held, held.constant(0));
        Expr against = along.minus(held);
        Expr fall = bernoulliLessOne(along.plus(against));
        Expr backward = fall.plus(against);
        Expr slope = new Gradient(backward).by(held);
        Expr perFriction = friction.reciprocal();
        return new Convection(
                fall.plus(along)
                        .withSlopes(() -> List.of(new Slope(peclet, slope.plus(1))))
                        .times(perFriction)
                        .rounded(),
                backward.withSlopes(() -> List.of(new Slope(peclet, slope)))
                        .times(perFriction)
                        .rounded());
    }

    public Expr carried(Expr a, Expr b) {
        return forward.times(a).minus(backward.times(b));
    }

    /** Returns x/(e^x - 1) - 1, for x of 0 or more. */
    private static Expr bernoulliLessOne(Expr x) {
        Expr small = x.apply(Op.LESSER, x.constant(NEAR));
        Expr large = x.apply(Op.GREATER, x.constant(NEAR)).apply(Op.LESSER, x.constant(MOST_EXPONENT));
        Expr series = small.squared()
                .polynomial(1. / 12, -1. / 720, 1. / 30240, -1. / 1209600, 1. / 47900160, -691. / 1307674368000.);
        return x.plus(-NEAR)
                .ifPositive(
                        large.over(Exponential.of(large).plus(-1)).plus(-1),
                        small.times(small.times(series).plus(-0.5)));
    }
}
