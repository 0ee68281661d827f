package org.crossdiff.model;

import java.util.Map;

/**
 * A one-way mass-action reaction. It proceeds, per volume, at {@code rate} times the product of the reactants'
 * fractions, each raised to its coefficient; in the dusty gas, of their partial pressures over its reference pressure. A reversible reaction is this one and {@link #reversed}.
 *
 * @param reactants moles consumed, by species name
 * @param products moles made, by species name; as many in all as are consumed, unless a {@link Flow} carries the difference
 * @param rate the rate constant, not negative; it may be a {@link Law}
 */
public record Reaction(Map<String, Integer> reactants, Map<String, Integer> products, Field rate) {
    /** Refuses a side without moles. */
    public Reaction {
        reactants = Map.copyOf(reactants);
        products = Map.copyOf(products);
        if (Math.min(moles(reactants), moles(products)) == 0) {
            throw new InvalidInputException("reaction", "one side of the reaction is empty; name a species on each");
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
