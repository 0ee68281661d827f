package org.crossdiff.internal.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;

/**
 * A one-way reaction by species index. It makes {@code change[i]} times its speed of species i per volume and time.
 * {@code rate} holds its rate constant in each cell.
 */
public record MassAction(int[] order, int[] change, double[] rate) {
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
            forms.add(form);
        }
        return forms;
    }

    /** Returns the reactions' rate constants as rows. */
    public static double[][] rates(List<MassAction> reactions) {
        double[][] rates = new double[reactions.size()][];
        Arrays.setAll(rates, r -> reactions.get(r).rate);
        return rates;
    }

    /** Returns the moles that it makes in all. */
    public int netChange() {
        return Arrays.stream(change).sum();
    }
}
