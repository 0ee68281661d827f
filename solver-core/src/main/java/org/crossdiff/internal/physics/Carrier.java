package org.crossdiff.internal.physics;

import java.util.Arrays;
import org.crossdiff.internal.formula.Expr;

/** Which law gives the mixture's velocity, and how many traits each face has for it. Equal carriers trace alike. */
public record Carrier(Kind kind, int traits) {
    public static final Carrier NONE = new Carrier(Kind.NONE, 0);

    /** The traits of a dusty gas whose pores vary; see {@link PoreSeries}. */
    public static final int PORE_TRAITS = 4;

    /** Those before the wall frictions, among {@link NetFlow#numbers}. */
    private static final int SHARED_NUMBERS = 4;

    public enum Kind {
        NONE,
        /** A face's one trait is its volume flow over its transmissibility. */
        GIVEN,
        /** The pressure is counted so that its fall is the drift. Where the permeability varies, a trait is a factor on that. */
        STEFAN,
        /** The state holds concentrations, and the pressure less 1, all over those of the reference. */
        DUSTY
    }

    /** One side of a face. */
    public record Side(Expr[] u, Expr pressure) {}

    /**
     * The flow on a face, in the units of {@link FaceLaw}.
     *
     * @param drift V d c*
     * @param friction the greatest that a species can meet
     * @param own by species, the friction that it meets whatever the others do
     */
    public record Motion(Expr drift, Expr friction, Expr[] own) {
        public Convection convection() {
            return Convection.of(drift, friction);
        }
    }

    public boolean flows() {
        return kind != Kind.NONE;
    }

    public boolean hasPressure() {
        return kind == Kind.STEFAN || kind == Kind.DUSTY;
    }

    public boolean isCompressible() {
        return kind == Kind.DUSTY;
    }

    /** Returns how many {@link NetFlow#numbers} there are. */
    public int numbers(int species) {
        return !flows() ? 0 : SHARED_NUMBERS + (isCompressible() ? species : 0);
    }

    /** Returns the sum of the u at a pressure. */
    public Expr total(Expr pressure) {
        return isCompressible() ? pressure.plus(1) : pressure.constant(1);
    }

    /** The mixture must flow. */
    public Motion between(Side a, Side b, Expr[] numbers, Expr[] traits) {
        Expr pairFriction = numbers[0];
        Expr mobility = numbers[1];
        Expr fall = a.pressure.minus(b.pressure);
        if (!isCompressible()) {
            Expr drift =
                    kind == Kind.GIVEN ? mobility.times(traits[0]) : traits.length == 0 ? fall : traits[0].times(fall);
            return new Motion(drift.rounded(), pairFriction, Expr.each(a.u.length, i -> fall.constant(1)));
        }
        Expr base = numbers[2];
        Expr[] wall = Arrays.copyOfRange(numbers, SHARED_NUMBERS, numbers.length);
        Expr tightness = traits.length == 0 ? fall.constant(1) : traits[0];
        if (traits.length > 0) {
            mobility = PoreSeries.mobility(
                    traits, Expr.dot(wall, a.u).plus(Expr.dot(wall, b.u)).times(0.5));
        }
        Expr friction = base.plus(tightness.times(numbers[3])).plus(pairFriction.times(meanTotal(a, b)));
        return new Motion(
                mobility.times(fall).rounded(),
                friction,
                Expr.each(wall.length, i -> base.plus(tightness.times(wall[i]))));
    }

    /** Returns the total flux of each species but the last, and then that of all together. */
    public Expr[] withConvection(Expr[] diffusion, Motion motion, Side a, Side b) {
        Convection convection = motion.convection();
        Expr all = carriedInAll(motion, convection, a, b)
                .plus(isCompressible() ? Expr.sum(diffusion) : motion.drift.constant(0));
        return Expr.each(
                diffusion.length,
                i -> i == diffusion.length - 1 ? all : diffusion[i].plus(convection.carried(a.u[i], b.u[i])));
    }

    public Expr carriedInAll(Motion motion, Convection convection, Side a, Side b) {
        return isCompressible() ? convection.carried(total(a.pressure), total(b.pressure)) : motion.drift;
    }

    /**
     * Returns what leaves side a, over its u, if nothing diffuses: every species then leaves in proportion. The pair frictions
     * drop out of the sum of the species' laws, which leaves the viscous flow and that of Knudsen.
     */
    public Expr outflow(Side a, Expr pressure, Expr[] numbers, Expr[] traits) {
        Side b = new Side(a.u, pressure);
        Motion motion = between(a, b, numbers, traits);
        if (!isCompressible()) {
            return motion.drift;
        }
        return motion.drift
                .times(meanTotal(a, b))
                .over(total(a.pressure))
                .plus(a.pressure.minus(pressure).over(Expr.dot(motion.own, a.u)));
    }

    /** Returns the motion in which a cell passes some total fluxes. The drift is in their unit. */
    public Motion carrying(Expr[] fluxes, Side cell, Expr[] numbers, Expr[] traits) {
        Expr one = cell.pressure.constant(1);
        if (!isCompressible()) {
            return new Motion(flows() ? Expr.sum(fluxes) : one.constant(0), one, Expr.each(fluxes.length, i -> one));
        }
        Motion perFall = between(
                new Side(cell.u, cell.pressure.plus(0.5)), new Side(cell.u, cell.pressure.plus(-0.5)), numbers, traits);
        Expr viscous = perFall.drift
                .times(Expr.dot(perFall.own, fluxes))
                .over(perFall.drift.times(Expr.dot(perFall.own, cell.u)).plus(1));
        return new Motion(viscous, perFall.friction, perFall.own);
    }

    private Expr meanTotal(Side a, Side b) {
        return total(a.pressure.plus(b.pressure).times(0.5));
    }

    // Written out because the generated methods take tens of milliseconds to link at start-up.
    @Override
    public boolean equals(Object other) {
        return other instanceof Carrier carrier && kind == carrier.kind && traits == carrier.traits;
    }

    @Override
    public int hashCode() {
        return 31 * traits + kind.hashCode();
    }
}
