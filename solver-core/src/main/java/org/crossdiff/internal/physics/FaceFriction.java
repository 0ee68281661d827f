package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;

/**
 * The frictions on one face, over the mixture's c*, split as the {@link FaceLaw} takes them. Where they vary, the face's own least takes
 * the place of c*; the dusty gas needs no split.
 */
public record FaceFriction(Expr least, Expr[][] excess, Expr greatest) {
    /** Takes each pair's excess over the mixture's c*, or in the dusty gas its whole friction. */
    public static FaceFriction split(Expr[][] pairs, boolean isDusty) {
        Expr low = pairs[1][0];
        Expr high = low;
        for (int i = 2; i < pairs.length; i++) {
            for (int k = 0; k < i; k++) {
                low = low.apply(Op.LESSER, pairs[i][k]);
                high = high.apply(Op.GREATER, pairs[i][k]);
            }
        }
        if (isDusty) {
            return new FaceFriction(low.constant(1), pairs, high);
        }
        Expr shift = low;
        Expr[][] excess = new Expr[pairs.length][pairs.length];
        for (int i = 0; i < pairs.length; i++) {
            for (int k = 0; k <= i; k++) {
                excess[i][k] = i == k || pairs.length == 2 ? shift.constant(0) : pairs[i][k].minus(shift);
                excess[k][i] = excess[i][k];
            }
        }
        return new FaceFriction(low.plus(1), excess, high.plus(1));
    }
}
