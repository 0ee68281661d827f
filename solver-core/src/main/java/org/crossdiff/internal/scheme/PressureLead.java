package org.crossdiff.internal.scheme;

import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.problem.Unknowns;

/**
 * Lets the pressure go first. Where it is far off, so is the velocity that the species' equations are linearised about, and
 * their part of a correction is worthless.
 */
final class PressureLead {
    /** In its unit: a change of the pressure that leads in a first correction, and one that leads in any. */
    private static final double FIRST = 0.3;

    private static final double LATER = 4;

    private final Unknowns unknowns;
    private final double[] volume;
    private final CellPass pass;

    PressureLead(Setup setup) {
        unknowns = setup.unknowns();
        volume = setup.domain().layout().volume;
        pass = new CellPass(setup.workers(), setup.domain().layout(), 0, 1);
    }

    boolean leads(float[][] correction, boolean isFirst) {
        float[] change = correction[unknowns.balanced()];
        return largest(at -> Aligned.get(change, at)) > (isFirst ? FIRST : LATER);
    }

    /** Overwrites the species' part of a correction so that it keeps the fractions, and returns it. */
    Shift alone(float[][] correction, Equations equations, double[][] u) {
        double[] units = equations.units();
        pass.run((from, count, scratch) -> {
            for (int at = from; at < from + count; at++) {
                double swelling = unknowns.isCompressible()
                        ? units[unknowns.pressure()]
                                * Aligned.get(correction[unknowns.balanced()], at)
                                / unknowns.total(u, at)
                        : 0;
                for (int i = 0; i < unknowns.balanced(); i++) {
                    Aligned.set(correction[i], at, (float) (swelling * Aligned.get(u[i], at) / units[i]));
                }
            }
        });
        return Shift.of(correction, equations);
    }

    /** Returns the equations with the pressure's unit raised to that of a state. */
    Equations inUnitOf(double[][] u, Equations equations) {
        double[] units = equations.units().clone();
        double[] pressure = u[unknowns.pressure()];
        units[unknowns.pressure()] =
                Math.max(units[unknowns.pressure()], unknowns.pressureUnit(largest(at -> Aligned.get(pressure, at))));
        return equations.withUnits(units);
    }

    private double largest(IntToDoubleFunction field) {
        pass.run((from, count, scratch) -> {
            double most = Aligned.get(scratch.ranges[0][1], 0);
            for (int at = from; at < from + count; at++) {
                most = Aligned.get(volume, at) > 0 ? Math.max(most, Math.abs(field.applyAsDouble(at))) : most;
            }
            Aligned.set(scratch.ranges[0][1], 0, most);
        });
        return pass.most(0);
    }
}
