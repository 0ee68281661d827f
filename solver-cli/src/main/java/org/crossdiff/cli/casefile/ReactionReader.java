package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;

/**
 * Reads one {@code [[reaction]]}. A species name may hold digits, spaces, plus signs and even arrows, so the equation is
 * matched against the known names, longest first, rather than split.
 */
final class ReactionReader {
    private static final List<String> BOTH_WAYS = List.of("<->", "<=>", "\u21cc", "\u2194");
    private static final List<String> ONE_WAY = List.of("->", "=>", "\u2192");

    private final Setting equation;
    private final String text;
    private final List<String> species;
    private int position;

    private ReactionReader(Setting equation, List<String> species) {
        this.equation = equation;
        this.text = equation.text();
        this.species = species;
    }

    static List<Reaction> read(Setting table, List<String> species, Context context, int dimension) {
        table.allow("equation", "rate", "reverse_rate", "molar_rate", "reverse_molar_rate", "in", "on");
        table.exclusive("on", "in");
        table.exclusive("rate", "molar_rate");
        table.exclusive("reverse_rate", "reverse_molar_rate");
        Setting equation = table.require("equation", "write one such as \"A + B -> 2 C\"");
        ReactionReader reader = new ReactionReader(equation, species);
        Map<String, Integer> reactants = reader.side();
        boolean reversible = reader.takeAny(BOTH_WAYS);
        if (!reversible && !reader.takeAny(ONE_WAY)) {
            throw reader.fault("write +, -> or <-> here");
        }
        Map<String, Integer> products = reader.side();
        if (reader.position < reader.text.length()) {
            throw reader.fault("write + between products, and one arrow in each reaction");
        }
        List<Reaction> reactions = new ArrayList<>();
        try {
            reactions.add(new Reaction(reactants, products, rate(table, key(table, ""), context, dimension)));
        } catch (InvalidInputException e) {
            throw equation.fault(String.valueOf(e.getMessage()));
        }
        Setting reverse = table.find(key(table, "reverse_"));
        if (reversible) {
            reactions.add(reactions.get(0).reversed(rate(table, key(table, "reverse_"), context, dimension)));
        } else if (reverse != null) {
            throw reverse.fault("the equation goes one way; write <-> in it, or remove this key");
        }
        return reactions;
    }

    /** Returns the rates of a table that has been read, in the order of its reactions. */
    static List<Setting> rates(Setting table) {
        Setting rate = table.require(key(table, ""), "");
        Setting reverse = table.find(key(table, "reverse_"));
        return reverse == null ? List.of(rate) : List.of(rate, reverse);
    }

    /** Returns the key of the rate in one direction: in moles if it is given so. */
    private static String key(Setting table, String direction) {
        return direction + (table.has(direction + "molar_rate") ? "molar_rate" : "rate");
    }

    private static Field rate(Setting table, String key, Context context, int dimension) {
        Setting rate = table.require(key, "give the rate constant as a number or a formula");
        Field field = context.law(rate, dimension, key.endsWith("molar_rate") ? rate : null);
        Formula formula = rate.law();
        if (!formula.isConstant()) {
            return field;
        }
        Fractions.requireInRange(rate, formula, Double.MAX_VALUE, "a finite rate constant of 0 or more");
        return formula.at(0, 0, 0, 0) < 0 ? Formula.constant(0) : field;
    }

    private Map<String, Integer> side() {
        Map<String, Integer> moles = new LinkedHashMap<>();
        do {
            skipSpaces();
            int coefficient = name().isEmpty() ? coefficient() : 1;
            String name = name();
            if (name.isEmpty()) {
                String word = text.substring(position).split("[\\s+]|<?[-=]>", 2)[0];
                throw fault((word.isEmpty()
                                ? "a species is missing"
                                : "\"" + Spelling.shorten(word) + "\" is not a species")
                        + "; " + Spelling.suggest(word, species));
            }
            position += name.length();
            moles.put(name, Math.min(moles.getOrDefault(name, 0) + coefficient, 1_000_000));
        } while (take("+"));
        return moles;
    }

    private int coefficient() {
        int start = position;
        while (position < text.length()
                && position - start < 6
                && text.charAt(position) >= '0'
                && text.charAt(position) <= '9') {
            position++;
        }
        if (text.startsWith(".", position) || text.startsWith("/", position)) {
            throw fault("coefficients are whole numbers; multiply the equation through");
        }
        int coefficient = position == start ? 1 : Integer.parseInt(text.substring(start, position));
        take("*");
        skipSpaces();
        return coefficient;
    }

    /** Returns the longest name that stands here as a whole term, or an empty one. */
    private String name() {
        String longest = "";
        for (String name : species) {
            if (name.length() > longest.length()
                    && text.startsWith(name, position)
                    && endsTerm(position + name.length())) {
                longest = name;
            }
        }
        return longest;
    }

    private boolean endsTerm(int from) {
        int at = from;
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at == text.length() || "+<-=\u2192\u2194\u21cc".indexOf(text.charAt(at)) >= 0;
    }

    private boolean takeAny(List<String> symbols) {
        for (String symbol : symbols) {
            if (take(symbol)) {
                return true;
            }
        }
        return false;
    }

    private boolean take(String symbol) {
        skipSpaces();
        boolean found = text.startsWith(symbol, position);
        position += found ? symbol.length() : 0;
        return found;
    }

    private void skipSpaces() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }

    private UserError fault(String problem) {
        return equation.fault("at character " + (position + 1) + " of \"" + Spelling.shorten(text) + "\": " + problem);
    }
}
