package org.crossdiff.cli.casefile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.model.Field;

/** Reads a table with a number or a formula for each species, of which one may be "rest". */
final class Fractions {
    private Fractions() {}

    /** Returns every species but the one that takes the rest. */
    static Map<String, Field> read(Setting table, List<String> species, Context context, int dimension) {
        table.allow(species);
        String rest = rest(table);
        Map<String, Field> fields = new LinkedHashMap<>();
        for (String name : species) {
            Setting value = table.require(name, "give every species a number, a formula, or (one of them) \"rest\"");
            if (!name.equals(rest)) {
                Formula formula = context.formula(value, dimension);
                requireInRange(value, formula, 1, "a fraction from 0 to 1");
                fields.put(name, formula);
            }
        }
        return fields;
    }

    /** Returns the species that is "rest", or an empty name. */
    static String rest(Setting table) {
        String rest = "";
        for (Map.Entry<String, Setting> member : table.members().entrySet()) {
            if (member.getValue().is("rest")) {
                if (!rest.isEmpty()) {
                    throw member.getValue().fault(rest + " is \"rest\" already; only one species can be");
                }
                rest = member.getKey();
            }
        }
        return rest;
    }

    /** Refuses a constant that is negative or too large. The library checks formulas where it evaluates them. */
    static void requireInRange(Setting setting, Formula formula, double most, String wanted) {
        double value = formula.at(0, 0, 0, 0);
        if (formula.axes() == 0 && !formula.variesInTime() && !(value > -1e-15 && value <= most + 1e-15)) {
            String problem = value < 0 ? "negative" : value > most ? "too large" : "undefined";
            throw setting.fault("the value " + value + " is " + problem + "; give " + wanted);
        }
    }
}
