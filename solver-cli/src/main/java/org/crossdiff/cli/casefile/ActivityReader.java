package org.crossdiff.cli.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.Activity;

/** Reads {@code [activity]}. */
final class ActivityReader {
    static final List<String> MODELS = List.of("nrtl", "wilson");

    private ActivityReader() {}

    static Activity read(Setting table, List<String> species) {
        table.allow("model", "alpha", "tau", "lambda", "excess");
        table.exclusive("excess", "model", "alpha", "tau", "lambda");
        Setting excess = table.find("excess");
        if (excess != null) {
            return new Activity.Excess(StateFormula.of(excess.law(), excess.label()));
        }
        boolean isNrtl = table.require("model", "choose one of " + MODELS + ", or give excess as a formula")
                        .choice(MODELS)
                == 0;
        for (String key : isNrtl ? List.of("lambda") : List.of("alpha", "tau")) {
            if (table.has(key)) {
                throw table.require(key, "").fault("this model has no use for it; remove it, or choose another model");
            }
        }
        if (!isNrtl) {
            return Activity.wilson(pairs(table.section("lambda"), species, 1, Setting::positive));
        }
        double[][] tau = pairs(table.section("tau"), species, 0, Setting::number);
        return Activity.nrtl(
                tau,
                alphas(
                        table.require("alpha", "give one number, which is often 0.3, or one for each pair"),
                        tau,
                        species));
    }

    /** A pair that is given in one order holds for both. */
    private static double[][] alphas(Setting given, double[][] tau, List<String> species) {
        boolean byPair = given.shape() == Setting.Shape.TABLE;
        double[][] alpha =
                byPair ? pairs(given, species, Double.NaN, Setting::number) : filled(species.size(), given.number());
        for (int i = 0; i < alpha.length; i++) {
            for (int j = 0; j < alpha.length; j++) {
                alpha[i][j] = Double.isNaN(alpha[i][j]) ? alpha[j][i] : alpha[i][j];
                if (Double.isNaN(alpha[i][j]) && (tau[i][j] != 0 || tau[j][i] != 0)) {
                    throw given.fault("the pair " + Setting.spell(species.get(i)) + "." + Setting.spell(species.get(j))
                            + " has a tau but no alpha; give it one");
                }
                alpha[i][j] = Double.isNaN(alpha[i][j]) ? 0 : alpha[i][j];
            }
        }
        return alpha;
    }

    private static double[][] pairs(
            Setting table, List<String> species, double absent, ToDoubleFunction<Setting> reader) {
        double[][] values = filled(species.size(), absent);
        table.allow(species).members().forEach((first, row) -> {
            if (row.shape() != Setting.Shape.TABLE) {
                throw row.fault("name both species of the pair, in their order");
            }
            row.allow(species).members().forEach((second, value) -> {
                if (first.equals(second)) {
                    throw value.fault("a pair needs two different species; remove this");
                }
                values[species.indexOf(first)][species.indexOf(second)] = reader.applyAsDouble(value);
            });
        });
        return values;
    }

    private static double[][] filled(int size, double value) {
        double[][] values = new double[size][size];
        Arrays.stream(values).forEach(row -> Arrays.fill(row, value));
        return values;
    }
}
