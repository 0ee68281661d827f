package org.crossdiff.internal.problem;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.model.Mixture;

/**
 * The extremes of a mixture's frictions over its pairs and, as far as a sample shows, over all compositions.
 *
 * @param greatest by pair, in the mixture's order
 * @param mayFail whether a law is invalid at some composition
 */
public record FrictionRange(double least, double most, double[][] greatest, boolean mayFail) {
    private static final int SAMPLES = 128;

    public static FrictionRange of(Mixture mixture) {
        int species = mixture.species().size();
        double[][] greatest = new double[species][species];
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (int i = 0; i < species; i++) {
            for (int j = 0; j < i; j++) {
                greatest[i][j] = mixture.friction(i, j);
                greatest[j][i] = greatest[i][j];
                range.accept(greatest[i][j]);
            }
        }
        boolean mayFail = false;
        for (double[] sample : mixture.pairLaws().isEmpty() ? List.<double[]>of() : Compositions.of(species, SAMPLES)) {
            for (Mixture.PairLaw pair : mixture.pairLaws()) {
                double friction = pair.friction(sample);
                if (friction > 0 && Double.isFinite(friction)) {
                    range.accept(friction);
                    greatest[pair.first()][pair.second()] = Math.max(friction, greatest[pair.first()][pair.second()]);
                    greatest[pair.second()][pair.first()] = greatest[pair.first()][pair.second()];
                } else {
                    mayFail = true;
                }
            }
        }
        return new FrictionRange(range.getMin(), range.getMax(), greatest, mayFail);
    }
}
