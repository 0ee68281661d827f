package org.crossdiff.internal.rescue;

import org.crossdiff.internal.physics.MassAction;

/** The speeds of the reactions in one cell, as amounts per time, however far out of range. One thread's scratch space. */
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

    Kinetics(Stage stage, TiledNetwork mesh, double[] logs) {
        this.stage = stage;
        this.mesh = mesh;
        this.logs = logs;
        this.n = stage.species;
        this.reactions = stage.step.reactions().toArray(new MassAction[0]);
        this.line = new int[reactions.length];
        this.backward = new boolean[reactions.length];
        this.logSpeed = new double[reactions.length];
        this.mantissa = new double[reactions.length];
        this.exponent = new int[reactions.length];
        for (int r = 0; r < reactions.length; r++) {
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
        for (int r = 0; r < reactions.length; r++) {
            double logRate = Math.min(stage.logRateCap, Logs.log(reactions[r].rate()[cell]));
            logSpeed[r] = reactions[r].logSpeed(logRate, logs, cell * stage.rows)
                    + Logs.log(mesh.network.volume()[cell]);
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
        return Logs.scale(mantissa[r], exponent[r] - power);
    }
}
