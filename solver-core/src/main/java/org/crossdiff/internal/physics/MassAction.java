package org.crossdiff.internal.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.jspecify.annotations.Nullable;

/**
 * A one-way reaction by species index. It makes {@code change[i]} times its speed of species i per volume and time.
 * {@code rate} holds its rate constant in each cell, which any law multiplies.
 *
 * <p>On a boundary it acts per area, face by face. A flux that follows a law is such a reaction too, of order 0 and of either sign.
 *
 * @param coefficients those of the law, as {@code [coefficient][cell]}
 */
public record MassAction(
        int[] order, int[] change, double[] rate, @Nullable StateLaw law, double[][] coefficients) {
    public MassAction(int[] order, int[] change, double[] rate) {
        this(order, change, rate, null, new double[0][]);
    }

    public boolean isFlux() {
        return law != null && law.kind == StateLaw.Kind.FLUX;
    }

    /** Returns the speed at one state over {@link #rate}, given the law's coefficients there. */
    public double speedOverRate(double[] u, double[] given) {
        double value = law == null ? 1 : law.at(u, given);
        double speed = law == null ? 1 : law.admits(value) ? value / law.unit() : 0;
        for (int j = 0; j < order.length; j++) {
            speed *= StrictMath.pow(u[j], order[j]);
        }
        return speed;
    }

    /** Returns the law's coefficients in one of the {@link Aligned} rows' places. */
    public double[] coefficientsAt(int place) {
        return Aligned.column(coefficients, place);
    }

    /** Returns k Π u_j^order_j. */
    public Expr speed(Expr k, Expr[] u) {
        Expr speed = k;
        for (int j = 0; j < order.length; j++) {
            for (int power = 0; power < order[j]; power++) {
                speed = speed.times(u[j]);
            }
        }
        return speed;
    }

    /** Returns the speed's logarithm, for where the speed is out of range; the log u lie from {@code at} on. */
    public double logSpeed(double logK, double[] logU, int at) {
        double sum = logK;
        for (int j = 0; j < order.length; j++) {
            sum += order[j] * logU[at + j];
        }
        return sum;
    }

    /** Returns all that tells apart the expressions of some reactions. */
    public static List<List<Integer>> forms(List<MassAction> reactions) {
        List<List<Integer>> forms = new ArrayList<>();
        for (MassAction reaction : reactions) {
            List<Integer> form = new ArrayList<>();
            for (int j = 0; j < reaction.order.length; j++) {
                form.add(reaction.order[j]);
                form.add(reaction.change[j]);
            }
            if (reaction.law != null) {
                form.add(-1);
            }
            forms.add(form);
        }
        return forms;
    }

    /** Returns the reactions' rate constants as rows, followed by all their laws' coefficients. */
    public static double[][] rates(List<MassAction> reactions) {
        return Stream.concat(
                        reactions.stream().map(MassAction::rate),
                        reactions.stream().flatMap(reaction -> Arrays.stream(reaction.coefficients)))
                .toArray(double[][]::new);
    }

    public static List<StateLaw> laws(List<MassAction> reactions) {
        return reactions.stream().map(MassAction::law).filter(Objects::nonNull).toList();
    }

    /** Returns the moles that it makes in all. */
    public int netChange() {
        return Arrays.stream(change).sum();
    }
}
