package org.crossdiff.internal.rescue;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.LawRows;
import org.crossdiff.internal.problem.Unknowns;

/** The speeds of the reactions in one cell, as amounts per time, however far out of range. One thread's scratch space for one iterate. */
final class Kinetics {
    /**
     * Opposed reactions that outrun storage and transport by e^23 = 1e10 are in equilibrium to about that many digits.
     * Any faster, and their derivatives would round away all the others, so both are slowed to this alike.
     */
    private static final double LOG_EQUILIBRIUM = 23;

    final MassAction[] reactions;

    private final Stage stage;
    private final TiledNetwork mesh;
    private final double[] logs;
    private final int n;
    /** The first reaction that runs along the same line in composition, either way. */
    private final int[] line;

    private final boolean[] backward;
    private final double[] logSpeed;
    private final double[] mantissa;
    private final int[] exponent;

    /** By reaction, its law's value and then its slope by each log u, over the greatest of these; 1 and zeros without a law. */
    private final double[][] shape;

    private final Unknowns unknowns;
    private final LawRows laws;
    private final double[][] state;
    private final double[][] table;
    private int evaluated = -1;

    Kinetics(Stage stage, TiledNetwork mesh, Iterate iterate) {
        unknowns = iterate.unknowns;
        this.stage = stage;
        this.mesh = mesh;
        this.logs = iterate.logs;
        this.n = stage.species;
        this.reactions = stage.step.reactions().toArray(new MassAction[0]);
        this.line = new int[reactions.length];
        this.backward = new boolean[reactions.length];
        this.logSpeed = new double[reactions.length];
        this.mantissa = new double[reactions.length];
        this.exponent = new int[reactions.length];
        shape = new double[reactions.length][n + 1];
        laws = LawRows.of(stage.step.reactions(), unknowns, Kernels.scalar());
        state = Aligned.doubles(n, 1);
        table = Aligned.doubles(MassAction.rates(stage.step.reactions()).length, 1);
        for (int r = 0; r < reactions.length; r++) {
            shape[r][0] = 1;
            while (!isMultiple(r, line[r], 1) && !isMultiple(r, line[r], -1)) {
                line[r]++;
            }
            backward[r] = !isMultiple(r, line[r], 1);
        }
    }

    private boolean isMultiple(int first, int second, int sign) {
        for (int i = 0; i < n; i++) {
            if (reactions[first].change()[i] != sign * reactions[second].change()[i]) {
                return false;
            }
        }
        return true;
    }

    void evaluate(int cell) {
        if (reactions.length > 0 && cell != evaluated) {
            evaluateSpeeds(cell);
            evaluated = cell;
        }
    }

    private void evaluateSpeeds(int cell) {
        boolean hasLaws = laws.rows.length > 0 && evaluateLaws(cell);
        // A point has no volume, and its rate constants are those of its whole face.
        double logVolume =
                mesh.network.volume()[cell] > 0 ? Logs.log(mesh.network.volume()[cell]) : 0;
        for (int r = 0, law = 0; r < reactions.length; r++) {
            double logRate = Math.min(stage.logRateCap, Logs.log(reactions[r].rate()[cell]));
            logSpeed[r] = reactions[r].logSpeed(logRate, logs, cell * stage.rows) + logVolume;
            if (hasLaws && reactions[r].law() != null) {
                logSpeed[r] += Logs.log(findShape(law++ * LawRows.width(unknowns), shape[r]));
            }
        }
        for (int r = 0; r < reactions.length; r++) {
            if (backward[r]) {
                slowEquilibrium(cell, r);
            }
        }
        for (int r = 0; r < reactions.length; r++) {
            exponent[r] = Logs.exponent(logSpeed[r]);
            mantissa[r] = Logs.visible(logSpeed[r], exponent[r]);
        }
    }

    /** Returns false if none acts in the cell. */
    private boolean evaluateLaws(int cell) {
        boolean acts = false;
        int row = reactions.length;
        for (MassAction reaction : reactions) {
            acts |= reaction.law() != null && reaction.rate()[cell] > 0;
            for (double[] coefficient : reaction.coefficients()) {
                Aligned.set(table[row++], 0, coefficient[cell]);
            }
        }
        if (acts) {
            for (int i = 0; i < n; i++) {
                Aligned.set(state[i], 0, Logs.exp(logs[cell * stage.rows + i]));
            }
            laws.compute(state, 0, table, 0, 1);
            laws.differentiate();
        }
        return acts;
    }

    /** Returns the size that the shape is relative to. Fractions that sum to 1 are taken to move against the most plentiful. */
    private double findShape(int first, double[] into) {
        int plentiful = 0;
        for (int j = 1; j < n; j++) {
            plentiful = Aligned.get(state[j], 0) > Aligned.get(state[plentiful], 0) ? j : plentiful;
        }
        double base = unknowns.isCompressible() ? 0 : lawSlope(first, plentiful);
        double size = 0;
        for (int k = 0; k <= n; k++) {
            into[k] = k == 0
                    ? Aligned.get(laws.rows[first], 0)
                    : Aligned.get(state[k - 1], 0) * (lawSlope(first, k - 1) - base);
            size = Math.max(size, Math.abs(into[k]));
        }
        for (int k = 0; k <= n && size > 0; k++) {
            into[k] /= size;
        }
        return size;
    }

    private double lawSlope(int first, int species) {
        return species < unknowns.conserved() ? Aligned.get(laws.rows[first + 1 + species], 0) : 0;
    }

    private void slowEquilibrium(int cell, int reverse) {
        int forward = line[reverse];
        double held = Math.max(scarcest(cell, forward), scarcest(cell, reverse));
        double enough = LOG_EQUILIBRIUM - stage.logSlowing + Logs.log(mesh.capacity(cell, stage)) + held;
        double excess = Math.min(logSpeed[forward], logSpeed[reverse]) - enough;
        if (excess > 0 && held > Logs.ZERO) {
            for (int r = 0; r < reactions.length; r++) {
                logSpeed[r] -= line[r] == forward ? excess : 0;
            }
        }
    }

    /** The least logarithm among the species that a reaction uses up. */
    private double scarcest(int cell, int r) {
        double least = 0;
        for (int i = 0; i < n; i++) {
            least = reactions[r].change()[i] < 0 ? Math.min(least, logs[cell * stage.rows + i]) : least;
        }
        return least;
    }

    /** The power of two nearest a reaction's speed. */
    int exponent(int r) {
        return exponent[r];
    }

    /** A reaction's speed divided by 2 to the given power. */
    double speedOver(int r, int power) {
        return shape[r][0] * Logs.scale(mantissa[r], exponent[r] - power);
    }

    /** Its derivative by one log u, likewise. */
    double slopeOver(int r, int species, int power) {
        return (shape[r][0] * reactions[r].order()[species] + shape[r][1 + species])
                * Logs.scale(mantissa[r], exponent[r] - power);
    }
}
