package org.crossdiff.simulation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.FormulaException;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;

/** Reads formulas, in the notation of case files. */
public final class Formulas {
    private Formulas() {}

    /**
     * Returns a formula in the fractions of a mixture's species, in x, y, z and t, and in some parameters.
     *
     * @throws InvalidInputException if it cannot be read
     */
    public static Law law(String text, List<String> species, Map<String, Double> parameters) {
        Map<String, Formula> given = new HashMap<>();
        parameters.forEach((name, value) -> {
            if (species.contains(name) || Formula.names().contains(name)) {
                throw new InvalidInputException(
                        "parameters." + name,
                        "the name is taken by a species or by formulas themselves; choose another");
            }
            given.put(name, Formula.constant(value));
        });
        try {
            return StateFormula.of(Formula.parse(text, given::get, species), "the formula \"" + text + "\"");
        } catch (FormulaException fault) {
            throw new InvalidInputException("formula", String.valueOf(fault.getMessage()));
        }
    }
}
