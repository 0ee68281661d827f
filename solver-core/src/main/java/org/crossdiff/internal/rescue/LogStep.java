package org.crossdiff.internal.rescue;

/**
 * Turns Newton's relative change δ of a fraction into a change s of its logarithm.
 *
 * <p>A cell's equation depends on its own fraction directly, as e^s, and through the logarithmic means with its
 * neighbours. A gap g below the greatest of them, that mean goes as 1/(g + 2 - s). So s is chosen to give both terms
 * together the change that the linear model gave them: p (e^s - 1) + (1 - p) s/(1 - s/(g + 2)) = δ, where p is the direct
 * share of the diagonal. A fraction can then go from e^-1000 to e^-500 in one step, and never turns negative.
 */
final class LogStep {
    private static final double VANISHING = 0.03;
    private static final double LOG_TEN = 2.3;

    private LogStep() {}

    /** A fall is limited to a factor of 10, or to doubling {@code reach}, which is the gap plus 2. */
    static double of(double change, double direct, double reach) {
        if (Math.abs(change) < 1e-3) {
            return change - change * change * (direct * (0.5 - change / 3) + (1 - direct) / reach);
        }
        double limit = Math.max(LOG_TEN, reach);
        if (direct > 0.999) {
            // A change near -1 says that the fraction is that much too large, whichever side of zero it lands on.
            boolean vanishes = Math.abs(1 + change) < VANISHING;
            return vanishes ? Logs.log(Math.abs(1 + change) + 1e-16) : Math.max(-limit, Logs.log(1 + change));
        }
        return Math.max(-limit, solve(change, direct, reach, limit));
    }

    /** The left side is convex, so Newton's method descends to the root from a bound above it. */
    private static double solve(double change, double direct, double reach, double limit) {
        double indirect = 1 - direct;
        double step = change < 0
                ? 0
                : Math.min(Logs.log(1 + change / (direct + 1e-300)), (1 - 1e-9) / (indirect / change + 1 / reach));
        for (int round = 0; round < 8 && step > -limit; round++) {
            double grown = direct * Logs.exp(Math.min(step, 700));
            double mean = 1 / (1 - step / reach);
            double move = (grown - direct + indirect * step * mean - change) / (grown + indirect * mean * mean);
            if (move < 1e-6 * Math.abs(step)) {
                break;
            }
            step -= move;
        }
        return step;
    }
}
