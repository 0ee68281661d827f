package org.crossdiff.model;

import java.util.Map;

/**
 * A one-way mass-action reaction. It proceeds, per volume, at {@code rate} times the product of the reactants'
 * fractions, each raised to its coefficient. A reversible reaction is this one and {@link #reversed}.
 *
 * @param reactants moles consumed, by species name
 * @param products moles made, by species name; as many in all as are consumed
 * @param rate the rate constant, not negative
 */
public record Reaction(Map<String, Integer> reactants, Map<String, Integer> products, Field rate) {
    /** Refuses a reaction that changes the number of moles. */
    public Reaction {
        reactants = Map.copyOf(reactants);
        products = Map.copyOf(products);
        long consumed = moles(reactants);
        long made = moles(products);
        if (consumed != made || made == 0) {
            throw new InvalidInputException(
                    "reaction",
                    "the reaction turns " + consumed + " moles into " + made + ", but the model has no net molar"
                            + " flow to carry the difference; write both sides with as many moles");
        }
    }

    /** Returns the opposite reaction, with its own rate constant. */
    public Reaction reversed(Field reverseRate) {
        return new Reaction(products, reactants, reverseRate);
    }

    private static long moles(Map<String, Integer> side) {
        long sum = 0;
        for (int coefficient : side.values()) {
            if (coefficient < 1 || coefficient > 100) {
                throw new InvalidInputException(
                        "reaction", "a coefficient is " + coefficient + "; use whole numbers from 1 to 100");
            }
            sum += coefficient;
        }
        return sum;
    }
}
