package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;

/**
 * The dusty gas across two half cells in series, whose pores differ. Each half h has the share f_h of the wall's
 * resistance, and g_h, its mobility times its tightness. The viscous flow carries the share g_h s/(1 + g_h s) of what passes
 * it, where s is the wall friction of the mixture. Adding the halves' laws gives that of one face with their mean tightness
 * and the mobility (A + G s)/(1 + C s). That keeps the second order, which a mean of the mobilities would lose.
 */
public final class PoreSeries {
    private PoreSeries() {}

    /**
     * One half.
     *
     * @param share its part of the face's resistance to diffusion
     * @param tightness the reference diameter over that of its pores
     */
    public record Half(double share, double tightness, double mobility) {}

    /** Writes the mean tightness, A, G and C. */
    public static void traits(Half near, Half far, double[] into) {
        double tightness = near.share * near.tightness + far.share * far.tightness;
        double fNear = near.share * near.tightness / tightness;
        double fFar = far.share * far.tightness / tightness;
        double gNear = near.mobility * near.tightness;
        double gFar = far.mobility * far.tightness;
        into[0] = tightness;
        into[1] = (fNear * gNear + fFar * gFar) / tightness;
        into[2] = gNear * gFar / tightness;
        into[3] = fNear * gFar + fFar * gNear;
    }

    static Expr mobility(Expr[] traits, Expr s) {
        return traits[1].plus(traits[2].times(s)).over(traits[3].times(s).plus(1));
    }
}
