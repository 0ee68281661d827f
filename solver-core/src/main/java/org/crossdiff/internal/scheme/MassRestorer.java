package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;
import static org.crossdiff.internal.problem.Stoichiometry.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Swap;

/**
 * Gives back the mass that an inexact solve loses. The factor 1 + a_i - Σ a_j u_j on each u_i keeps signs, zeros and
 * sums, and changes the masses by C a, where C is the covariance of the species. Only what reactions conserve is restored.
 */
final class MassRestorer {
    /** Keeps every factor positive. */
    private static final double LARGEST_TILT = 0.3;

    static final double ROUNDING = 1e-15;

    private final List<double[]> conserved;

    MassRestorer(Stoichiometry stoichiometry) {
        conserved = stoichiometry.conserved;
    }

    /** Returns the a that brings the masses to the target. */
    double[] tilt(Moments moments, double[] target) {
        double[] mass = moments.mass();
        double[] lost = lost(mass, target);
        double[] tilt = new double[mass.length];
        // Directions conjugate in C solve the system one at a time, and show which ones no mixed cell can move.
        List<double[][]> done = new ArrayList<>();
        for (double[] start : conserved) {
            double[] direction = start.clone();
            for (double[][] earlier : done) {
                addMultiple(direction, -dot(direction, earlier[1]) / dot(earlier[0], earlier[1]), earlier[0]);
            }
            double[] response = new double[mass.length];
            double size = 0;
            double amount = 0;
            for (int i = 0; i < mass.length; i++) {
                response[i] = mass[i] * direction[i] - dot(moments.products()[i], direction);
                size += mass[i] * direction[i] * direction[i];
                amount += Math.max(mass[i], target[i]) * Math.abs(start[i]);
            }
            double stiffness = dot(direction, response);
            if (stiffness > 100 * ROUNDING * size) {
                done.add(new double[][] {direction, response});
                // Each amount is judged by its own size: the round-off of a large one can move a trace by far more.
                double miss = dot(start, lost);
                double step = Math.abs(miss) > ROUNDING * amount ? miss / stiffness : 0;
                addMultiple(tilt, step, direction);
                addMultiple(lost, -step, response);
            }
        }
        for (int i = 0; i < tilt.length; i++) {
            tilt[i] = Math.max(-LARGEST_TILT, Math.min(LARGEST_TILT, tilt[i]));
        }
        return tilt;
    }

    /** Restores what a tilt cannot, as in a small pore that lacks a species or whose cells have hardly mixed. */
    Swap swap(double[] mass, double[] target, double volume) {
        int last = mass.length;
        double[] lost = lost(mass, target);
        double[] gain = new double[last + 1];
        conserved.forEach(direction -> addMultiple(gain, dot(direction, lost), direction));
        double net = Arrays.stream(gain).sum();
        gain[last] = net > 0 && net <= ROUNDING * volume ? 0 : -net;
        double wanted = Arrays.stream(gain).filter(amount -> amount > 0).sum();
        double freed = -Arrays.stream(gain).filter(amount -> amount < 0).sum();
        Swap swap = new Swap(new double[last + 1], new double[last + 1], new double[last + 1]);
        for (int i = 0; i <= last; i++) {
            double held = i < last ? mass[i] : volume - Arrays.stream(mass).sum();
            if (gain[i] < 0) {
                swap.taken()[i] = held > -gain[i] ? -gain[i] / held : 1;
            } else if (gain[i] > 0) {
                swap.given()[i] = gain[i] / wanted;
                swap.added()[i] = gain[i] * Math.max(0, 1 - freed / wanted) / volume;
            }
        }
        return swap;
    }

    /** The same for the dusty gas, whose species need make no room for each other. */
    Swap topUp(double[] mass, double[] target, double volume) {
        double[] lost = lost(mass, target);
        double[] gain = new double[mass.length];
        conserved.forEach(direction -> addMultiple(gain, dot(direction, lost), direction));
        Swap swap = new Swap(new double[gain.length], new double[gain.length], new double[gain.length]);
        Arrays.setAll(swap.taken(), i -> gain[i] < 0 ? Math.min(1, -gain[i] / mass[i]) : 0);
        Arrays.setAll(swap.added(), i -> Math.max(0, gain[i]) / volume);
        return swap;
    }

    /** Returns the largest miss of a conserved amount, relative to its terms before or after the reactions. */
    double drift(double[] mass, double[] target) {
        double[] lost = lost(mass, target);
        double most = 0;
        for (double[] direction : conserved) {
            double size = Double.MIN_NORMAL / ROUNDING;
            for (int i = 0; i < direction.length; i++) {
                size += Math.max(mass[i], target[i]) * Math.abs(direction[i]);
            }
            most = Math.max(most, Math.abs(dot(direction, lost)) / size);
        }
        return most;
    }

    private static double[] lost(double[] mass, double[] target) {
        double[] lost = target.clone();
        for (int i = 0; i < lost.length; i++) {
            lost[i] -= mass[i];
        }
        return lost;
    }
}
